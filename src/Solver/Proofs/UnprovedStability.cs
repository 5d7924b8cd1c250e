using LpService.Solver.Numerics;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Problems.Spectra;
using LpService.Solver.Search;

namespace LpService.Solver.Proofs;

/// <summary>Estimates stability from exact derivatives at the best point of a solve, of which only the residual is known.</summary>
internal static class UnprovedStability
{
    public static Stability? Of(Derivative derivative, SolveContext context, double doubt)
    {
        var best = context.Evaluator.Best;
        var size = Math.Max(Vectors.Largest(best.Point), context.SmallestMagnitude);
        var drift = size > 0 ? Vectors.Largest(best.Residual) / size : 0;
        return new JacobianStability(derivative, context.Set).Estimate(best.Point, drift, doubt);
    }
}
