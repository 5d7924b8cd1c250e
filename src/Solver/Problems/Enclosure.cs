namespace LpService.Solver;

/// <summary>
/// A box that is proved to hold a fixed point of the formula in exact arithmetic. It is usually much narrower than the tolerance, so
/// the point that a search stopped at may lie beside it.
/// </summary>
/// <param name="Lower">The low corner.</param>
/// <param name="Upper">The high corner.</param>
/// <param name="Unique">Whether it is also proved that the box holds only one, and that this one is isolated.</param>
public sealed record Enclosure(IReadOnlyList<double> Lower, IReadOnlyList<double> Upper, bool Unique);

/// <summary>One of all the fixed points in a box.</summary>
/// <param name="Point">A point of both the enclosure and the domain.</param>
/// <param name="Enclosure">Where the exact fixed point is.</param>
/// <param name="Stability">What plain iteration does near it, or null where the derivatives cannot tell.</param>
public sealed record ProvedFixedPoint(IReadOnlyList<double> Point, Enclosure Enclosure, Stability? Stability);

/// <summary>A part of the domain that may hold further fixed points, or none.</summary>
/// <param name="Lower">The low corner.</param>
/// <param name="Upper">The high corner.</param>
public sealed record UndecidedBox(IReadOnlyList<double> Lower, IReadOnlyList<double> Upper);
