using MathNet.Numerics.LinearAlgebra;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

public class StabilityTests
{
    [Theory]
    [InlineData("cos(x)", StabilityKind.Attracting, 0.6736120291832148)]
    [InlineData("clip(x + 1, 0, 1)", StabilityKind.Attracting, 0)]
    [InlineData("concatenate(([1], x[:2]))", StabilityKind.Attracting, 0)]
    [InlineData("x - 1e-7 * sinh(x - 0.3)", StabilityKind.Attracting, 1 - 1e-7)]
    [InlineData("x + 1e-7 * sinh(x - 0.3)", StabilityKind.Repelling, 1 + 1e-7)]
    [InlineData("3 - 2.5 * tanh(x - 3)", StabilityKind.Oscillating, 2.5)]
    [InlineData("roll(x, 1) * [1, 1, -1] + 0.1", StabilityKind.Oscillating, 1)]
    [InlineData("K = [[3, 1, 1], [1, 2, 5], [2, 2, 1]]\n1 / (K.T @ (1 / (K @ x)))", StabilityKind.Neutral, 1)]
    [InlineData("x - tanh(x - mean(x)) + mean(tanh(x - mean(x)))", StabilityKind.Neutral, 1)]
    public void A_formula_is_classified_by_its_jacobian(string text, StabilityKind kind, double rate)
    {
        var stability = FixedPoint.Solve(On(text, Domain.Unbounded(3)), new() { Start = [0.2, 0.5, 0.9] }).Stability;

        Assert.Equal(kind, stability?.Kind);
        Assert.Equal(rate, stability!.Rate, 1e-9);
    }

    [Fact]
    public void Only_directions_along_a_flat_domain_count()
    {
        var chain = On("[[0.9, 0.3], [0.1, 0.7]] @ x", Domain.Simplex(2));
        var pinned = On("[x[0] / 2 + x[1], 3 * x[1] - 2]", Domain.Box([0, 1], [9, 1]));

        Assert.Equal(0.6, FixedPoint.Solve(chain).Stability!.Rate, 1e-12);
        Assert.Equal(new Stability(StabilityKind.Attracting, 0.5), FixedPoint.Solve(pinned).Stability);
    }

    [Theory]
    [InlineData(100, 0.9, StabilityKind.Attracting)]
    [InlineData(3000, 0.9, StabilityKind.Attracting)]
    [InlineData(3000, 1.5, StabilityKind.Repelling)]
    [InlineData(3000, -1.5, StabilityKind.Oscillating)]
    public void A_large_jacobian_gives_up_its_outermost_eigenvalue(int dimension, double outermost, StabilityKind kind)
    {
        var text = FormattableString.Invariant($"concatenate(([{outermost}], linspace(-0.5, 0.5, len(x) - 1))) * (x - 1) + 1");

        var result = FixedPoint.Solve(On(text, Domain.Unbounded(dimension)), new() { Start = [.. Enumerable.Repeat(1.0, dimension)] });

        Assert.Equal(kind, result.Stability?.Kind);
        Assert.Equal(Math.Abs(outermost), result.Stability!.Rate, 1e-6);
    }

    [Theory]
    [InlineData(1 - 1e-7, StabilityKind.Attracting)]
    [InlineData(1, StabilityKind.Neutral)]
    public void A_map_that_gives_its_own_jacobian_needs_no_proof(double rate, StabilityKind kind) =>
        Assert.Equal(kind, FixedPoint.Solve(new(new Diagonal(rate), Domain.Unbounded(2)), new() { Start = [1, 1] }).Stability?.Kind);

    [Theory]
    [InlineData(1, 0.9)]
    [InlineData(2, 0.8)]
    [InlineData(3, 0.7)]
    [InlineData(5, 0.6)]
    [InlineData(12, 0)]
    public void The_estimate_from_evaluations_is_right_or_null_and_seldom_null_at_small_sizes(int dimension, double leastShareKnown)
    {
        const int Trials = 60;
        var random = new Random(dimension);
        var known = 0;
        for (var trial = 0; trial < Trials; trial++)
        {
            // f(x) = z + J·sin(x − z), with a spectral radius from 0.2 to 1.6.
            var jacobian = Matrix<double>.Build.Dense(dimension, dimension, (_, _) => random.NextDouble() - 0.5);
            var rate = 0.2 + (1.4 * random.NextDouble());
            jacobian *= rate / jacobian.Evd().EigenValues.Max(value => value.Magnitude);
            var z = Vector<double>.Build.Dense(dimension, _ => random.NextDouble());
            double[] start = [.. z.Select(centre => centre + random.NextDouble() - 0.5)];

            var result = FixedPoint.SolveFrom(
                x => [.. z + (jacobian * (Vector<double>.Build.Dense(x) - z).PointwiseSin())], start, new() { MaxEvaluations = 400 });

            if (result.Stability is { } stability)
            {
                var atPoint = jacobian * Matrix<double>.Build.DenseOfDiagonalVector(
                    (Vector<double>.Build.Dense([.. result.Point!]) - z).PointwiseCos());
                var values = atPoint.Evd().EigenValues;
                var radius = values.Max(value => value.Magnitude);
                var unstable = values.Any(value => value.Real > 1) ? StabilityKind.Repelling : StabilityKind.Oscillating;
                Assert.Equal(radius < 1 ? StabilityKind.Attracting : unstable, stability.Kind);
                Assert.Equal(radius, stability.Rate, 0.2 * Math.Max(1, radius));
                known++;
            }
        }

        Assert.InRange(known, leastShareKnown * Trials, Trials);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(50)]
    public void Evaluations_alone_never_call_a_line_attracting(int dimension)
    {
        const string Sinkhorn = "i = arange(len(x))\nC = abs(sin(3 * i[:, None] + i**2))\n"
            + "a = -logsumexp(x - 9 * C, axis=1)\n-logsumexp(a[:, None] - 9 * C, axis=0)";
        var formula = Expression.Compile(Sinkhorn, dimension);

        var result = FixedPoint.SolveFrom(x => formula.At(x), new double[dimension]);

        Assert.True(result is { Outcome: Outcome.FixedPoint, Stability: null or { Kind: StabilityKind.Neutral } });
    }

    private sealed class Diagonal(double rate) : IJacobianMap
    {
        public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
        {
            image[0] = rate * x[0];
            image[1] = x[1] / 2;
        }

        public void Differentiate(ReadOnlySpan<double> x, JacobianEntries entries, CancellationToken cancellationToken)
        {
            entries.Add(0, 0, rate);
            entries.Add(1, 1, 0.5);
        }
    }
}
