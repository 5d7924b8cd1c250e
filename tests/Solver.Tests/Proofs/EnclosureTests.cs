using static LpService.Solver.Tests.Formulas;
using static LpService.Solver.Tests.ProofCase;

namespace LpService.Solver.Tests;

public class EnclosureTests
{
    private static readonly Domain Line = Domain.Unbounded(1), Unit = Domain.Box(1, 0, 1);

    public static TheoryData<string> Cases => [.. Named("proved-")];

    [Theory, MemberData(nameof(Cases))]
    public void What_is_claimed_of_a_case_is_true(string name)
    {
        var known = Load(name);

        var result = FixedPoint.Solve(known.Problem, known.Options);

        if (result.Enclosure is { } enclosure)
        {
            Assert.InRange(known.Exact.Count(exact => Holds(enclosure, exact)), 1, enclosure.Unique ? 1 : int.MaxValue);
            var rounding = 2.3e-16 * Claims.Length(new(), [.. result.Point!]);
            Assert.True(known.Exact.Min(exact => Distance(result, exact)) <= result.DistanceBound + rounding);
        }
        else if (result.Outcome == Outcome.FixedPoint)
        {
            Assert.StartsWith("Found a point with a small residual", result.Summary, StringComparison.Ordinal);
            Assert.Contains(result.Warnings, warning => warning.StartsWith("No fixed point is proved", StringComparison.Ordinal));
        }

        if (known.Expected["widest"] is { } widest)
        {
            Assert.True(result.Enclosure!.Unique);
            Assert.InRange(Width(result.Enclosure), 0, (double)widest);
        }
    }

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.CuttingPlane)]
    [InlineData(SolverMethod.Ellipsoid)]
    public void A_point_that_is_far_off_is_moved_by_one_counted_evaluation(SolverMethod method)
    {
        var problem = On("x - 1e-7 * sinh(x - [0.3, -0.6])", Domain.Box(2, -1, 1), new() { P = 2 });
        var recorder = new Recorder();

        var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-8, Method = method, Observer = recorder });

        Claims.IsSolved(problem, result, 1e-8);
        Claims.IsNear([0.3, -0.6], result.Point, 1e-6);
        Assert.Equal(recorder.Steps.Count, result.Evaluations);
        Assert.Equal(recorder.Steps[^1].Point, result.Point);
        Assert.Equal(StabilityKind.Attracting, result.Stability?.Kind);
    }

    [Fact]
    public void A_session_asks_for_the_last_evaluation_too()
    {
        var problem = On("x - 1e-12 * (x - 3)", Line);
        using var session = FixedPoint.Begin(problem, new() { Start = [5] });

        while (session.Ask() is { } x)
        {
            session.Tell(problem.Map.At(x));
        }

        Assert.Equal([3], session.Finish().Point);
        Assert.Equal(2, session.Evaluations);
    }

    [Theory]
    [InlineData("x - 1e-12 * (x - 3)", 1, 3)]
    [InlineData("0.5 * x + ((1e17 + 1) - 1e17)", 1000, 2)]
    public void A_point_that_cannot_be_moved_is_said_to_be_far_off(string text, int mostEvaluations, double exact)
    {
        var result = FixedPoint.Solve(On(text, Line), new() { Start = [5], MaxEvaluations = mostEvaluations });

        Assert.True(Holds(result.Enclosure!, [exact]) && result.DistanceBound >= Distance(result, [exact]));
        Assert.InRange(result.Evaluations, 1, mostEvaluations);
        Assert.Contains("far from it", result.Summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x / 2 + [1, 2] * sum(x) / 6", "a line of fixed points")]
    [InlineData("where(x > 0.25, 0.25 - 1e-12, 0.25 + 1e-12)", "'x > 0.25' at line 1, column 7 may jump")]
    [InlineData("x + 1e-12 + (x - 0.3)**2", "too ill-conditioned")]
    [InlineData("linalg.eigh(diag(x) / 2 + 0.1)[0]", "proofs do not cover")]
    [InlineData("linalg.pinv([[1, 0], [0, 1e-3]], rcond=0.01) @ x / 2000 + 1", "may be undefined")]
    [InlineData("if 0.1 + 0.2 == 0.30000000000000004:\n  y = x / 2\nelse:\n  y = x / 3 + 1\ny", "rounding may have changed it")]
    [InlineData("x / 2 + 0 * sqrt(0.1 * 3 - 0.30000000000000004)", "may be undefined")]
    public void Without_a_proof_the_summary_and_a_warning_say_why(string text, string reason)
    {
        var result = FixedPoint.Solve(On(text, Domain.Box(2, -9, 9)), new() { Start = [0.1, 0.7] });

        Assert.Equal(Outcome.FixedPoint, result.Outcome);
        Assert.True(result.Enclosure is not { Unique: true });
        Assert.Contains(result.Warnings, warning => warning.Contains(reason, StringComparison.Ordinal));
        Assert.True(result.Enclosure is not null || result.Summary.Contains(reason, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("clip(x - 0.3, 0, 1)", 0)]
    [InlineData("x * exp(-0.5 - x)", 0)]
    [InlineData("x + 0.3 * x * (1 - x) * (2 + sin(x))", 1)]
    [InlineData("x**1.5 / 2", 0)]
    public void A_fixed_point_on_the_edge_is_proved_to_be_in_the_domain(string text, double edge)
    {
        var result = FixedPoint.Solve(On(text, Unit), new() { Start = [0.4] });

        Assert.Equal([edge, edge], [result.Enclosure!.Lower[0], result.Enclosure.Upper[0]]);
        Assert.True(result.Enclosure.Unique);
    }

    [Theory]
    [InlineData("x / 2 + floor(0.1 * 10) + 1 // 0.1", 20)]
    [InlineData("x / 2 + int(0.3 / 0.1)", 4)]
    [InlineData("x / 2 + int(-0.3 / 0.1)", -4)]
    [InlineData("x / 2 + (0.1 + 0.2 > 0.3)", 2)]
    [InlineData("x / 2 + 10 * (1 % 0.1)", 1.999999999999999)]
    [InlineData("y = (x - 0.3) / 2\ny[y < 0] = 0\ny + 0.3", 0.3)]
    [InlineData("where(x / 2 <= 0.15, x / 2, 0.15) + 0.15", 0.3)]
    [InlineData("where(log(x - 99) > 0.3, log(x - 99), 0.3)", 0.3)]
    [InlineData("linalg.lstsq([[1], [2], [2]], [3 * x[0], 3, 3])[0]", 2)]
    [InlineData("linalg.pinv([[x[0], 1]])[0] * 5", 2)]
    public void Close_calls_kinks_written_as_choices_and_least_squares_are_proved(string text, double exact)
    {
        var result = FixedPoint.Solve(On(text, Line), new() { Start = [1.9] });

        Assert.True(result.Enclosure is { Unique: true } && Holds(result.Enclosure, [exact]), result.Summary);
        Assert.InRange(Width(result.Enclosure), 0, 1e-12);
    }

    [Fact]
    public void A_solve_of_one_equation_may_scale_a_long_vector()
    {
        var result = FixedPoint.Solve(On("linalg.solve([[3 + x[0]**2]], [1]) * x + 0.75", Domain.Box(300, 0, 2)));

        Assert.True(Holds(result.Enclosure!, [.. Enumerable.Repeat(1.0, 300)]));
    }

    [Fact]
    public void A_wide_enclosure_is_not_called_a_fixed_point() => Assert.Contains(
        "a fixed point is proved only to within",
        FixedPoint.Solve(On("x / 2 + (exp(36) - exp(36)) + 1", Line), new() { Start = [0] }).Summary,
        StringComparison.Ordinal);

    [Fact]
    public void A_fixed_point_outside_the_domain_is_no_proof()
    {
        var result = FixedPoint.Solve(On("x / 2 + 0.5 + 1e-12", Unit), new() { Start = [0.4] });

        Assert.Null(result.Enclosure);
        Assert.Contains("outside the domain", result.Summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x + exp(-x)", 500, "the domain holds no fixed point")]
    [InlineData("where(x < 0.3, 0.8, 0.1)", 0.5, "the domain holds no fixed point")]
    [InlineData("where(abs(x - 777.7) < 1e-7, 777.7, where(x < 0.3, 0.8, 0.1))", 0.5, "one is proved near [777.7]")]
    public void A_search_that_proves_nothing_says_whether_the_box_holds_a_fixed_point(string text, double start, string verdict) =>
        Assert.Contains(
            verdict, FixedPoint.Solve(On(text, Domain.Box(1, 0, 1000)), new() { Start = [start] }).Summary, StringComparison.Ordinal);

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-13)]
    public void A_distance_tolerance_needs_no_factor(double distance)
    {
        var result = FixedPoint.Solve(On("x - 1e-6 * sinh(x - 0.3)", Line), new() { Start = [2], DistanceTolerance = distance });

        Assert.Equal((Outcome.FixedPoint, StopReason.Converged), (result.Outcome, result.StopReason));
        Assert.InRange(result.DistanceBound!.Value, Distance(result, [0.3]), distance);
    }

    [Theory]
    [InlineData("cos(x)", 1e-20, StopReason.PrecisionLimit)]
    [InlineData("x + exp(-x - 40)", 1e-3, StopReason.Exhausted)]
    public void A_distance_that_is_not_proved_is_not_met(string text, double distance, StopReason reason)
    {
        var result = FixedPoint.Solve(On(text, Line), new() { Start = [2], DistanceTolerance = distance });

        Assert.Equal((Outcome.Inconclusive, reason), (result.Outcome, result.StopReason));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void A_bound_from_a_declared_factor_allows_for_rounding_in_f(int mostEvaluations)
    {
        var problem = On("(0.5 * x + 1e8) - 1e8 + 1e-9", Domain.Box(1, -1, 1), new() { P = 2, Factor = 0.5 });

        var result = FixedPoint.Solve(problem, new() { Start = [1e-9], Tolerance = 1e-30, MaxEvaluations = mostEvaluations });

        Assert.True(result.DistanceBound >= Distance(result, [2e-9]));
    }

    [Theory]
    [InlineData("max(1 + 0.999 * stack((roll(x, 1), roll(x, -7), x[::-1])), axis=0)", 1000)]
    [InlineData("x + 1.2 * (1000 + roll(x, 1) / 2 - 1.5 * x) / 1.5", 1000)]
    [InlineData("u = pad(x - 1000, 1)\n1000 + (u[2:] + u[:-2]) / 2", 1000)]
    public void A_large_contraction_is_proved(string text, double exact)
    {
        const int Dimension = 2500;
        double[] start = [.. Enumerable.Range(0, Dimension).Select(i => exact + (1e-12 * (i % 3)))];

        var result = FixedPoint.Solve(On(text, Domain.Unbounded(Dimension)), new() { Start = start, Tolerance = 1e-9 });

        Assert.True(result.Enclosure is { Unique: true } && Holds(result.Enclosure, [.. start.Select(_ => exact)]), result.Summary);
    }

    [Fact]
    public void A_large_line_is_given_up_on() => Assert.Contains(
        "a line of fixed points",
        FixedPoint.Solve(On("(x + mean(x)) / 2", Domain.Box(3000, 0, 1))).Summary,
        StringComparison.Ordinal);

    [Fact]
    public void Cancelling_during_the_proof_keeps_the_point()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new SolverOptions { Start = [1], Observer = new Recorder(_ => cancellation.Cancel()) };

        var result = FixedPoint.Solve(On("x / 2 + 0.5", Line), options, cancellation.Token);

        Assert.Equal(Outcome.FixedPoint, result.Outcome);
        Assert.Null(result.Enclosure);
        Assert.Contains("cancelled", result.Summary, StringComparison.Ordinal);
    }

    private static double Distance(SolverResult result, double[] exact) =>
        Claims.Length(new(), [.. result.Point!.Zip(exact, (a, b) => a - b)]);
}
