using LpService.Solver.Problems.Faults;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

/// <summary>The ways in which fixed-point solvers are known to go wrong.</summary>
public class CommonFaultTests
{
    [Fact]
    public void A_flat_start_is_not_taken_for_the_answer()
    {
        var (result, _) = Solved(On("x - x * (x - 3) / 6", Domain.Box(1, 1.5, 4)), new() { Start = [1.5] });

        Claims.IsNear([3], result.Point, 1e-9);
        Assert.InRange(result.Evaluations, 2, 7);
    }

    [Fact]
    public void Extrapolation_stays_where_the_logarithm_is_defined()
    {
        var problem = On("1 + log(3 / x) / log(4 / 3 * x / (x - 1))", Domain.Box(1, 1.001, 2.5));

        var (result, sources) = Solved(problem, new() { Start = [1.001] });

        Claims.IsNear([1.5], result.Point, 1e-9);
        Assert.DoesNotContain(PointSource.Retreat, sources);
    }

    [Theory]
    [InlineData("x - log(x / 0.01)", 1)]
    [InlineData("x - log(x / 0.01)", 3)]
    [InlineData("x - 0.4 * (sqrt(x) - 0.1) * (1 + roll(x, 1)) / (x > 0)", 8)]
    public void It_backs_away_from_nan_inside_the_domain_and_warns(string text, int dimension)
    {
        var (result, _) = Solved(On(text, Domain.Box(dimension, -1, 1)), new() { Start = new double[dimension] });

        Claims.IsNear([.. Enumerable.Repeat(0.01, dimension)], result.Point, 1e-9);
        Assert.Contains(result.Warnings, warning => warning.Contains("NaN or infinite", StringComparison.Ordinal));
    }

    [Fact]
    public void A_singular_history_does_no_harm()
    {
        // Job search, whose residuals all lie in a few directions.
        var problem = On("maximum(10 * arange(20) + 5, 12 + 0.9 * mean(x))", Domain.Box(20, 0, 200));
        var reservation = 0.0;
        for (var k = 0; k < 2000; k++)
        {
            reservation = 12 + (0.9 * Enumerable.Range(0, 20).Average(i => Math.Max((10 * i) + 5, reservation)));
        }

        var (result, _) = Solved(problem);

        Claims.IsNear([.. Enumerable.Range(0, 20).Select(i => Math.Max((10 * i) + 5, reservation))], result.Point, 1e-8);
        Assert.InRange(result.Evaluations, 1, 25);
    }

    [Theory]
    [InlineData("1 - x", 1, 0.5)]
    [InlineData("1 - roll(x, 1)", 3, 0.5)]
    [InlineData("3.2 * x * (1 - x)", 2, 0.6875)]
    public void A_cycle_of_plain_iteration_is_broken(string text, int dimension, double answer)
    {
        var start = Enumerable.Range(0, dimension).Select(i => 0.8 - (0.05 * i)).ToArray();

        var (result, _) = Solved(On(text, Domain.Box(dimension, 0.1, 0.9)), new() { Start = start });

        Claims.IsNear([.. start.Select(_ => answer)], result.Point, 1e-9);
        Assert.InRange(result.Evaluations, 1, 15);
    }

    [Theory]
    [InlineData(1, 1e-10)]
    [InlineData(1, 1e-250)]
    [InlineData(3, 1e-250)]
    public void A_fixed_point_at_zero_is_reached(int dimension, double tolerance)
    {
        var problem = On("sin(roll(x, 1)) / (2 + arange(len(x)))", Domain.Box(dimension, -1, 2));

        var (result, _) = Solved(problem, new() { Tolerance = tolerance });

        Claims.IsNear(new double[dimension], result.Point, 2 * tolerance);
        Assert.InRange(result.Evaluations, 1, 100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_tolerance_below_rounding_ends_promptly_with_one_that_can_be_met(int dimension)
    {
        var problem = On("3e6 - x + 2.4e-10", Domain.Box(dimension, 0, 3e6), new() { P = 2 });

        var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-15 });

        Assert.Equal((Outcome.Inconclusive, StopReason.PrecisionLimit), (result.Outcome, result.StopReason));
        Claims.IsNear([.. Enumerable.Repeat(1.5e6, dimension)], result.Point, 1e-9);
        Assert.InRange(result.Evaluations, 1, 200);
        Assert.Contains($"a tolerance of {Wording.RoughlyAbove(result.Residual!.Value)}", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_distance_tolerance_sees_past_a_small_residual()
    {
        var kepler = On("1e-6 + 0.999999 * sin(x)", Domain.Box(1, 0, 1.1), new() { P = 2, Factor = 0.999999 });

        var (result, _) = Solved(kepler, new() { Start = [1e-6], DistanceTolerance = 1e-8 });

        Claims.IsNear([0.018061246621525], result.Point, 1e-8);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_box_that_misses_the_answer_is_told_where_to_grow()
    {
        var problem = On("x / 2 + [0.25, -3, 2]", Domain.Box(3, 0, 1), new() { P = 4 });

        var result = FixedPoint.Solve(problem);

        Assert.Equal(Outcome.FeasibilityViolation, result.Outcome);
        Claims.IsNear([0, 1], [.. result.Point!.Skip(1)], 1e-6);
        Assert.EndsWith("widen the box to allow x[1] below 0, x[2] above 1.", result.Summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.9, 0.9575040240772688)]
    [InlineData(-0.6, -0.9575040240772688)]
    public void Of_several_fixed_points_the_start_chooses_one(double start, double answer)
    {
        var (result, _) = Solved(On("tanh(x + roll(x, 1))", Domain.Box(2, -1, 1)), new() { Start = [start, start / 2] });

        Claims.IsNear([answer, answer], result.Point, 1e-9);
    }

    [Theory]
    [InlineData(5, 30)]
    [InlineData(8, 23)]
    [InlineData(12, 15)]
    public void A_steep_game_with_several_equilibria_is_solved(int players, int rivalry)
    {
        var game = On($"sigmoid(16 * arange({players}) / {players} - 7 - {rivalry} * (sum(x) - x))", Domain.Box(players, 0, 1));

        Assert.InRange(Solved(game).Result.Evaluations, 1, 100);
    }
}
