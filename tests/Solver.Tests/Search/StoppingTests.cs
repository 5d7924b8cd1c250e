namespace LpService.Solver.Tests;

public class StoppingTests
{
    private static readonly Problem Slow = KnownMaps.Named("drift", 6, 4);

    public static TheoryData<SolverMethod> Methods => [SolverMethod.Auto, SolverMethod.CuttingPlane, SolverMethod.Ellipsoid];

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_evaluation_limit_is_exact(SolverMethod method) =>
        KeepsItsBest(FixedPoint.Solve(Slow, new() { Method = method, MaxEvaluations = 25 }), StopReason.EvaluationLimit, 25);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Cancelling_stops_before_the_next_evaluation(SolverMethod method)
    {
        using var source = new CancellationTokenSource();
        var recorder = new Recorder(number => (number == 30 ? source : null)?.Cancel());

        KeepsItsBest(FixedPoint.Solve(Slow, new() { Method = method, Observer = recorder }, source.Token), StopReason.Cancelled, 30);
    }

    [Fact]
    public void The_time_limit_reads_the_given_clock()
    {
        var clock = new ManualClock();
        var options =
            new SolverOptions { Clock = clock, TimeLimit = TimeSpan.FromHours(10), Observer = new Recorder(hours => clock.Hours = hours) };

        KeepsItsBest(FixedPoint.Solve(Slow, options), StopReason.TimeLimit, 10);
    }

    [Fact]
    public void A_failing_map_ends_the_solve_with_its_message()
    {
        var calls = 0;
        var map = Map.From(x => ++calls > 7 ? throw new MapException("The simulator is down.") : Slow.Map.At(x));

        var result = FixedPoint.Solve(Slow with { Map = map });

        KeepsItsBest(result, StopReason.MapError, 7);
        Assert.Equal("The simulator is down.", result.Error);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_tolerance_below_rounding_ends_promptly(SolverMethod method)
    {
        var problem = new Problem(Map.From(x => [1e6 - x[0] + 6e-11]), Domain.Box(1, 0, 1e6)) { Norm = new() { P = 2 } };

        var result = FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-14 });

        Assert.Equal((Outcome.Inconclusive, StopReason.PrecisionLimit), (result.Outcome, result.StopReason));
        Assert.Equal(5e5, result.Point![0], 1e-9);
        Assert.InRange(result.Evaluations, 1, 400);
        Claims.IsUnaccused(result);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_solver_backs_away_from_NaN(SolverMethod method)
    {
        var problem = KnownMaps.Make("0.5 + 0.1 * log(x - 0.3) - 0.1 * log(0.2)", 2, new() { P = 4 });

        var result = FixedPoint.Solve(problem, new() { Method = method });

        Claims.IsSolved(problem, result, 1e-10);
        Assert.Contains(result.Warnings, warning => warning.Contains("log(x - 0.3)", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_fixed_point_at_the_edge_of_a_NaN_region_is_found(SolverMethod method)
    {
        var problem = KnownMaps.Make(
            "z + 0.999 * roll(x - z, 1) * [1, -1] + 0 * log(x[0] + x[1] - 0.9)", 2, new() { P = 8 }, ("z", new[] { 0.5, 0.45 }));

        Claims.IsNear([0.5, 0.45], FixedPoint.Solve(problem, new() { Method = method }).Point, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_map_that_turns_NaN_for_good_fails_and_keeps_its_best_point(SolverMethod method)
    {
        var calls = 0;
        var map = Map.From(x => ++calls > 5 ? [.. x.Select(_ => double.NaN)] : Slow.Map.At(x));

        var result = FixedPoint.Solve(Slow with { Map = map }, new() { Method = method });

        KeepsItsBest(result, StopReason.MapError, calls);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_map_that_is_NaN_everywhere_fails_naming_the_point_and_the_subexpression(SolverMethod method)
    {
        var result = FixedPoint.Solve(KnownMaps.Make("1 + sqrt(x - 2)", 2, new()), new() { Method = method });

        Assert.Equal((StopReason.MapError, null), (result.StopReason, result.Point));
        Assert.Contains("at x = [0", result.Error, StringComparison.Ordinal);
        Assert.Contains("sqrt(x - 2)", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_tighter_tolerance_repeats_the_same_evaluations_and_goes_on(SolverMethod method)
    {
        Recorder loose = new(), tight = new();
        var problem = KnownMaps.Named("swirl", 2, 4);

        FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-7, Observer = loose });
        FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-12, Observer = tight });

        Assert.Equal(loose.Steps.Select(step => step.Point), tight.Steps.Take(loose.Steps.Count).Select(step => step.Point));
        Assert.Equal(tight.Steps.Count, tight.Steps.DistinctBy(step => (step.Point[0], step.Point[1])).Count());
        Assert.Equal(tight.Steps.Select(step => step.Fraction).Order(), tight.Steps.Select(step => step.Fraction));
        Assert.Equal(1, tight.Steps[^1].Fraction);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_distance_tolerance_bounds_the_true_error(SolverMethod method)
    {
        var problem = KnownMaps.Make("0.3 + 0.999999 * (x - 0.3)", 2, new() { P = 2, Factor = 0.9999991 });

        var result = FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-3, DistanceTolerance = 1e-7 });

        Assert.Equal(Outcome.FixedPoint, result.Outcome);
        Assert.InRange(result.DistanceBound!.Value, double.Hypot(result.Point![0] - 0.3, result.Point[1] - 0.3), 1e-7);
    }

    private static void KeepsItsBest(SolverResult result, StopReason reason, int evaluations)
    {
        Assert.Equal((Outcome.Inconclusive, reason, evaluations), (result.Outcome, result.StopReason, result.Evaluations));
        Assert.Equal(Slow.Map.At(result.Point!), result.Image);
        Claims.IsDistribution(Slow, result.Distribution!);
    }
}
