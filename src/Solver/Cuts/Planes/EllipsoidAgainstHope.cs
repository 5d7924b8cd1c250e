using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;

namespace LpService.Solver;

/// <summary>
/// The general ellipsoid against hope. It runs the ellipsoid method on a problem that a semi-separation oracle shows to be
/// infeasible, and reads from its failure a distribution μ over responses with E[payoff at y] ≤ tolerance for every y in Y.
/// </summary>
public static class EllipsoidAgainstHope
{
    /// <summary>Finds such a distribution, on at most dimension + 2 responses.</summary>
    /// <typeparam name="TResponse">What the distribution is over.</typeparam>
    /// <param name="oracle">Answers each y.</param>
    /// <param name="dimension">How many coordinates y has.</param>
    /// <param name="radius">Y lies within this distance of the origin, and has an interior. The oracle need not enforce the ball.</param>
    /// <param name="tolerance">The gap to reach.</param>
    /// <param name="maxQueries">The most calls of the oracle.</param>
    /// <param name="cancellationToken">Ends the search with <see cref="OperationCanceledException"/>.</param>
    public static MixedResponse<TResponse> Solve<TResponse>(
        ISemiSeparationOracle<TResponse> oracle,
        int dimension,
        double radius,
        double tolerance = 1e-9,
        int maxQueries = 1_000_000,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(oracle);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxQueries);
        if (!Scalars.IsPositive(radius) || !Scalars.IsPositive(tolerance))
        {
            throw new ArgumentOutOfRangeException(
                Scalars.IsPositive(radius) ? nameof(tolerance) : nameof(radius), "It must be finite and above 0.");
        }

        var family = new OracleFamily<TResponse>(oracle, dimension, radius, tolerance, maxQueries);
        var loop = new AgainstHopeLoop(family, new Ellipsoid(family, cancellationToken));

        // The certificate costs more than a cut, so it is only brought up to date about as often as the gap can have shrunk.
        for (var responses = 1; loop.Propose() is { } cut && family.Queries < maxQueries; responses++)
        {
            if (responses % (dimension + 1) == 0 && family.Mixture().Converged)
            {
                break;
            }

            loop.Learn(cut);
        }

        return family.Mixture();
    }
}
