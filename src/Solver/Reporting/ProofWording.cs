using LpService.Solver.Problems;
using LpService.Solver.Search;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>Says what was proved of a formula, and why no more was.</summary>
internal static class ProofWording
{
    public const string EdgeWarning = "An enclosure reaches past a side of the domain by less than its own width, "
        + "so its fixed point is on that side or very near it, and may be just outside.";

    /// <summary>The first sentence about a point that meets the tolerance.</summary>
    public static string Found(SolverResult result, ProofNotes notes)
    {
        var effort = Count(result.Evaluations, "evaluation");
        var move = result.Residual == 0 ? "f returns it unchanged" : $"f moves it by only {Rough(result.Residual!.Value)}";
        var distance = result.DistanceBound is { } bound ? RoughlyAbove(bound) : null;
        if (result.Enclosure is null)
        {
            return $"Found a point with a small residual in {effort}: {move}, but no fixed point is proved, because {Reason(result, notes)}"
                + (distance is null ? "." : $"; if the declared factor holds, one is within {distance}.");
        }

        if (notes.IsFarOff)
        {
            return $"Found a point with a small residual in {effort}: {move}, but the fixed point that is proved is far from it"
                + (distance is null ? "." : $", up to {distance} away.");
        }

        if (notes is { IsLoose: true, AssumesFactor: false })
        {
            return $"Found a point with a small residual in {effort}: {move}, but a fixed point is proved only to within {distance} of it.";
        }

        return $"Found a fixed point in {effort}: {move}" + (result.DistanceBound, notes.AssumesFactor) switch
        {
            (null, _) => ", and the enclosure is proved to hold the exact one.",
            (0, false) => ", and it is proved to be exact.",
            (_, false) => $", and it is proved to be within {distance} of an exact one.",
            _ => $", an exact one is proved to exist, and if the declared factor holds it is within {distance}.",
        };
    }

    /// <summary>Whether the search met its tolerance, and only the distance that was asked for is lacking.</summary>
    public static bool MissesDistanceOnly(SolverResult result, SolveContext context) =>
        context.Options.DistanceTolerance is not null && result.DistanceBound is null && result.Residual <= context.Options.Tolerance;

    public static string?[] DistanceMissed(SolverResult result, ProofNotes notes) =>
    [
        $"Found a point with a small residual in {Count(result.Evaluations, "evaluation")}, "
            + $"but no bound on its distance from a fixed point, because {Reason(result, notes)}.",
        OfDomain(result, notes),
        "Ask for a tolerance instead of a distanceTolerance, if a small residual will do.",
    ];

    /// <summary>Whether the box holds a fixed point, if that is proved.</summary>
    public static string? OfDomain(SolverResult result, ProofNotes notes) => notes switch
    {
        { IsDomainEmpty: true } => "It is proved that the domain holds no fixed point.",
        { Elsewhere: { } point } => $"The domain does hold a fixed point: one is proved near {Point(point)}.",
        _ when result is { Enclosure: not null, DistanceBound: { } bound } && !notes.AssumesFactor =>
            $"An exact fixed point is proved to be within {RoughlyAbove(bound)} of the best point.",
        _ => null,
    };

    public static IEnumerable<string> Warnings(SolverResult result, ProofNotes notes)
    {
        if (notes.Obstacle is not null)
        {
            yield return result.Enclosure is null
                ? $"No fixed point is proved near the point, because {Reason(result, notes)}.{Remedy(notes.Obstacle)}"
                : $"The enclosure is proved to hold a fixed point, but not that it is the only one, because {Reason(result, notes)}.";
        }

        if (notes.IsDomainEmpty && result.Outcome == Outcome.FixedPoint)
        {
            yield return "It is proved that the domain holds no fixed point: the residual is small, but in exact arithmetic it is never 0.";
        }

        if (notes.IsFarOff)
        {
            yield return "The point is far from the enclosure despite its small residual. "
                + "Rounding inside f hides the difference, or no evaluation was left to move there.";
        }

        if (notes.CrossesEdge)
        {
            yield return EdgeWarning;
        }
    }

    /// <summary>A clause that follows "because".</summary>
    public static string Reason(Obstacle obstacle)
    {
        var operation = obstacle.Operation ?? "an operation";
        return obstacle.Kind switch
        {
            ObstacleKind.Line => "there seems to be a line of fixed points there",
            ObstacleKind.Singular => "f seems to have a slope of 1 there, as at a line of fixed points, a multiple one or a near miss, "
                + "or is too ill-conditioned",
            ObstacleKind.Kink => "f seems to have a kink there, with a slope of 1 between those of its sides",
            ObstacleKind.Jump => $"{operation} may jump there",
            ObstacleKind.Steep => $"{operation} may have no bound on its slope there",
            ObstacleKind.Undefined => $"{operation} may be undefined there",
            ObstacleKind.NoRule => $"proofs do not cover {operation}",
            ObstacleKind.RoundedConstant => $"{operation} decides a size, an index or a branch, and rounding may have changed it",
            ObstacleKind.TooLarge => "the problem is too large for the effort that a proof is allowed",
            ObstacleKind.Interrupted => "time ran out or the job was cancelled first",
            _ => "the fixed point of the formula that was found from it lies outside the domain",
        };
    }

    private static string Reason(SolverResult result, ProofNotes notes) => notes.Obstacle switch
    {
        null => "the search did not end near one",
        { Kind: ObstacleKind.TooLarge } when result.Stability?.Kind == StabilityKind.Neutral => Reason(new Obstacle(ObstacleKind.Line)),
        var obstacle => Reason(obstacle),
    };

    private static string Remedy(Obstacle obstacle) => obstacle.Kind switch
    {
        ObstacleKind.Line => " To get a proof, make f single out one of them, as by dividing its value by its sum or subtracting its mean.",
        ObstacleKind.TooLarge => " Above 2,000 variables, only a contraction in a weighted maximum norm can be proved.",
        ObstacleKind.RoundedConstant => " To get a proof, pass that value as a parameter.",
        _ => "",
    };
}
