namespace LpService.Solver;

/// <summary>Describes a compact convex set by telling points in it from points outside.</summary>
public interface ISeparationOracle
{
    /// <summary>
    /// Whether <paramref name="x"/> is in the set. If it is not, writes an outward <paramref name="normal"/> a,
    /// with a·z &lt; a·x for every z in the set.
    /// </summary>
    /// <exception cref="MapException">There is no answer and the solve must end.</exception>
    bool Contains(ReadOnlySpan<double> x, Span<double> normal, CancellationToken cancellationToken);
}
