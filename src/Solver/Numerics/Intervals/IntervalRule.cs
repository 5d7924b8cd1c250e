using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Holds s in φ(a, b) − φ(a′, b′) = s·(a − a′) + t·(b − b′), or else t, for any two points of the rectangle a × b, on which φ is defined
/// and has the range y. By the mean value theorem the range of the partial derivative will do. A kink takes the hull of its slopes, and
/// a jump takes every slope.
/// </summary>
internal delegate Interval SlopeRule(Interval a, Interval b, Interval y);

/// <summary>What proofs need of a function y = φ(a, b). One of a single argument ignores b.</summary>
/// <param name="Range">Holds φ over the rectangle, and is partial unless φ is defined on all of it.</param>
/// <param name="ByA">Its slope in a.</param>
/// <param name="ByB">Its slope in b.</param>
internal sealed record IntervalRule(Func<Interval, Interval, Interval> Range, SlopeRule ByA, SlopeRule? ByB = null)
{
    /// <summary>The range to twice the digits, for those functions that have it.</summary>
    public Func<Compensated, Compensated, Compensated>? CompensatedRange { get; init; }

    /// <summary>Another range, from arguments with twice the digits, for a jump that the plain one leaves undecided.</summary>
    public Func<Compensated, Compensated, Interval>? Refined { get; init; }

    /// <summary>From a, b and y: two intervals that between them hold the range and leave out a jump or pole. Otherwise null.</summary>
    public Func<Interval, Interval, Interval, (Interval, Interval)?>? Pieces { get; init; }

    /// <summary>Whether y is one of its arguments, so that its two slopes are shares that sum to 1.</summary>
    public bool Selects { get; init; }

    /// <summary>Whether an unbounded slope means a jump, and not a root or a pole.</summary>
    public bool IsDiscontinuous { get; init; }

    /// <summary>The <see cref="Effort"/> of one entry.</summary>
    public double Cost { get; init; } = 1;

    public bool Equals(IntervalRule? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}
