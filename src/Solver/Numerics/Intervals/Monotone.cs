namespace LpService.Solver.Numerics.Intervals;

/// <summary>The parts from which the range of a function is built: its values at single numbers, its monotony and its domain.</summary>
internal static class Monotone
{
    /// <summary>
    /// The error allowed to Math.Exp and its kin, in ulps. .NET passes them to the platform's C library and promises no accuracy. This is
    /// the one assumption that proofs make beyond IEEE 754, and the tests measure the library against it.
    /// </summary>
    public const int LibraryUlps = 8;

    /// <summary>Where the true value is, given the library's. The true value is finite, though the library's may have overflowed.</summary>
    public static Interval AroundLibrary(double value)
    {
        var finite = Math.Clamp(value, -double.MaxValue, double.MaxValue);
        var margin = (LibraryUlps * Rounding.Epsilon * Math.Abs(finite)) + ((LibraryUlps + 1) * double.Epsilon);
        return double.IsNaN(value) ? Interval.Unknown : finite + Interval.Within(margin);
    }

    /// <summary>The same, for a function that has the sign of <paramref name="sign"/>, and is exactly 0 where that is.</summary>
    public static Interval AroundLibrary(double value, double sign) =>
        AroundLibrary(value).Intersect(new(sign < 0 ? double.NegativeInfinity : 0, sign > 0 ? double.PositiveInfinity : 0));

    public static Interval Increasing(Interval a, Func<double, Interval> at) => Between(a.Lower, a.Upper, at).PartialIf(a.IsPartial);

    public static Interval Decreasing(Interval a, Func<double, Interval> at) => Between(a.Upper, a.Lower, at).PartialIf(a.IsPartial);

    /// <summary>The range of a function that rises with both arguments.</summary>
    public static Interval Increasing(Interval a, Interval b, Func<double, double, Interval> at) => a.IsEmpty || b.IsEmpty
        ? Interval.Empty
        : new(at(a.Lower, b.Lower).Lower, at(a.Upper, b.Upper).Upper, a.IsPartial | b.IsPartial);

    /// <summary>The range of a function that is monotone in each argument while the other is held.</summary>
    public static Interval AtCorners(Interval a, Interval b, Func<double, double, Interval> at)
    {
        return a.IsEmpty || b.IsEmpty ? Interval.Empty : Along(b, second => Along(a, first => at(first, second)));

        static Interval Along(Interval side, Func<double, Interval> value) =>
            (side.IsPoint ? value(side.Lower) : Interval.Hull(value(side.Lower), value(side.Upper))).PartialIf(side.IsPartial);
    }

    /// <summary>The part of an argument that lies in a function's domain, marked partial unless that is all of it.</summary>
    public static Interval Restricted(Interval a, double lower, double upper = double.PositiveInfinity) =>
        a.Intersect(new(lower, upper)).PartialIf(a.Lower < lower || a.Upper > upper);

    private static Interval Between(double whereLeast, double whereGreatest, Func<double, Interval> at)
    {
        if (double.IsNaN(whereLeast))
        {
            return Interval.Empty;
        }

        var least = at(whereLeast);
        var greatest = whereGreatest == whereLeast ? least : at(whereGreatest);
        return new(least.Lower, greatest.Upper, least.IsPartial | greatest.IsPartial);
    }
}
