using LpService.Solver.Numerics;
using LpService.Solver.Search;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>Warnings that a fixed point, though it meets the tolerance, may not be the one that was meant.</summary>
internal static class Cautions
{
    /// <summary>A point has collapsed if it is this much smaller than the first, and within this many estimated errors of zero.</summary>
    private const double Shrinkage = 1e-3, Errors = 10;

    /// <param name="result">A result whose outcome is a fixed point.</param>
    /// <param name="context">The solve.</param>
    /// <param name="distance">An estimate of the distance to the exact fixed point.</param>
    public static IEnumerable<string> Of(SolverResult result, SolveContext context, double distance)
    {
        if (result.Stability is { Kind: StabilityKind.Repelling } stability)
        {
            yield return "By estimate, this fixed point repels: "
                + $"iteration that starts beside it moves away, at a rate of about {Rate(stability.Rate)}. "
                + (context.Options is { Prefer: Preference.Iteration, Method: SolverMethod.Auto }
                    ? "If you want one that iteration settles on, try another start."
                    : "If you want one that iteration settles on, use the method auto with prefer set to iteration.");
        }

        // A contraction has no other fixed point to have meant.
        var isOnlyOne = context.Norm.Promise.Factor < 1 && result.ContractionViolation is null;
        if (result.Evaluations == 1 && !isOnlyOne)
        {
            yield return "The very first point met the tolerance, so nothing was searched. "
                + "If it is a trivial solution, such as zero or a symmetric state, give a start away from it.";
        }

        var size = Vectors.Largest(context.Evaluator.Best.Point);
        var startSize = context.Evaluator.StartSize;
        var isZero = size <= Errors * Math.Max(distance, Rounding.Epsilon * startSize);
        if (isZero && size < Shrinkage * startSize && !isOnlyOne)
        {
            yield return "The point has collapsed to zero, which is a trivial fixed point of many maps. "
                + "If you expected another, check the parameters or try a start nearer to it.";
        }
    }

    // A rate just above 1 must not be rounded onto it.
    private static string Rate(double rate) => rate > 1.1 ? Rough(rate) : $"1 + {Rough(rate - 1)}";
}
