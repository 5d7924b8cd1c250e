using LpService.Solver.Problems.Domains;

namespace LpService.Solver;

/// <summary>A closed convex set in which to look. Immutable, and safe to share between solves.</summary>
/// <remarks>
/// Each factory throws <see cref="InvalidProblemException"/> for a set that is malformed or empty. Only a box may be unbounded.
/// </remarks>
public sealed class Domain
{
    private readonly Func<CancellationToken, ConvexSet> _open;

    private Domain(int dimension, Func<CancellationToken, ConvexSet> open) => (Dimension, _open) = (dimension, open);

    /// <summary>How many coordinates a point has.</summary>
    public int Dimension { get; }

    /// <summary>Whether the set is known only through an oracle, so that opening it makes calls.</summary>
    internal bool IsOracle { get; private init; }

    /// <summary>False for a box with an open side.</summary>
    internal bool IsBounded { get; private init; } = true;

    /// <summary>All of space.</summary>
    public static Domain Unbounded(int dimension) => Box(dimension, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>lower ≤ x ≤ upper. Equal bounds pin a coordinate, and an infinite one leaves a side open.</summary>
    public static Domain Box(IReadOnlyList<double> lower, IReadOnlyList<double> upper)
    {
        ArgumentNullException.ThrowIfNull(lower);
        ArgumentNullException.ThrowIfNull(upper);
        double[] low = [.. lower], high = [.. upper];
        DomainFaults.CheckBox(low, high);
        return new(low.Length, _ => new BoxSet(low, high)) { IsBounded = BoxSet.IsFinite(low, high) };
    }

    /// <summary>The box with the same bounds in every coordinate.</summary>
    public static Domain Box(int dimension, double lower, double upper)
    {
        DomainFaults.CheckSize(dimension);
        return Box([.. Enumerable.Repeat(lower, dimension)], [.. Enumerable.Repeat(upper, dimension)]);
    }

    /// <summary>‖x − center‖₂ ≤ radius.</summary>
    public static Domain Ball(IReadOnlyList<double> center, double radius)
    {
        ArgumentNullException.ThrowIfNull(center);
        double[] middle = [.. center];
        DomainFaults.CheckBall(middle, radius);
        return radius == 0 ? Box(middle, middle) : new(middle.Length, _ => new BallSet(middle, radius));
    }

    /// <summary>That many coordinates, each at least 0, that sum to 1.</summary>
    public static Domain Simplex(int dimension)
    {
        DomainFaults.CheckSize(dimension);
        return dimension == 1 ? Box(1, 1, 1) : new(dimension, _ => new SimplexSet(dimension));
    }

    /// <summary>a·x ≤ b, row by row. Two opposing rows make an equality.</summary>
    /// <remarks>
    /// Solves two linear programs for each coordinate, so keep the domain to use again. A polytope that would take more than
    /// some seconds is refused.
    /// </remarks>
    public static Domain Polytope(IReadOnlyList<IReadOnlyList<double>> a, IReadOnlyList<double> b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        double[][] rows = [.. a.Select(row => row?.ToArray() ?? [])];
        double[] bounds = [.. b];
        DomainFaults.CheckPolytope(rows, bounds);
        var shape = PolytopeShape.Measure(rows, bounds);
        return new(rows[0].Length, _ => new PolytopeSet(shape));
    }

    /// <summary>The set that an oracle describes, which lies within that Euclidean distance of the origin.</summary>
    /// <remarks>
    /// The oracle is first called when a solve starts, and f is evaluated only at points it has accepted. If the set is empty or
    /// the oracle contradicts itself, the solve fails as it does on a <see cref="MapException"/>.
    /// </remarks>
    public static Domain FromOracle(ISeparationOracle oracle, int dimension, double radius)
    {
        ArgumentNullException.ThrowIfNull(oracle);
        DomainFaults.CheckSize(dimension, radius);
        return new(dimension, token => OracleSurvey.Open(new CheckedOracle(oracle, dimension, radius, token))) { IsOracle = true };
    }

    /// <summary>The set as one solve uses it. An oracle's calls observe the token.</summary>
    internal ConvexSet Open(CancellationToken cancellationToken) => _open(cancellationToken);
}
