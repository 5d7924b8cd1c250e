using System.Globalization;
using System.Text.RegularExpressions;
using LpService.Solver.Problems.Faults;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

public partial class SummaryTests
{
    private static readonly Domain Square = Domain.Box(2, -1, 1);
    private static readonly Problem Jump = On("where(x > 0.3, -0.5, 0.7)", Square, new() { P = 2 });

    [Theory]
    [InlineData("plain", "Found a fixed point in", "declare norm.p and norm.factor")]
    [InlineData("factor", "Found a fixed point in", "of the exact one, assuming that rounding inside f is no more than 4 ulps")]
    [InlineData("proved", "Found a fixed point in", "it is proved to be within")]
    [InlineData("none", "No point met the tolerance", "It is proved that the domain holds no fixed point.")]
    [InlineData("steep", "Found a fixed point in", "moved two points further apart (see the certificates); the answer stands")]
    [InlineData("wrong factor", "Found a fixed point in", "less than the declared factor promises")]
    [InlineData("edge", "Found a point with a small residual", "may be outside: widen the box to allow x[1] above 1.")]
    [InlineData("jump", "No point met the tolerance: the search ran out of places", "ask for the task expectedFixedPoint")]
    [InlineData("stop", "No point met the tolerance: the search stopped at the first", "Set onViolation to continue")]
    [InlineData("ball", "No point met the tolerance", "enlarge the domain")]
    [InlineData("limit", "No point met the tolerance: the search reached maxEvaluations after 3 evaluations", "Raise maxEvaluations")]
    [InlineData("cancelled", "The search was cancelled after 0 evaluations", "Run it again")]
    [InlineData("broken", "No point met the tolerance: the search was stopped by an error", "Mend what the error names")]
    [InlineData("never finite", "The search was stopped by an error", "before f had given any finite value")]
    [InlineData("expected", "Found an expected fixed point", "need not be a fixed point itself")]
    [InlineData("expected limit", "No expected fixed point met the tolerance", "Raise maxEvaluations")]
    public void Every_ending_is_explained_in_at_most_three_sentences(string ending, string opening, string advice)
    {
        var summary = End(ending).Summary;

        Assert.StartsWith(opening, summary, StringComparison.Ordinal);
        Assert.Contains(advice, summary, StringComparison.Ordinal);
        Assert.DoesNotContain("continueFrom", summary, StringComparison.Ordinal);
        Assert.InRange(SentenceEnd().Count(summary), 1, 3);
    }

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.CuttingPlane)]
    [InlineData(SolverMethod.Ellipsoid)]
    public void A_small_residual_far_from_the_answer_comes_with_an_estimate(SolverMethod method)
    {
        var problem = Opaque(On("x - 1e-5 * sinh(x - [0.3, -0.6])", Square, new() { P = 2 }));

        var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-7, Method = method });

        var error = double.Hypot(result.Point![0] - 0.3, result.Point[1] + 0.6);
        var estimate = Estimate().Match(Assert.Single(result.Warnings));
        Assert.InRange(double.Parse(estimate.Groups[1].Value, CultureInfo.InvariantCulture), error / 2, error * 2);
        Assert.Contains("may still be far", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_start_that_meets_the_tolerance_is_not_vouched_for()
    {
        var kepler = Opaque(On("1e-6 + 0.999999 * sin(x)", Domain.Box(1, 0, 1.1)));

        var result = FixedPoint.Solve(kepler, new() { Start = [1e-6], Tolerance = 1e-6 });

        Assert.Contains(result.Warnings, warning => warning.Contains("local rate of f is unknown", StringComparison.Ordinal));
    }

    [Fact]
    public void A_quick_contraction_draws_no_warning() =>
        Assert.Empty(FixedPoint.Solve(KnownMaps.Paper, new() { Tolerance = 1e-6 }).Warnings);

    [Theory]
    [InlineData(5.82e-11, "5.8e-11", "5.9e-11")]
    [InlineData(0.25, "0.25", "0.25")]
    [InlineData(99.7, "1e2", "1e2")]
    [InlineData(0, "0", "0")]
    public void Bounds_are_rounded_up(double value, string rough, string above) =>
        Assert.Equal((rough, above), (Wording.Rough(value), Wording.RoughlyAbove(value)));

    /// <summary>The same map with its formula hidden, as a remote one is.</summary>
    private static Problem Opaque(Problem problem) => problem with { Map = Map.From(x => problem.Map.At(x)) };

    private static SolverResult End(string ending) => ending switch
    {
        "plain" => FixedPoint.Solve(Opaque(On("cos(x)", Square))),
        "factor" => FixedPoint.Solve(Opaque(KnownMaps.Paper)),
        "proved" => FixedPoint.Solve(On("cos(x)", Square)),
        "none" => FixedPoint.Solve(Jump),
        "steep" => FixedPoint.Solve(On("clip(0.2 - 3 * x, -1, 1)", Square, new() { P = 2 })),
        "wrong factor" => FixedPoint.Solve(On("x / 2 + 0.1", Square, new() { P = 2, Factor = 0.4 })),
        "edge" => FixedPoint.Solve(On("x + [0, 1e-11]", Square), new() { Start = [0, 1] }),
        "jump" => FixedPoint.Solve(Opaque(Jump)),
        "stop" => FixedPoint.Solve(Opaque(Jump), new() { OnViolation = ViolationPolicy.Stop }),
        "ball" => FixedPoint.Solve(On("x + 0.1", Domain.Ball([0, 0], 1), new() { P = 2 })),
        "limit" => FixedPoint.Solve(KnownMaps.Paper, new() { MaxEvaluations = 3 }),
        "cancelled" => FixedPoint.Solve(KnownMaps.Paper, null, new CancellationToken(canceled: true)),
        "broken" => FixedPoint.Solve(
            new(Map.From(x => x[0] == 0 ? [0.5, 0.5] : throw new MapException("Gone.")), Square), new() { Start = [0, 0] }),
        "never finite" => FixedPoint.Solve(On("log(x - 2)", Square)),
        "expected" => FixedPoint.Solve(Jump with { Operators = OperatorSet.Polynomial(0) }, new() { Tolerance = 1e-6 }),
        _ => FixedPoint.Solve(Jump with { Operators = OperatorSet.Polynomial(1) }, new() { MaxEvaluations = 2 }),
    };

    [GeneratedRegex(@"\.( |$)")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex(@"estimated at (\S+); this is an estimate")]
    private static partial Regex Estimate();
}
