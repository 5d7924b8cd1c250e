using LpService.Solver.Problems;
using LpService.Solver.Search;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>Puts a result into at most three plain sentences: what was shown, what else to know, and what to try next.</summary>
internal static class Summary
{
    /// <summary>The result with its summary and warnings.</summary>
    /// <param name="result">What the search showed.</param>
    /// <param name="notes">Null unless the map is a formula.</param>
    /// <param name="context">Null if the domain could not be opened.</param>
    public static SolverResult Explain(SolverResult result, ProofNotes? notes, SolveContext? context)
    {
        if (context is null || result.Point is null)
        {
            var advice = Advice.WithoutPoint(result.StopReason);
            return result with { Summary = $"The search {Ending(result)}, before f had given any finite value. {advice}" };
        }

        List<string> warnings = [.. result.Warnings];
        var mayBeFarOff = false;
        if (result.Outcome == Outcome.FixedPoint || (result.StopReason == StopReason.PrecisionLimit && context.Problem.Operators is null))
        {
            // A proved distance needs no estimate.
            var estimate = result.Enclosure is null ? new DistanceEstimate(context) : null;
            if (result.Outcome == Outcome.FixedPoint)
            {
                warnings.AddRange(Cautions.Of(result, context, estimate?.Distance ?? result.DistanceBound ?? 0));
            }

            // There is no one fixed point to be far from on a line of them, or where there is none.
            var hasTarget = notes is not ({ Obstacle.Kind: ObstacleKind.Line } or { IsDomainEmpty: true });
            if (hasTarget && estimate?.Warning(result, WantedDistance(context)) is { } warning)
            {
                warnings.Add(warning);
                mayBeFarOff = true;
            }
        }

        warnings.AddRange(notes is null ? [] : ProofWording.Warnings(result, notes));
        string?[] sentences = result.Outcome switch
        {
            Outcome.FixedPoint when notes is not null =>
                [ProofWording.Found(result, notes), Aside(result, context), Advice.AfterProof(result, notes, context, mayBeFarOff)],
            Outcome.FixedPoint => [Found(result), Aside(result, context), Advice.AfterSuccess(result, context, mayBeFarOff)],
            Outcome.ExpectedFixedPoint => [FoundExpected(result), MeaningOfExpected(result), Aside(result, context)],
            _ when notes is not null && ProofWording.MissesDistanceOnly(result, context) => ProofWording.DistanceMissed(result, notes),
            _ =>
            [
                NotFound(result, context),
                (notes is null ? null : ProofWording.OfDomain(result, notes)) ?? Evidence(result, context),
                (notes is null ? null : Advice.AfterDomainCheck(result, notes, context)) ?? Advice.AfterFailure(result, context),
            ],
        };
        return result with { Summary = string.Join(' ', sentences.OfType<string>()), Warnings = warnings };
    }

    private static double WantedDistance(SolveContext context) =>
        context.Options.WantedDistance(context.Norm.Measure(context.Evaluator.Best.Point));

    private static string Found(SolverResult result) =>
        $"Found a fixed point in {Evaluations(result)}: "
        + (result.Residual == 0 ? "f returns it unchanged" : $"f moves it by only {Rough(result.Residual!.Value)}")
        + (result.DistanceBound is { } bound
            ? $", and if the declared factor holds it is within {RoughlyAbove(bound)} of the exact one, "
                + "assuming that rounding inside f is no more than 4 ulps of the point."
            : ".");

    private static string FoundExpected(SolverResult result) =>
        $"Found an expected fixed point in {Evaluations(result)}: a weighted mix of {Count(result.Distribution!.Support.Count, "point")} "
        + $"over which the moves of f cancel, as far as your operators can tell, to within {RoughlyAbove(result.Distribution.Gap ?? 0)}.";

    private static string MeaningOfExpected(SolverResult result) => result.PotentialBound is { } bound
        ? $"The point reported is their mean, where the potential is at most {RoughlyAbove(bound)} if the declared decrease holds."
        : "The distribution is the answer; the point reported is its mean, which need not be a fixed point itself.";

    // A violation that rides along with an answer. Someone who declared no norm has had no promise broken by a stretched pair.
    private static string? Aside(SolverResult result, SolveContext context)
    {
        var pair = context.Norm.IsDeclared ? result.ContractionViolation : null;
        var breach = (pair, result.FeasibilityViolation) switch
        {
            (null, null) => null,
            (null, _) => "took a point out of the domain",
            (_, null) => Stretching(context),
            _ => $"{Stretching(context)} and took a point out of the domain",
        };
        var caveat = result.Outcome == Outcome.FixedPoint && pair is not null ? ", though it may not be the only one" : "";
        return breach is null ? null : $"On the way f {breach} (see the certificates); the answer stands{caveat}.";
    }

    private static string NotFound(SolverResult result, SolveContext context) => context.Problem.Operators is null
        ? $"No point met the tolerance: the search {Ending(result)}, "
            + (result.Residual > 0
                ? $"and f still moves the best point by {Rough(result.Residual.Value)}."
                : "though f returns the best point unchanged.")
        : $"No expected fixed point met the tolerance: the search {Ending(result)}"
            + (result.Distribution?.Gap is { } gap ? $", with a gap of {Rough(gap)}." : ".");

    private static string? Evidence(SolverResult result, SolveContext context) => result.Outcome switch
    {
        Outcome.ContractionViolation =>
            $"The certificate shows that f {Stretching(context)} "
            + $"(their distance is multiplied by {Ratio(result.ContractionViolation!.Ratio, context)}), "
            + "so a fixed point is not guaranteed, though one may exist.",
        Outcome.FeasibilityViolation when Advice.SuspectsEmptyDomain(result, context) =>
            "The certificate shows a point that f takes out of the domain, and f stretched no pair of points, "
            + "so the domain may hold no fixed point.",
        Outcome.FeasibilityViolation =>
            "The certificate shows a point that f takes out of the domain, so a fixed point is not guaranteed, though one may exist.",
        _ when result.Noise is { } noise => $"f is noisy: each coordinate of its value varies by about {Rough(noise)}.",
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
        StopReason.PrecisionLimit when result.Noise is not null => "reached the noise in f",
        StopReason.PrecisionLimit => "reached the limit of floating-point precision",
        StopReason.EvaluationLimit => "reached maxEvaluations",
        StopReason.TimeLimit => "ran out of time",
        StopReason.Cancelled => "was cancelled",
        StopReason.MapError => "was stopped by an error from the map or the domain's oracle",
        _ => "ran out of places to look",
    } + $" after {Evaluations(result)}";

    private static string Evaluations(SolverResult result) => Count(result.Evaluations, "evaluation");
}
