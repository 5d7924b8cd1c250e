using LpService.Solver.Search;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>Puts a result into at most three plain sentences: what was shown, what else to know, and what to try next.</summary>
internal static class Summary
{
    /// <summary>The result with its summary, and any warning on accuracy. The context is null if the domain could not be opened.</summary>
    public static SolverResult Explain(SolverResult result, SolveContext? context)
    {
        if (context is null || result.Point is null)
        {
            var advice = Advice.WithoutPoint(result.StopReason);
            return result with { Summary = $"The search {Ending(result)}, before f had given any finite value. {advice}" };
        }

        var doubt = DistanceEstimate.Warning(result, context);
        string?[] sentences = result.Outcome switch
        {
            Outcome.FixedPoint => [Found(result), Aside(result, context), Advice.AfterSuccess(result, context, doubt is not null)],
            Outcome.ExpectedFixedPoint => [FoundExpected(result), MeaningOfExpected(result), Aside(result, context)],
            _ => [NotFound(result, context), Evidence(result, context), Advice.AfterFailure(result, context)],
        };
        return result with
        {
            Summary = string.Join(' ', sentences.OfType<string>()),
            Warnings = doubt is null ? result.Warnings : [.. result.Warnings, doubt],
        };
    }

    private static string Found(SolverResult result) =>
        $"Found a fixed point in {Evaluations(result)}: "
        + (result.Residual == 0 ? "f returns it unchanged" : $"f moves it by only {Rough(result.Residual!.Value)}")
        + (result.DistanceBound is { } bound
            ? $", and if the declared factor holds it is within {RoughlyAbove(bound)} of the exact one."
            : ".");

    private static string FoundExpected(SolverResult result) =>
        $"Found an expected fixed point in {Evaluations(result)}: a weighted mix of {Count(result.Distribution!.Support.Count, "point")} "
        + $"over which the moves of f cancel, as far as your operators can tell, to within {RoughlyAbove(result.Distribution.Gap ?? 0)}.";

    private static string MeaningOfExpected(SolverResult result) => result.PotentialBound is { } bound
        ? $"The point reported is their mean, where the potential is at most {RoughlyAbove(bound)} if the declared decrease holds."
        : "The distribution is the answer; the point reported is its mean, which need not be a fixed point itself.";

    // A violation that rides along with an answer.
    private static string? Aside(SolverResult result, SolveContext context)
    {
        var breach = (result.ContractionViolation, result.FeasibilityViolation) switch
        {
            (null, null) => null,
            (null, _) => "took a point out of the domain",
            (_, null) => Stretching(context),
            _ => $"{Stretching(context)} and took a point out of the domain",
        };
        var caveat = result is { Outcome: Outcome.FixedPoint, ContractionViolation: not null } ? ", though it may not be the only one" : "";
        return breach is null ? null : $"On the way f {breach} (see the certificates); the answer stands{caveat}.";
    }

    private static string NotFound(SolverResult result, SolveContext context) => context.Problem.Operators is null
        ? $"No point met the tolerance: the search {Ending(result)}, and f still moves the best point by {Rough(result.Residual ?? 0)}."
        : $"No expected fixed point met the tolerance: the search {Ending(result)}"
            + (result.Distribution?.Gap is { } gap ? $", with a gap of {Rough(gap)}." : ".");

    private static string? Evidence(SolverResult result, SolveContext context) => result.Outcome switch
    {
        Outcome.ContractionViolation =>
            $"The certificate shows that f {Stretching(context)} "
            + $"(their distance is multiplied by {Ratio(result.ContractionViolation!.Ratio, context)}), "
            + "so a fixed point is not guaranteed, though one may exist.",
        Outcome.FeasibilityViolation =>
            "The certificate shows a point that f takes out of the domain, so the domain may hold no fixed point.",
        _ => null,
    };

    private static string Stretching(SolveContext context) => context.Norm.Promise.Factor < 1
        ? "brought two points together less than the declared factor promises"
        : "moved two points further apart";

    // A ratio just past the factor must not be rounded onto it.
    private static string Ratio(double ratio, SolveContext context) =>
        ratio > 1.1 * context.Norm.Promise.Factor ? Rough(ratio) : Number(ratio);

    private static string Ending(SolverResult result) => result.StopReason switch
    {
        StopReason.Violation => "stopped at the first violation",
        StopReason.PrecisionLimit => "reached the limit of floating-point precision",
        StopReason.EvaluationLimit => "reached maxEvaluations",
        StopReason.TimeLimit => "ran out of time",
        StopReason.Cancelled => "was cancelled",
        StopReason.MapError => "was stopped by an error from the map or the domain's oracle",
        _ => "ran out of places to look",
    } + $" after {Evaluations(result)}";

    private static string Evaluations(SolverResult result) => Count(result.Evaluations, "evaluation");
}
