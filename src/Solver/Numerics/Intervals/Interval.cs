using System.Globalization;
using System.Runtime.CompilerServices;
using static LpService.Solver.Numerics.Intervals.Directed;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// A closed interval of the extended reals, with outward-rounded arithmetic. The result of an operation holds its value at every choice
/// of arguments where it is defined, and is marked partial if it may be undefined at some: the decorations of IEEE 1788, cut down to one.
/// </summary>
/// <param name="Lower">NaN if it is empty.</param>
/// <param name="Upper">NaN if it is empty.</param>
/// <param name="IsPartial">Whether the quantity may be undefined. An empty one certainly is.</param>
internal readonly record struct Interval(double Lower, double Upper, bool IsPartial = false) : IEnclosure<Interval>
{
    public static Interval Empty => new(double.NaN, double.NaN, IsPartial: true);

    public static Interval Entire => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Any value or none.</summary>
    public static Interval Unknown => new(double.NegativeInfinity, double.PositiveInfinity, IsPartial: true);

    /// <summary>The double nearest to π is below it.</summary>
    public static Interval Pi => new(Math.PI, Math.BitIncrement(Math.PI));

    public bool IsEmpty => double.IsNaN(Lower);

    public bool IsBounded => double.IsFinite(Lower) && double.IsFinite(Upper);

    /// <summary>Whether the quantity is defined, and is this one number, which may be infinite.</summary>
    public bool IsPoint => Lower == Upper && !IsPartial;

    public bool IsZero => Lower == 0 && IsPoint;

    /// <summary>A number inside a bounded interval, near its middle.</summary>
    public double Middle => Math.Min(Math.Max((Lower / 2) + (Upper / 2), Lower), Upper);

    /// <summary>A bound on the distance from <see cref="Middle"/> to either end.</summary>
    public double Radius => (this - Middle).Magnitude;

    /// <summary>The width, rounded up.</summary>
    public double Width => AddUp(Upper, -Lower);

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    /// <summary>The least absolute value.</summary>
    public double Mignitude => Math.Max(0, Math.Max(Lower, -Upper));

    public static implicit operator Interval(double value) => new(value, value, double.IsNaN(value));

    public static Interval operator -(Interval a) => new(0 - a.Upper, 0 - a.Lower, a.IsPartial);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator +(Interval a, Interval b)
    {
        var sum = new Interval(AddDown(a.Lower, b.Lower), AddUp(a.Upper, b.Upper), a.IsPartial | b.IsPartial);
        return sum.IsBounded ? sum : Extended(sum, a, b, double.IsNaN(a.Lower + b.Upper) || double.IsNaN(a.Upper + b.Lower));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator -(Interval a, Interval b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Interval operator *(Interval a, Interval b)
    {
        double lower, upper;
        if (a.Lower >= 0)
        {
            lower = MultiplyDown(b.Lower >= 0 ? a.Lower : a.Upper, b.Lower);
            upper = MultiplyUp(b.Upper >= 0 ? a.Upper : a.Lower, b.Upper);
        }
        else if (a.Upper <= 0)
        {
            lower = MultiplyDown(b.Upper >= 0 ? a.Lower : a.Upper, b.Upper);
            upper = MultiplyUp(b.Lower >= 0 ? a.Upper : a.Lower, b.Lower);
        }
        else
        {
            lower = Math.Min(MultiplyDown(a.Lower, b.Upper), MultiplyDown(a.Upper, b.Lower));
            upper = Math.Max(MultiplyUp(a.Lower, b.Lower), MultiplyUp(a.Upper, b.Upper));
        }

        var product = new Interval(lower, upper, a.IsPartial | b.IsPartial);
        return a.IsBounded && b.IsBounded
            ? product
            : Extended(product, a, b, (a.Contains(0) && !b.IsBounded) || (b.Contains(0) && !a.IsBounded));
    }

    /// <summary>Division by 0 is undefined.</summary>
    public static Interval operator /(Interval a, Interval b)
    {
        if (b.Lower < 0 && b.Upper <= 0)
        {
            return -a / -b;
        }

        if (b.Lower > 0)
        {
            var lower = DivideDown(a.Lower, a.Lower >= 0 ? b.Upper : b.Lower);
            var upper = DivideUp(a.Upper, a.Upper >= 0 ? b.Lower : b.Upper);
            return Extended(new(lower, upper, a.IsPartial | b.IsPartial), a, b, !a.IsBounded && !b.IsBounded);
        }

        var reciprocal = b.Lower == 0 && b.Upper > 0 ? new Interval(DivideDown(1, b.Upper), double.PositiveInfinity) : Entire;
        return Extended(a * reciprocal, a, b, mayBeUndefined: true);
    }

    /// <summary>[−radius, radius].</summary>
    public static Interval Within(double radius) => new(-radius, radius);

    /// <summary>What is known of a function that has no better rule here, and is NaN if either argument is.</summary>
    public static Interval UnknownUnlessEmpty(Interval a, Interval b) => a.IsEmpty || b.IsEmpty ? Empty : Unknown;

    public static Interval Max(Interval a, Interval b) =>
        new(Math.Max(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper), a.IsPartial | b.IsPartial);

    public static Interval Min(Interval a, Interval b) =>
        new(Math.Min(a.Lower, b.Lower), Math.Min(a.Upper, b.Upper), a.IsPartial | b.IsPartial);

    public static Interval Hull(Interval a, Interval b) =>
        new(double.MinNumber(a.Lower, b.Lower), double.MaxNumber(a.Upper, b.Upper), a.IsPartial | b.IsPartial);

    static Interval IEnclosure<Interval>.Read(IntervalArray array, int entry) => array[entry];

    void IEnclosure<Interval>.Write(IntervalArray array, int entry) => array[entry] = this;

    public bool Contains(double value) => Lower <= value && value <= Upper;

    public bool Contains(Interval other) => Lower <= other.Lower && other.Upper <= Upper;

    public bool Meets(Interval other) => Lower <= other.Upper && other.Lower <= Upper;

    /// <summary>The common part, which is partial if this one is.</summary>
    public Interval Intersect(Interval other) =>
        Meets(other) ? new(Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper), IsPartial) : Empty;

    public Interval Abs() => new(Mignitude, Magnitude, IsPartial);

    public Interval Square() => IsEmpty ? this : new(MultiplyDown(Mignitude, Mignitude), MultiplyUp(Magnitude, Magnitude), IsPartial);

    public Interval PartialIf(bool condition) => new(Lower, Upper, IsPartial | condition);

    /// <summary>The double in a bounded interval that has the fewest binary digits: where an exact answer is likeliest to be.</summary>
    public double Simplest()
    {
        if (Contains(0))
        {
            return 0;
        }

        var least = BitConverter.DoubleToInt64Bits(Mignitude);
        var bits = BitConverter.DoubleToInt64Bits(Magnitude);
        while ((bits & (bits - 1)) >= least)
        {
            bits &= bits - 1;
        }

        return Math.CopySign(BitConverter.Int64BitsToDouble(bits), Upper);
    }

    /// <summary>The double in a bounded interval that has the fewest decimal digits, as one that is written in a formula may.</summary>
    public double ShortestDecimal()
    {
        const int MostDecimals = 15;
        for (var decimals = 0; decimals <= MostDecimals; decimals++)
        {
            var rounded = double.Parse(Middle.ToString($"E{decimals}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            if (Contains(rounded))
            {
                return rounded;
            }
        }

        return Middle;
    }

    // The result of an operation whose arguments may be empty or infinite.
    private static Interval Extended(Interval result, Interval a, Interval b, bool mayBeUndefined) =>
        a.IsEmpty || b.IsEmpty ? Empty : result.PartialIf(mayBeUndefined);
}
