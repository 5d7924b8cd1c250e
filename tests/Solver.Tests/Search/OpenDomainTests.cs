using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

public class OpenDomainTests
{
    private const string Orbit = "z = 30 + 7 * arange(len(x)); y = roll(x - z, 1); z + y - clip(y, -1e-6, 1e-6)";

    public static TheoryData<SolverMethod> Methods => StoppingTests.Methods;

    [Theory]
    [InlineData("cos(roll(x, 1)) + arange(3)", null, SolverMethod.Auto)]
    [InlineData("tanh(1.5 * x + roll(x, 1) / 10)", null, SolverMethod.Auto)]
    [InlineData("x - (x ^ 3 - roll(x, 1) - 20)", null, SolverMethod.Auto)]
    [InlineData("where(x > 0.3, 0, 1)", 2.0, SolverMethod.Auto)]
    [InlineData(Orbit, 4.0, SolverMethod.Auto)]
    [InlineData(Orbit, 4.0, SolverMethod.CuttingPlane)]
    [InlineData(Orbit, 2.0, SolverMethod.Ellipsoid)]
    public void A_guessed_box_that_is_never_reached_changes_nothing(string text, double? p, SolverMethod method)
    {
        foreach (var start in new double[]?[] { null, [0.5, 1, 2] })
        {
            Recorder open = new(), boxed = new();
            var options = new SolverOptions { Method = method, Start = start };

            FixedPoint.Solve(On(text, Domain.Unbounded(3), new() { P = p }), options with { Observer = open });
            FixedPoint.Solve(On(text, Domain.Box(3, -1e9, 1e9), new() { P = p }), options with { Observer = boxed });

            Assert.Equal(open.Steps.Select(step => step.Point), boxed.Steps.Select(step => step.Point));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_hard_map_is_solved_however_far_its_answer(SolverMethod method) =>
        Gen.Select(Gen.Double[-1, 1].Array[3], Gen.Int[0, 5], Gen.Int[1, 2], Gen.Bool).ForCases(10, sample =>
        {
            var (direction, magnitude, half, drifts) = sample;
            double[] answer = [.. direction.Select(x => x * Math.Pow(10, magnitude))];
            var text = drifts ? "x - clip(x - z, -1e-4, 1e-4)" : "y = roll(x - z, 1); z + y - clip(y, -1e-4, 1e-4)";
            var problem = KnownMaps.Make(text, 3, new() { P = 2 * half }, ("z", answer)) with { Domain = Domain.Unbounded(3) };

            var result = FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-8 });

            Claims.IsSolved(problem, result, 1e-8);
            Claims.IsUnaccused(result);
            Assert.Null(result.Distribution!.Gap);
        });

    [Theory]
    [InlineData(SolverMethod.CuttingPlane, false, false)]
    [InlineData(SolverMethod.CuttingPlane, true, false)]
    [InlineData(SolverMethod.CuttingPlane, false, true)]
    [InlineData(SolverMethod.Ellipsoid, false, false)]
    public void Cuts_follow_a_contraction_out_of_their_box(SolverMethod method, bool unknownWeights, bool unknownMatrix)
    {
        var norm = new NormPromise { P = 2, UnknownWeights = unknownWeights, UnknownMatrix = unknownMatrix };

        var result = FixedPoint.Solve(On("x / 2 + [5000, 1]", Domain.Box(2, 0, double.PositiveInfinity), norm), new() { Method = method });

        Claims.IsNear([10_000, 2], result.Point, 1e-9);
        Claims.IsUnaccused(result);
    }

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.CuttingPlane)]
    public void A_ray_of_fixed_points_does_not_lead_the_cuts_away(SolverMethod method) =>
        Seeded.Uniform(-1, 1).Array[10].Array[5].ForCases(8, rows =>
        {
            // Douglas–Rachford for a linear program whose optimum is degenerate, and whose costs leave a ray free.
            var a = Matrix<double>.Build.DenseOfRowArrays(rows[1..].Select(row => (double[])[.. row[..^1], -row[0]]));
            var solution = Vector<double>.Build.Dense(10, i => i < 3 ? 1 + rows[0][i] : 0);
            var parameters = new Dictionary<string, Parameter>
            {
                ["P"] = (a.PseudoInverse() * a).ToRowArrays(),
                ["s"] = solution.ToArray(),
                ["c"] = rows[0].Select((entry, i) => i is < 3 or 9 ? 0 : Math.Pow(100, entry - 1)).ToArray(),
            };
            var map = Expression.Compile("u = maximum(x, 0); w = 2 * u - x - c; x + w - P @ (w - s) - u", 10, parameters);
            var problem = new Problem(map, Domain.Unbounded(10)) { Norm = new() { P = 2 } };

            var result = FixedPoint.Solve(problem, new() { Method = method });

            Claims.IsSolved(problem, result, 1e-10);
            Assert.InRange(result.Point!.Max(Math.Abs), 0, 1e4);
        });

    [Fact]
    public void With_no_box_a_hard_map_costs_little_more_than_cuts_alone()
    {
        var problem = On(Orbit, Domain.Unbounded(6), new() { P = 4 });
        var cutsAlone = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane }).Evaluations;

        Assert.InRange(Solved(problem).Result.Evaluations, 1, 2 * cutsAlone);
    }

    [Theory]
    [InlineData("x + 1", 1, null, 200)]
    [InlineData("x + 1", 5, null, 600)]
    [InlineData("x + 1", 2, 1e-6, 300)]
    [InlineData("[x[0] + 1e-9, x[1] / 2 + 1]", 2, null, 1500)]
    [InlineData("x + 1 / (1 + abs(x))", 1, null, 1500)]
    [InlineData("x ^ 2 + 1", 2, null, 1500)]
    public void A_map_with_no_fixed_point_ends_promptly_and_claims_none(string text, int dimension, double? relative, int most)
    {
        foreach (var method in new[] { SolverMethod.Auto, SolverMethod.CuttingPlane })
        {
            var result = FixedPoint.Solve(On(text, Domain.Unbounded(dimension)), new() { Method = method, RelativeTolerance = relative });

            Assert.NotEqual(Outcome.FixedPoint, result.Outcome);
            Assert.Null(result.FeasibilityViolation);
            Assert.Null(result.Noise);
            Assert.True(result.Residual > 0);
            Assert.InRange(result.Evaluations, 1, most);
        }
    }

    [Fact]
    public void Rounding_at_the_edge_of_a_vast_box_makes_no_fixed_point() =>
        Assert.NotEqual(Outcome.FixedPoint, FixedPoint.Solve(On("x + 1", Domain.Box(2, 0, 1e18)), new() { Start = [0, 0] }).Outcome);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_true_fixed_point_far_from_the_start_is_not_taken_for_a_run_away(int dimension)
    {
        var problem = On("0.999999 * x + 1000", Domain.Unbounded(dimension));

        var result = FixedPoint.Solve(problem, new() { Start = new double[dimension], RelativeTolerance = 1e-15 });

        Assert.Equal(Outcome.FixedPoint, result.Outcome);
        Claims.IsNear([.. Enumerable.Repeat(1e9, dimension)], result.Point, 2);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_map_that_is_NaN_at_the_default_start_soon_asks_for_one(SolverMethod method)
    {
        var result = FixedPoint.Solve(On("sqrt(x - 100)", Domain.Unbounded(50)), new() { Method = method });

        Assert.Equal(StopReason.MapError, result.StopReason);
        Assert.InRange(result.Evaluations, 1, 100);
        Assert.Contains("Give a start", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Past_the_limit_on_coefficients_the_cuts_take_the_highest_degree_that_fits()
    {
        var (result, sources) = Solved(KnownMaps.Named("drift", 6, 8), new() { MaxCoefficients = 20, Tolerance = 1e-12 });

        Assert.Contains(PointSource.CuttingPlane, sources);
        Assert.Contains("42 coefficients, and the limit is 20. Any cuts were of degree 4", result.Warnings[0], StringComparison.Ordinal);
    }
}
