using LpService.Solver.Numerics;
using LpService.Solver.Problems;
using LpService.Solver.Search;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>The sentence of a summary that says what to try next. It names fields as a job request spells them.</summary>
internal static class Advice
{
    /// <summary>A residual made of noise stays within this many standard deviations of each coordinate, nearly always.</summary>
    private const double Deviations = 3;

    public static string WithoutPoint(StopReason reason) => reason switch
    {
        StopReason.MapError => "Mend what the error names, and run it again.",
        StopReason.Cancelled => "Run it again to get an answer.",
        StopReason.TimeLimit => "Raise timeLimitSeconds, and run it again.",
        _ => "Give a start at which f is finite.",
    };

    public static string? AfterSuccess(SolverResult result, SolveContext context, bool mayBeFarOff)
    {
        if (Edges.Passed(result.Image!, context.Set) is { } passed)
        {
            return "It lies at the edge of the box with f pointing outwards, so the exact fixed point may be outside: "
                + $"widen the box to allow {passed}.";
        }

        if (mayBeFarOff)
        {
            return "It may still be far from the exact fixed point (see the warnings): "
                + (result.DistanceBound is null ? "tighten the tolerance to get nearer." : "set distanceTolerance to limit the distance.");
        }

        var mayContract = result is { ContractionViolation: null, FeasibilityViolation: null }
            && result.Stability is null or { Kind: StabilityKind.Attracting };
        return mayContract && result.DistanceBound is null && context.Norm.Promise.Factor == 1
            ? "If f is a contraction, declare norm.p and norm.factor to get a bound on the distance to the exact fixed point."
            : null;
    }

    /// <summary>After a success with a formula, which needs no declared factor.</summary>
    public static string? AfterProof(SolverResult result, ProofNotes notes, SolveContext context, bool mayBeFarOff)
    {
        if (result.Enclosure is not null)
        {
            return notes.IsFarOff ? "Take the answer from the enclosure, not from the point." : null;
        }

        var isAtEdge = Edges.Passed(result.Image!, context.Set) is not null;
        var domain = isAtEdge ? null : ProofWording.OfDomain(result, notes);
        return domain ?? (isAtEdge || mayBeFarOff ? AfterSuccess(result, context, mayBeFarOff) : null);
    }

    /// <summary>After a failure, once it is proved whether the box holds a fixed point.</summary>
    public static string? AfterDomainCheck(SolverResult result, ProofNotes notes, SolveContext context)
    {
        if (!notes.IsDomainEmpty)
        {
            var hasLimit = result.StopReason is StopReason.EvaluationLimit or StopReason.Violation;
            return notes.Elsewhere is null || hasLimit ? null : "Give that point as the start.";
        }

        if (result.Outcome == Outcome.ContractionViolation && context.Set.IsBounded && result.FeasibilityViolation is null)
        {
            return "If f jumps, ask for the task expectedFixedPoint, which needs no continuity.";
        }

        return result.FeasibilityViolation is null
            ? "Check the formula and its parameters."
            : $"To look further, {Widening(result, context)}.";
    }

    public static string AfterFailure(SolverResult result, SolveContext context) => result.StopReason switch
    {
        StopReason.EvaluationLimit => "Raise maxEvaluations, and run it again.",
        StopReason.TimeLimit => "Raise timeLimitSeconds, and run it again.",
        StopReason.Cancelled => "Run it again to get an answer.",
        StopReason.MapError => "Mend what the error names, and run it again.",
        StopReason.PrecisionLimit when result.Noise is { } noise =>
            $"A tolerance of {RoughlyAbove(WithinNoise(noise, result, context))} is within reach; for more, compute f more accurately.",
        StopReason.PrecisionLimit => $"Ask for {Attainable(result, context)}, which this run reached{OrRelative(result, context)}.",
        StopReason.Violation => "Set onViolation to continue to look on regardless.",
        _ => AfterExhaustion(result, context),
    };

    /// <summary>
    /// Whether there is reason to think that the domain holds no fixed point. Cuts find one of any map that stretches no pair, so a
    /// search of such a map that ends with f leading out has ruled the domain out. One escape alone shows nothing of the kind.
    /// </summary>
    public static bool SuspectsEmptyDomain(SolverResult result, SolveContext context) =>
        result is { Outcome: Outcome.FeasibilityViolation, StopReason: StopReason.Exhausted, ContractionViolation: null }
        && context.Problem.Operators is null
        && (!context.Norm.HasUnknownShape || Edges.IsPressedAgainst(result.Point!, result.Image!, context.Set));

    private static string AfterExhaustion(SolverResult result, SolveContext context)
    {
        if (SuspectsEmptyDomain(result, context))
        {
            return $"To look further, {Widening(result, context)}.";
        }

        if (context.Problem.Operators is not null)
        {
            return result.Outcome == Outcome.FeasibilityViolation
                ? "An expected fixed point needs f to stay in the domain: enlarge the domain, or make f project its value into it."
                : $"Try fewer features, or ask for {Attainable(result, context)}.";
        }

        var expected = $"the task expectedFixedPoint{(context.Set.IsBounded ? "" : " on a bounded domain")}";
        return result.Outcome switch
        {
            Outcome.FeasibilityViolation when Edges.IsPressedAgainst(result.Point!, result.Image!, context.Set) =>
                $"Try another start; from the best point f leads to {Edges.Passed(result.Image!, context.Set) ?? "the edge"}, "
                + "so if that is allowed, leave the box open there.",
            Outcome.FeasibilityViolation => "Try another start, as near to the answer as you can guess.",
            Outcome.ContractionViolation => $"Try another start or, if f jumps, ask for {expected}, which needs no continuity.",
            _ => $"Ask for {Attainable(result, context)} if that is near enough; otherwise try another start or, if f jumps, {expected}.",
        };
    }

    private static string Attainable(SolverResult result, SolveContext context) =>
        context.Options.DistanceTolerance is not null && result.DistanceBound is { } bound
            ? $"a distanceTolerance of {RoughlyAbove(bound)}"
            : $"a tolerance of {RoughlyAbove(Reached(result, context) ?? 0)}";

    // Large coordinates are the usual reason why an absolute tolerance is out of reach.
    private static string OrRelative(SolverResult result, SolveContext context) =>
        context.Options is { RelativeTolerance: null, DistanceTolerance: null }
        && context.Problem.Operators is null
        && result.Point!.Max(Math.Abs) > 1
            ? ", or set a relativeTolerance"
            : "";

    private static double WithinNoise(double noise, SolverResult result, SolveContext context)
    {
        var deviations = context.Norm.TransformMagnitudes([.. Enumerable.Repeat(Deviations * noise, context.Dimension)]);
        return Math.Max(Vectors.Length(deviations, context.Norm.Exponent), result.Residual ?? 0);
    }

    private static double? Reached(SolverResult result, SolveContext context) =>
        context.Problem.Operators is null ? result.Residual : result.Distribution?.Gap ?? result.Residual;

    // The best point says where the search was heading. The certificate is only the first escape met.
    private static string Widening(SolverResult result, SolveContext context) =>
        (Edges.Passed(result.Image!, context.Set) ?? Edges.Passed(result.FeasibilityViolation!.Fx, context.Set)) is { } passed
            ? $"widen the box to allow {passed}"
            : "enlarge the domain, or make f project its value into it";
}
