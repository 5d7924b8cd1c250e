using CsCheck;
using MathNet.Numerics.Distributions;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

public class NoiseTests
{
    private const string Layer = "tanh(roll(x, 1) / 2 + sin(1 + arange(len(x))))";
    private const string Slow = "0.99 * x + (roll(x, 1) - x) / 4 + sin(1 + arange(len(x))) / 10";

    [Theory]
    [InlineData(Layer, 0.5)]
    [InlineData(Slow, 0.99)]
    public void Noise_is_measured_soon_and_accuses_nobody(string text, double rate) =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[-8, -3], Gen.Int).ForCases(25, sample =>
        {
            var (dimension, exponent, seed) = sample;
            var deviation = Math.Pow(10, exponent);
            var exact = On(text, Domain.Unbounded(dimension));

            var result = FixedPoint.Solve(Blurred(exact, deviation, seed), new() { Tolerance = 1e-14 });

            Assert.Equal((Outcome.Inconclusive, StopReason.PrecisionLimit), (result.Outcome, result.StopReason));
            Assert.InRange(result.Noise!.Value, deviation / 5, deviation * 5);
            Assert.InRange(result.Evaluations, 1, 150);
            Claims.IsUnaccused(result);
            Claims.IsNear(FixedPoint.Solve(exact).Point!, result.Point, 5 * deviation / (1 - rate));
        });

    [Theory]
    [InlineData(SolverMethod.CuttingPlane)]
    [InlineData(SolverMethod.Ellipsoid)]
    public void Cuts_alone_find_noise_too(SolverMethod method)
    {
        var problem = Blurred(On(Layer, Domain.Box(3, -1, 1), new() { P = 2 }), 1e-6, seed: 1);

        var result = FixedPoint.Solve(problem, new() { Method = method });

        Assert.Equal((Outcome.Inconclusive, StopReason.PrecisionLimit), (result.Outcome, result.StopReason));
        Assert.InRange(result.Noise!.Value, 2e-7, 5e-6);
        Claims.IsUnaccused(result);
    }

    [Fact]
    public void Single_precision_is_noise()
    {
        var exact = On("sin(1 + arange(30)) / 2 - 0.4 * tanh(x + roll(x, 1)) - mean(x) / 10", Domain.Unbounded(30));

        // The step is the difference of two single-precision numbers, plus a little in double precision so that it is never exactly 0.
        var map = Map.From(x => [.. exact.Map.At(x).Select((value, i) => x[i] + ((float)value - (float)x[i]) + 1e-9)]);

        var result = FixedPoint.Solve(exact with { Map = map }, new() { Tolerance = 1e-13 });

        Assert.InRange(result.Noise!.Value, 2e-9, 2e-7);
        Assert.InRange(result.Evaluations, 1, 150);
        Claims.IsUnaccused(result);
    }

    [Fact]
    public void A_stretch_that_noise_cannot_explain_keeps_its_certificate()
    {
        var result = FixedPoint.Solve(Blurred(On("1 - 3 * x", Domain.Unbounded(4)), 1e-6, seed: 1));

        Assert.Equal(Outcome.Inconclusive, result.Outcome);
        Assert.NotNull(result.Noise);
        Assert.Equal(3, result.ContractionViolation!.Ratio, 0.1);
    }

    [Fact]
    public void An_answer_on_a_face_is_not_accused_of_leaving_it()
    {
        var result = FixedPoint.Solve(Blurred(On("maximum(x / 2 + [-1, 0.2, 0.3], 0)", Domain.Box(3, 0, 1)), 1e-6, seed: 1));

        Assert.NotNull(result.Noise);
        Claims.IsUnaccused(result);
    }

    [Theory]
    [InlineData("x - where(x > 0.25, 1e-5, -1e-5)", 1)]
    [InlineData("x - where(x > 0.25 + arange(6) / 20, 1e-5, -1e-5)", 6)]
    [InlineData("x / 2 + where(sum(x) > 0.25, -1e-7, 1e-7) + 0.125 / 3", 3)]
    [InlineData("x + 0.1 + abs(sin(3000 * x)) / 20", 2)]
    public void Jumps_and_kinks_are_not_noise(string text, int dimension)
    {
        var result = FixedPoint.Solve(On(text, Domain.Box(dimension, -1, 1), new() { P = 2 }));

        Assert.Null(result.Noise);
        Assert.NotNull(result.ContractionViolation);
        Assert.Equal(StopReason.Exhausted, result.StopReason);
    }

    [Fact]
    public void Several_jumps_beside_the_best_point_are_not_noise() =>
        Gen.Select(Gen.Int[2, 5], Seeded.Uniform(-0.3, 0.3), Seeded.Uniform(-6, -0.5), Gen.Bool).ForCases(30, sample =>
        {
            var (dimension, threshold, exponent, drifts) = sample;
            var text = drifts ? "x - where(x > t, h, -h)" : "t + where(x > t, -h, 1.3 * h)";
            var problem = KnownMaps.Make(text, dimension, new() { P = 2 }, ("t", threshold), ("h", Math.Pow(10, exponent)));

            Assert.Equal(Outcome.ContractionViolation, FixedPoint.Solve(problem).Outcome);
        });

    private static Problem Blurred(Problem problem, double deviation, int seed)
    {
        var normal = new Normal(0, deviation, new Random(seed));
        return problem with { Map = Map.From(x => [.. problem.Map.At(x).Select(value => value + normal.Sample())]) };
    }
}
