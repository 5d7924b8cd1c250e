using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

public class AdviceTests
{
    private static readonly Domain Square = Domain.Box(2, -1, 1);

    [Theory]
    [InlineData(2, ViolationPolicy.Continue)]
    [InlineData(1000, ViolationPolicy.Stop)]
    public void A_box_that_holds_a_fixed_point_is_not_blamed_for_an_escape(int evaluations, ViolationPolicy policy)
    {
        var problem = On("0.3 + 5 * sin(roll(x, 1) - 0.3)", Square);

        var result = FixedPoint.Solve(problem, new() { Start = [0.9, -0.8], MaxEvaluations = evaluations, OnViolation = policy });

        Assert.NotNull(result.FeasibilityViolation);
        Assert.NotEqual(Outcome.FixedPoint, result.Outcome);
        Assert.DoesNotContain("no fixed point", result.Summary, StringComparison.Ordinal);
        Assert.DoesNotContain("widen", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_needle_that_the_search_misses_is_not_blamed_on_the_box()
    {
        var problem = new Problem(x => [x[0] == 0.123 ? x[0] : (3 * x[0]) + 5], Domain.Box(1, -1, 1));

        var result = FixedPoint.Solve(problem);

        Assert.Equal(StopReason.Exhausted, result.StopReason);
        Assert.DoesNotContain("no fixed point", result.Summary, StringComparison.Ordinal);
        Assert.Contains("another start", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_contraction_that_leads_out_of_the_box_names_the_side_to_widen()
    {
        var result = FixedPoint.Solve(new Problem(x => [x[0] / 2, (x[1] / 2) + 3], Square));

        Assert.Contains("may hold no fixed point", result.Summary, StringComparison.Ordinal);
        Assert.EndsWith("widen the box to allow x[1] above 1.", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void With_no_declared_norm_a_success_does_not_speak_of_pairs()
    {
        var result = FixedPoint.Solve(On("clip(0.2 - 3 * x, -1, 1)", Square));

        Assert.Equal(Outcome.FixedPoint, result.Outcome);
        Assert.NotNull(result.ContractionViolation);
        Assert.DoesNotContain("apart", result.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_repelling_answer_is_warned_of()
    {
        var problem = new Problem(x => [Math.Tanh(1.5 * (x[0] - 0.2)) + 0.2], Domain.Box(1, -2, 2));

        var result = FixedPoint.Solve(problem, new() { Start = [0.3], Prefer = Preference.Nearest });

        Claims.IsNear([0.2], result.Point, 1e-9);
        Warns(result, "repels");
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1e-7, false)]
    public void A_collapse_to_zero_is_warned_of_but_a_small_answer_is_not(double inflow, bool warns)
    {
        var problem = new Problem(x => [(0.8 * x[0] * (1 - x[0])) + inflow], Domain.Box(1, 0, 1));

        var result = FixedPoint.Solve(problem, new() { Start = [0.4] });

        Assert.Equal(warns, result.Warnings.Any(warning => warning.Contains("collapsed to zero", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_stop_at_the_first_point_is_warned_of() =>
        Warns(FixedPoint.Solve(new Problem(x => [2 * x[0] * (1 - x[0])], Domain.Box(1, 0, 1)), new() { Start = [0] }), "very first point");

    private static void Warns(SolverResult result, string words) =>
        Assert.Contains(result.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
