using static LpService.Solver.Numerics.Intervals.Monotone;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Ranges of the circular functions. Turning points and poles are found from the sign of a cosine or sine at each end, so that no
/// argument has to be divided by π.
/// </summary>
internal static class Trigonometry
{
    /// <summary>Less than π: a narrower interval has at most one turning point or pole.</summary>
    private const double UnderHalfTurn = 3;

    private static readonly Interval Unit = Interval.Within(1);

    public static Interval Sin(Interval a) => Wave(a, SinAt, CosAt);

    public static Interval Cos(Interval a) => Wave(a, CosAt, static x => -SinAt(x));

    public static Interval Tan(Interval a)
    {
        var isOneBranch = a.Width < UnderHalfTurn && (CosAt(a.Lower) * CosAt(a.Upper)).Lower > 0;
        return isOneBranch || a.IsEmpty ? Increasing(a, TanAt) : Interval.Unknown;
    }

    /// <summary>The values of the tangent before and after a pole.</summary>
    public static (Interval, Interval)? TanPieces(Interval a) => a.Width < UnderHalfTurn
        ? (new(TanAt(a.Lower).Lower, double.PositiveInfinity, true), new(double.NegativeInfinity, TanAt(a.Upper).Upper, true))
        : null;

    public static Interval Arcsin(Interval a) => Increasing(Restricted(a, -1, 1), static x => AroundLibrary(Math.Asin(x), x));

    public static Interval Arccos(Interval a) =>
        Decreasing(Restricted(a, -1, 1), static x => x == -1 ? Interval.Pi : AroundLibrary(Math.Acos(x), 1 - x));

    public static Interval Arctan(Interval a) => Increasing(a, static x => AroundLibrary(Math.Atan(x), x));

    public static Interval Arctan2(Interval y, Interval x) => MeetsCut(y, x)
        ? Interval.Within(Interval.Pi.Upper).PartialIf(y.IsPartial || x.IsPartial)
        : AtCorners(y, x, static (up, along) => AroundLibrary(Math.Atan2(up, along), up));

    /// <summary>The angles below and above the negative axis, for a rectangle that meets it to the left of the origin.</summary>
    public static (Interval, Interval)? Arctan2Pieces(Interval y, Interval x)
    {
        if (!(MeetsCut(y, x) && x.Upper < 0))
        {
            return null;
        }

        var above = new Interval(AroundLibrary(Math.Atan2(y.Magnitude, x.Upper)).Lower, Interval.Pi.Upper, y.IsPartial || x.IsPartial);
        return (-above, above);
    }

    /// <summary>Whether a rectangle meets the negative axis or the origin, where the angle jumps.</summary>
    public static bool MeetsCut(Interval y, Interval x) => x.Lower <= 0 && y.Contains(0);

    private static Interval SinAt(double x) =>
        (Math.Abs(x) < UnderHalfTurn ? AroundLibrary(Math.Sin(x), x) : AroundLibrary(Math.Sin(x))).Intersect(Unit);

    private static Interval CosAt(double x) => x == 0 ? 1 : AroundLibrary(Math.Cos(x)).Intersect(Unit);

    private static Interval TanAt(double x) => Math.Abs(x) < 1 ? AroundLibrary(Math.Tan(x), x) : AroundLibrary(Math.Tan(x));

    private static Interval Wave(Interval a, Func<double, Interval> at, Func<double, Interval> slopeAt)
    {
        if (!a.IsBounded)
        {
            return a.IsEmpty ? a : Unit.PartialIf(true);
        }

        if (a.IsPoint)
        {
            return at(a.Lower);
        }

        if (a.Width >= UnderHalfTurn)
        {
            var middle = a.Middle;
            return a.Width < 2 * UnderHalfTurn && a.Lower < middle && middle < a.Upper
                ? Interval.Hull(Wave(a with { Upper = middle }, at, slopeAt), Wave(a with { Lower = middle }, at, slopeAt))
                : Unit.PartialIf(a.IsPartial);
        }

        var ends = Interval.Hull(at(a.Lower), at(a.Upper));
        var entering = slopeAt(a.Lower);
        var leaving = slopeAt(a.Upper);
        var mayHaveTrough = entering.Lower < 0 && leaving.Upper > 0;
        var mayHaveCrest = entering.Upper > 0 && leaving.Lower < 0;
        return new(mayHaveTrough ? -1 : ends.Lower, mayHaveCrest ? 1 : ends.Upper, a.IsPartial);
    }
}
