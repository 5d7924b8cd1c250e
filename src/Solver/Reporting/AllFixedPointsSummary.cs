using LpService.Solver.Problems;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>Puts the result of a search for all fixed points into plain words.</summary>
internal static class AllFixedPointsSummary
{
    public static SolverResult Explain(SolverResult result, ProofNotes notes)
    {
        var found = result.FixedPoints!;
        var doubtful = found.Count(each => !each.Enclosure.Unique);
        List<string> warnings = [];
        if (doubtful > 0)
        {
            warnings.Add($"{Count(doubtful, "enclosure")} could not be proved unique, as happens at a multiple fixed point or where kinks "
                + "meet. Each holds at least one fixed point, and may hold more.");
        }

        if (notes.CrossesEdge)
        {
            warnings.Add(ProofWording.EdgeWarning);
        }

        if (notes.Obstacle is { } obstacle && result.Undecided!.Count > 0)
        {
            warnings.Add($"Part of the box is undecided, because {ProofWording.Reason(obstacle)}.");
        }

        var isCountExact = doubtful == 0 && !notes.CrossesEdge;
        var summary = result.Outcome == Outcome.AllFixedPoints
            ? Complete(found, isCountExact)
            : Incomplete(result, notes, isCountExact);
        return result with { Summary = summary, Warnings = warnings };
    }

    private static string Complete(IReadOnlyList<ProvedFixedPoint> found, bool isCountExact)
    {
        if (found.Count == 0)
        {
            return "It is proved that the box holds no fixed point.";
        }

        var attracting = found.Count(each => each.Stability?.Kind == StabilityKind.Attracting);
        var unknown = found.Count(each => each.Stability is null);
        var proved = isCountExact
            ? $"It is proved that the box holds exactly {Count(found.Count, "fixed point")}."
            : $"Found {Count(found.Count, "enclosure")} (see the warnings), and proved that the rest of the box holds no fixed point.";
        return $"{proved} By estimate, plain iteration is attracted to {(attracting == 0 ? "none" : Number(attracting))}"
            + (unknown == 0 ? "." : $", leaving aside {Number(unknown)} whose stability is unknown.");
    }

    private static string Incomplete(SolverResult result, ProofNotes notes, bool isCountExact)
    {
        var count = result.Undecided!.Count;
        var found = isCountExact
            ? $"Proved {Count(result.FixedPoints!.Count, "fixed point")}, and any others are"
            : $"Found {Count(result.FixedPoints!.Count, "enclosure")} (see the warnings), and any fixed points elsewhere are";
        var state = $"{found} in {(count == 1 ? "1 undecided box" : $"{Number(count)} undecided boxes")}";
        return result.StopReason switch
        {
            StopReason.EvaluationLimit => $"{state}: the search reached maxEvaluations. Raise it, or search a smaller box.",
            StopReason.TimeLimit => $"{state}: time ran out. Raise timeLimitSeconds, or search a smaller box.",
            StopReason.Cancelled => $"{state}: the search was cancelled. Run it again to settle them.",
            _ => notes.Obstacle is { } obstacle ? $"{state}, because {ProofWording.Reason(obstacle)}." : $"{state}.",
        };
    }
}
