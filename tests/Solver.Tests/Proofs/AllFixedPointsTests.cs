using static LpService.Solver.Tests.Formulas;
using static LpService.Solver.Tests.ProofCase;

namespace LpService.Solver.Tests;

public class AllFixedPointsTests
{
    // The gains from the first action in a battle of the sexes, where x holds each player's chance of playing it.
    private const string Gains = "u = [3 * x[1] - 1, 3 * x[0] - 2]\n";

    private static readonly Domain Square = Domain.Box(2, 0, 1);

    public static TheoryData<string> Cases => [.. Named("all-")];

    [Theory, MemberData(nameof(Cases))]
    public void Every_fixed_point_of_a_case_is_in_one_enclosure(string name)
    {
        var known = Load(name);

        var result = FixedPoint.FindAll(known.Problem);

        AssertFinds(known.Exact, result);
        Assert.All(result.FixedPoints!, each => Assert.True(each.Enclosure.Unique));
        Assert.Equal(
            (int)known.Expected["attracting"]!, result.FixedPoints!.Count(each => each.Stability!.Kind == StabilityKind.Attracting));
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("clip(x + 0.1 * u, 0, 1)")]
    [InlineData("a = maximum(0, (1 - x) * u)\n(x + a) / (1 + a + maximum(0, -x * u))")]
    public void A_game_has_equilibria_in_corners_and_at_kinks(string step) =>
        AssertFinds([[0, 0], [2 / 3.0, 1 / 3.0], [1, 1]], FixedPoint.FindAll(On(Gains + step, Square)));

    [Fact]
    public void Replicator_dynamics_rest_in_every_corner()
    {
        var result = FixedPoint.FindAll(On(Gains + "x + 0.1 * x * (1 - x) * u", Square));

        AssertFinds([[0, 0], [0, 1], [2 / 3.0, 1 / 3.0], [1, 0], [1, 1]], result);
        Assert.Equal(
            [true, false, false, false, true], result.FixedPoints!.Select(each => each.Stability!.Kind == StabilityKind.Attracting));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Fixed_points_on_faces_are_proved_to_be_on_them()
    {
        var result = FixedPoint.FindAll(On("x * exp([0.3, 0.7] - x - 2 * x[::-1] * [0, 1])", Square));

        AssertFinds([[0, 0], [0, 0.7], [0.3, 0], [0.3, 0.7 - 0.6]], result);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("0.5 * x + sqrt(x)", 0, 9, true, 0.0, 4.0)]
    [InlineData("sqrt(x)", -1, 2, false, 0.0, 1.0)]
    [InlineData("clip(2 * x, 0, 1)", 0, 1, true, 0.0, 1.0)]
    [InlineData("2 * abs(x)", -1, 1, false, 0.0)]
    [InlineData("tanh(x)", -1, 1, false, 0.0)]
    [InlineData("x - (x - 0.1 / 3)**3", -1, 1, false, 0.1 / 3)]
    [InlineData("x - (x - 0.5)**2 + 2**-60", 0, 1, true, 0.4999999990686774, 0.5000000009313226)]
    [InlineData("x**2 + arctan(x)", -1, 2, false, 0.0)]
    [InlineData("hypot(sqrt(x), log(x)) + 9", -3, 3, true)]
    [InlineData("tan(x)", 1, 8, true, 4.493409457909064, 7.725251836937707)]
    [InlineData("(x - 1)**-1.0 * 2", -2, 3, true, -1.0, 2.0)]
    [InlineData("2 * sign(x - 0.7)", -3, 3, true, -2.0, 2.0)]
    [InlineData("arctan2(x - 0.3, -1) / 4", 0.1, 0.5, true)]
    [InlineData("1 / x", -2, 2, true, -1.0, 1.0)]
    [InlineData("(3 * x + 0.25) % 1", 0, 1, true, 0.375, 0.875)]
    [InlineData("floor(x)", -0.5, 1.5, false, 0.0, 1.0)]
    [InlineData("x**2 - 2", -1e300, 1e300, true, -1.0, 2.0)]
    [InlineData("x + exp(-x)", 0, 1000, true)]
    [InlineData("x + exp(-x) / (1 + x) + 2**-x + erfc(x)**2 + 1 / (1 + exp(x))", 0, 700, true)]
    [InlineData("x - exp(-x) / (1 + x) - 2**-x - erfc(x)**2", 0, 2000, true)]
    [InlineData("x + 1e-12 + (x - 0.3)**2", 0, 1, true)]
    [InlineData("x + (x - 0.3) * (x - 0.3)", 0, 1, false, 0.3)]
    [InlineData("exp(-x**-1.0)", -1, 0, false, 0.0)]
    public void Roots_poles_jumps_and_multiple_fixed_points_are_decided(
        string text, double low, double high, bool isUnique, params double[] exact)
    {
        var result = FixedPoint.FindAll(On(text, Domain.Box(1, low, high)));

        AssertFinds([.. exact.Select(x => new[] { x })], result);
        Assert.True(!isUnique || result.FixedPoints!.All(each => each.Enclosure.Unique));
    }

    [Theory]
    [InlineData("x + exp(-x) - exp(-1600 + x)", 800)]
    [InlineData("x + exp(-x) * (x - 800)", 800)]
    [InlineData("x + exp(-x) / where(x == 800, inf, 1)", 800)]
    [InlineData("x + abs(x - 800)**200.5", 800)]
    [InlineData("where(sqrt(x - 805) > 800, sqrt(x - 805), 800)", 800)]
    public void Underflow_and_NaN_hide_no_fixed_point(string text, double exact) =>
        Assert.True(Covers(FixedPoint.FindAll(On(text, Domain.Box(1, 790, 810)), new() { MaxEvaluations = 300 }), [exact]));

    [Fact]
    public void An_infinite_slope_is_not_said_to_attract()
    {
        var result = FixedPoint.FindAll(On("sqrt(abs(x)) * sign(x)", Domain.Box(1, -2, 2)));

        Assert.Equal([true, false, true], result.FixedPoints!.Select(each => each.Stability?.Kind == StabilityKind.Attracting));
        Assert.Contains("attracted to 2, leaving aside 1", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void An_enclosure_that_may_hold_many_is_not_counted_as_one() => Assert.StartsWith(
        "Found 1 enclosure (see the warnings)",
        FixedPoint.FindAll(On("where(x < 0.5, clip(x, 0.2, 0.2001), x + (x * x - 2)**2)", Domain.Box(1, 0, 2))).Summary,
        StringComparison.Ordinal);

    [Fact]
    public void A_pinned_coordinate_may_be_a_parameter() =>
        AssertFinds([[-1, 2], [2, 2]], FixedPoint.FindAll(On("[x[0]**2 - x[1], x[1]]", Domain.Box([-5, 2], [5, 2]))));

    [Theory]
    [InlineData("x", 0.2, 0.7)]
    [InlineData("x[::-1]", 0.3, 0.3)]
    [InlineData("x / norm(x)", 0.6, 0.8)]
    [InlineData("x - (x[0] - x[1])**2", 0.3, 0.3)]
    [InlineData("clip(x, 0.2, 0.4)", 0.2, 0.3)]
    [InlineData("x - (sum(x) - 2) / 9", 0.2, 0.2, 0.2, 0.4, 0.5, 0.5)]
    public void A_continuum_ends_promptly_in_undecided_boxes(string text, params double[] member)
    {
        var result = FixedPoint.FindAll(On(text, Domain.Box(member.Length, 0, 1)));

        Assert.Equal((Outcome.Inconclusive, StopReason.Exhausted), (result.Outcome, result.StopReason));
        Assert.InRange(result.Evaluations, 1, 5000);
        Assert.InRange(result.Undecided!.Count, 1, 200);
        Assert.True(Covers(result, member));
        Assert.Contains("a line of fixed points", result.Summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, StopReason.EvaluationLimit)]
    [InlineData(true, StopReason.Cancelled)]
    public void A_search_that_is_stopped_loses_no_fixed_point(bool cancels, StopReason reason)
    {
        var known = Load("all-landscape.json");
        using var cancellation = new CancellationTokenSource();
        var recorder = new Recorder(number =>
        {
            if (cancels && number == 60)
            {
                cancellation.Cancel();
            }
        });

        var result =
            FixedPoint.FindAll(known.Problem, new() { MaxEvaluations = cancels ? 1000 : 60, Observer = recorder }, cancellation.Token);

        Assert.Equal((Outcome.Inconclusive, reason, 60), (result.Outcome, result.StopReason, result.Evaluations));
        Assert.All(known.Exact, exact => Assert.True(Covers(result, exact)));
    }

    [Fact]
    public void Time_runs_out_by_the_clock_that_was_given()
    {
        var clock = new ManualClock();
        var options = new SolverOptions { Clock = clock, Observer = new Recorder(number => clock.Hours = number / 3) };

        var result = FixedPoint.FindAll(Load("all-landscape.json").Problem, options);

        Assert.Equal((StopReason.TimeLimit, 3), (result.StopReason, result.Evaluations));
    }

    [Fact]
    public void Progress_rises_to_one_with_an_evaluation_for_each_box()
    {
        var recorder = new Recorder();

        var result = FixedPoint.FindAll(Load("all-toggle.json").Problem, new() { Observer = recorder });

        var fractions = recorder.Steps.ConvertAll(step => step.Fraction);
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal((result.Evaluations, 1), (fractions.Count, fractions[^1]));
    }

    [Fact]
    public void An_operation_with_no_rule_leaves_the_box_undecided()
    {
        var result = FixedPoint.FindAll(On("linalg.eigh(diag(x))[0] / 2", Square));

        Assert.Equal([1, 1], Assert.Single(result.Undecided!).Upper);
        Assert.Contains("eigh", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void It_needs_an_expression_and_a_bounded_box()
    {
        Assert.Equal(["map", "domain"], Faults(new Problem(x => x, Domain.Unbounded(2)), new()));
        Assert.Equal(["domain"], Faults(On("x", Domain.Simplex(2)), new()));
        Assert.Equal(["domain"], Faults(On("x", Domain.Box(501, 0, 1)), new()));
        Assert.Equal(["distanceTolerance", "maxEvaluations"], Faults(On("x", Square), new() { DistanceTolerance = 1, MaxEvaluations = 0 }));

        static IEnumerable<string> Faults(Problem problem, SolverOptions options) =>
            Assert.Throws<InvalidProblemException>(() => FixedPoint.FindAll(problem, options)).Faults.Select(fault => fault.Field);
    }

    internal static bool Covers(SolverResult result, double[] exact) =>
        result.FixedPoints!.Select(each => each.Enclosure)
            .Concat(result.Undecided!.Select(box => new Enclosure(box.Lower, box.Upper, Unique: false)))
            .Any(box => Holds(box, exact));

    private static void AssertFinds(double[][] exact, SolverResult result)
    {
        Assert.True(result is { Outcome: Outcome.AllFixedPoints, StopReason: StopReason.Converged, Undecided: [] }, result.Summary);
        Assert.Equal(exact.Length, result.FixedPoints!.Count);
        Assert.All(exact, point => Assert.Single(result.FixedPoints, each => Holds(each.Enclosure, point)));
        Assert.All(result.FixedPoints, each => Assert.True(Holds(each.Enclosure, each.Point) && Width(each.Enclosure) < 1e-4));
    }
}
