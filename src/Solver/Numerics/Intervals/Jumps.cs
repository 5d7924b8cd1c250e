namespace LpService.Solver.Numerics.Intervals;

/// <summary>Ranges of the functions that jump. A jump is decided where the range is one number. A comparison with NaN is false.</summary>
internal static class Jumps
{
    public static Interval Less(Interval a, Interval b) => Truth(a, b, a.Upper < b.Lower, a.Lower < b.Upper);

    public static Interval LessOrEqual(Interval a, Interval b) => Truth(a, b, a.Upper <= b.Lower, a.Lower <= b.Upper);

    public static Interval Equal(Interval a, Interval b) => Truth(a, b, a.IsPoint && b.IsPoint && a.Lower == b.Lower, a.Meets(b));

    public static Interval IsNaN(Interval a) => a.IsEmpty ? 1 : new Interval(0, a.IsPartial ? 1 : 0, a.IsPartial);

    public static Interval Sign(Interval a) => a.IsEmpty ? a : new(Math.Sign(a.Lower), Math.Sign(a.Upper), a.IsPartial);

    public static Interval Floor(Interval a) => new(Math.Floor(a.Lower), Math.Floor(a.Upper), a.IsPartial);

    public static Interval Truncate(Interval a) => new(Math.Truncate(a.Lower), Math.Truncate(a.Upper), a.IsPartial);

    public static Interval Round(Interval a) => new(Math.Round(a.Lower), Math.Round(a.Upper), a.IsPartial);

    public static Interval FloorDivide(Interval a, Interval b) =>
        a.IsBounded && b.IsBounded ? Floor(a / b) : Interval.UnknownUnlessEmpty(a, b);

    /// <summary>a − b·⌊a/b⌋, which lies between 0 and b.</summary>
    public static Interval Remainder(Interval a, Interval b) =>
        FloorDivide(a, b) is { IsBounded: true } quotient ? RemainderAfter(quotient, a, b) : Interval.UnknownUnlessEmpty(a, b);

    /// <summary>It tells on which side of a whole number a lies, when that is less than an ulp away.</summary>
    public static Interval RefinedFloor(Compensated a)
    {
        var whole = Math.Round(a.Head);
        return Floor((a - whole).Rounded) + whole;
    }

    public static Interval RefinedTruncate(Compensated a) => a.Rounded switch
    {
        { Lower: >= 0 } => RefinedFloor(a),
        { Upper: <= 0 } => -RefinedFloor(-a),
        _ => Interval.Entire,
    };

    public static Interval RefinedRemainder(Compensated a, Compensated b) =>
        RefinedFloor(a / b) is { IsPoint: true } quotient ? (a - (quotient.Lower * b)).Rounded : Interval.Entire;

    /// <summary>The values of a remainder before and after its one jump.</summary>
    public static (Interval, Interval)? RemainderPieces(Interval a, Interval b) => FloorDivide(a, b) is { Width: 1 } quotient
        ? (RemainderAfter(quotient with { Upper = quotient.Lower }, a, b), RemainderAfter(quotient with { Lower = quotient.Upper }, a, b))
        : null;

    /// <summary>Two halves of a range of whole numbers, with the gap between them left out.</summary>
    public static (Interval, Interval)? WholePieces(Interval y) => y.Lower < y.Upper && y.Magnitude < int.MaxValue
        ? (y with { Upper = Math.Floor(y.Middle) }, y with { Lower = Math.Floor(y.Middle) + 1 })
        : null;

    private static Interval RemainderAfter(Interval quotient, Interval a, Interval b) =>
        (a - (quotient * b)).Intersect(Interval.Hull(0, b)).PartialIf(quotient.IsPartial);

    private static Interval Truth(Interval a, Interval b, bool always, bool sometimes)
    {
        var isPartial = a.IsPartial || b.IsPartial;
        return a.IsEmpty || b.IsEmpty ? 0 : new Interval(always && !isPartial ? 1 : 0, sometimes ? 1 : 0, isPartial);
    }
}
