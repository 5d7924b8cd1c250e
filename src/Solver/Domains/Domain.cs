namespace LpService.Solver;

/// <summary>A compact convex set in which to look. Immutable, and safe to share between solves.</summary>
/// <remarks>Each factory throws <see cref="InvalidProblemException"/> for a set that is malformed, empty or unbounded.</remarks>
public sealed class Domain
{
    private readonly Func<CancellationToken, ConvexSet> _open;

    private Domain(int dimension, Func<CancellationToken, ConvexSet> open) => (Dimension, _open) = (dimension, open);

    /// <summary>How many coordinates a point has.</summary>
    public int Dimension { get; }

    /// <summary>Whether the set is known only through an oracle, so that opening it makes calls.</summary>
    internal bool IsOracle { get; private init; }

    /// <summary>lower ≤ x ≤ upper. Equal bounds pin a coordinate.</summary>
    public static Domain Box(IReadOnlyList<double> lower, IReadOnlyList<double> upper)
    {
        double[] low = [.. lower], high = [.. upper];
        return new(low.Length, _ => new BoxSet(low, high));
    }

    /// <summary>The box with the same bounds in every coordinate.</summary>
    public static Domain Box(int dimension, double lower, double upper) =>
        Box([.. Enumerable.Repeat(lower, dimension)], [.. Enumerable.Repeat(upper, dimension)]);

    /// <summary>The set as one solve uses it. An oracle's calls observe the token.</summary>
    internal ConvexSet Open(CancellationToken cancellationToken) => _open(cancellationToken);
}
