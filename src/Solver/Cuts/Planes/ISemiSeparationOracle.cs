namespace LpService.Solver;

/// <summary>Proves, one y at a time, that no y in a convex set Y has a positive payoff against every response.</summary>
/// <typeparam name="TResponse">What the distribution is over.</typeparam>
public interface ISemiSeparationOracle<TResponse>
{
    /// <summary>
    /// Either a response whose payoff at y is at most 0, or a direction that separates y from Y. It need not know which holds.
    /// </summary>
    OracleAnswer<TResponse> Query(ReadOnlySpan<double> y);
}

/// <summary>A <see cref="GoodEnoughResponse{TResponse}"/> or a <see cref="Separation{TResponse}"/>.</summary>
/// <typeparam name="TResponse">What the distribution is over.</typeparam>
public abstract class OracleAnswer<TResponse>
{
    private protected OracleAnswer(IReadOnlyList<double> row) => Row = [.. row ?? throw new ArgumentNullException(nameof(row))];

    internal double[] Row { get; }
}

/// <summary>
/// A response whose payoff, ⟨<paramref name="payoff"/>, y⟩ + <paramref name="constant"/>, is at most 0 at the y asked about.
/// </summary>
/// <typeparam name="TResponse">What the distribution is over.</typeparam>
/// <param name="response">What to put in the support.</param>
/// <param name="payoff">Its payoff vector F.</param>
/// <param name="constant">The constant term of its payoff.</param>
public sealed class GoodEnoughResponse<TResponse>(TResponse response, IReadOnlyList<double> payoff, double constant = 0)
    : OracleAnswer<TResponse>(payoff)
{
    internal TResponse Response => response;

    internal double Constant => constant;
}

/// <summary>
/// ⟨<paramref name="direction"/>, y′ − y⟩ ≥ <paramref name="margin"/> for every y′ in Y, where y is the point asked about.
/// </summary>
/// <typeparam name="TResponse">What the distribution is over.</typeparam>
/// <param name="direction">A direction towards Y, not zero.</param>
/// <param name="margin">At least 0. The larger it can truthfully be, the sooner the search ends.</param>
public sealed class Separation<TResponse>(IReadOnlyList<double> direction, double margin = 0) : OracleAnswer<TResponse>(direction)
{
    internal double Margin => margin;
}

/// <summary>A distribution over responses, and how well it holds every y in Y down.</summary>
/// <typeparam name="TResponse">What the distribution is over.</typeparam>
public sealed class MixedResponse<TResponse>
{
    internal MixedResponse()
    {
    }

    /// <summary>The responses, with positive weights that sum to 1. Empty if the oracle gave none.</summary>
    public IReadOnlyList<(TResponse Response, double Weight)> Support { get; internal init; } = [];

    /// <summary>
    /// A bound on the expected payoff at every y in Y, computed from the oracle's answers. Infinite for an empty support.
    /// </summary>
    public double Gap { get; internal init; }

    /// <summary>
    /// Whether the gap meets the tolerance. If not, the queries ran out, rounding set in, or a response was not good enough.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>How many times the oracle was asked.</summary>
    public int Queries { get; internal init; }
}
