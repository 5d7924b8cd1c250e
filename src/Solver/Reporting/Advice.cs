using LpService.Solver.Expressions.Shapes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Search;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>The sentence of a summary that says what to try next. It names fields as a job request spells them.</summary>
internal static class Advice
{
    private const string Reuse = "with continueFrom set to this job, so that stored evaluations are reused";

    public static string WithoutPoint(StopReason reason) => reason switch
    {
        StopReason.MapError => "Mend what the error names, and run it again.",
        StopReason.Cancelled => "Run it again to get an answer.",
        StopReason.TimeLimit => "Raise timeLimitSeconds, and run it again.",
        _ => "Give a start at which f is finite, or a smaller domain.",
    };

    public static string? AfterSuccess(SolverResult result, SolveContext context, bool isDoubtful)
    {
        if (Overshoot(result.Point!, result.Image!, context.Set) is { } remedy)
        {
            return $"It lies at the edge of the box with f pointing outwards, so the exact fixed point may be outside: {remedy}.";
        }

        if (isDoubtful)
        {
            return "It may still be far from the exact fixed point (see the warnings): "
                + (result.DistanceBound is null ? "tighten the tolerance to get nearer." : "set distanceTolerance to limit the distance.");
        }

        return result is { DistanceBound: null, ContractionViolation: null, FeasibilityViolation: null } && context.Norm.Promise.Factor == 1
            ? "If f is a contraction, declare norm.p and norm.factor to get a bound on the distance to the exact fixed point."
            : null;
    }

    public static string AfterFailure(SolverResult result, SolveContext context) => result.StopReason switch
    {
        StopReason.EvaluationLimit => $"Raise maxEvaluations and run it again, {Reuse}.",
        StopReason.TimeLimit => $"Raise timeLimitSeconds and run it again, {Reuse}.",
        StopReason.Cancelled => $"To go on, run it again {Reuse}.",
        StopReason.MapError => $"Mend what the error names and run it again, {Reuse}.",
        StopReason.PrecisionLimit => $"Ask for {Attainable(result, context)}, which this run reached.",
        StopReason.Violation when result.Outcome == Outcome.FeasibilityViolation =>
            $"Set onViolation to continue to look on regardless, or {Widening(result, context)}.",
        StopReason.Violation => "Set onViolation to continue to look on regardless.",
        _ => AfterExhaustion(result, context),
    };

    private static string AfterExhaustion(SolverResult result, SolveContext context) => result.Outcome switch
    {
        Outcome.FeasibilityViolation => $"To look further, {Widening(result, context)}.",
        Outcome.ContractionViolation =>
            "If f jumps, ask for the task expectedFixedPoint, which needs no continuity; otherwise try another start or another norm.",
        _ when context.Problem.Operators is not null => $"Try fewer features, or ask for {Attainable(result, context)}.",
        _ => $"Ask for {Attainable(result, context)} if that is near enough; "
            + "otherwise try another start or, if f jumps, the task expectedFixedPoint.",
    };

    private static string Attainable(SolverResult result, SolveContext context) =>
        context.Options.DistanceTolerance is not null && result.DistanceBound is { } bound
            ? $"a distanceTolerance of {RoughlyAbove(bound)}"
            : $"a tolerance of {RoughlyAbove(Reached(result, context) ?? 0)}";

    private static double? Reached(SolverResult result, SolveContext context) =>
        context.Problem.Operators is null ? result.Residual : result.Distribution?.Gap ?? result.Residual;

    // The best point says where the search was heading. The certificate is only the first escape met.
    private static string Widening(SolverResult result, SolveContext context) =>
        Overshoot(result.Point!, result.Image!, context.Set)
        ?? Overshoot(result.FeasibilityViolation!.X, result.FeasibilityViolation.Fx, context.Set)
        ?? "enlarge the domain, or make f project its value into it";

    // Names the bounds of a box that the image passes, furthest first. Null if it passes none.
    private static string? Overshoot(IReadOnlyList<double> point, IReadOnlyList<double> image, ConvexSet set)
    {
        const int MostNamed = 3;
        var passed = Enumerable.Range(0, set.IsBox ? point.Count : 0)
            .Select(i => (Index: i, IsLow: image[i] < set.Lower[i], Bound: Math.Clamp(image[i], set.Lower[i], set.Upper[i])))
            .Where(side => Math.Abs(image[side.Index] - side.Bound) > Rounding.Allowance(point.Count, Math.Abs(side.Bound)))
            .OrderByDescending(side => Math.Abs(image[side.Index] - side.Bound))
            .ToList();
        var named = passed.Take(MostNamed).Select(side => $"x[{side.Index}] {(side.IsLow ? "below" : "above")} {Number(side.Bound)}");
        var others = passed.Count > MostNamed ? $" and likewise in {Count(passed.Count - MostNamed, "more coordinate")}" : "";
        return passed.Count == 0 ? null : $"widen the box to allow {string.Join(", ", named)}{others}";
    }
}
