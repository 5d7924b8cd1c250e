using static LpService.Solver.Numerics.Intervals.Monotone;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>Ranges of powers and roots. As in NumPy, 0⁰ is 1, and 0 to a negative power is +∞.</summary>
internal static class Powers
{
    /// <summary>Up to here, repeated squaring is about as tight as the library's allowance, and it is exact when it can be.</summary>
    private const int LargestBySquaring = 64;

    public static Interval Sqrt(Interval a)
    {
        var inside = Restricted(a, 0);
        return inside.IsEmpty ? inside : new(Directed.SqrtDown(inside.Lower), Directed.SqrtUp(inside.Upper), inside.IsPartial);
    }

    public static Interval Cbrt(Interval a) => Increasing(a, static x =>
    {
        var root = Math.Cbrt(x);
        return Power(root, 3) == x ? root : AroundLibrary(root, x);
    });

    /// <summary>NumPy makes it ∞ if either argument is, even beside NaN.</summary>
    public static Interval Hypot(Interval a, Interval b)
    {
        var range = Increasing(a.Abs(), b.Abs(), HypotAt);
        return double.IsInfinity(a.Magnitude) || double.IsInfinity(b.Magnitude) ? Interval.Hull(range, double.PositiveInfinity) : range;
    }

    public static Interval Power(Interval a, Interval b)
    {
        // NumPy makes NaN⁰ and 1^NaN both 1.
        if ((a.IsPartial && b.Contains(0)) || (b.IsPartial && a.Contains(1)))
        {
            return Interval.Unknown;
        }

        if (!(a.Lower < 0))
        {
            return AtCorners(a, b, OfPositive);
        }

        if (b.IsPoint && double.IsInteger(b.Lower))
        {
            return b.Lower < 0 ? NegativePower(a, b) : WholePower(a, b.Lower);
        }

        // A negative base has a value wherever the exponent is whole.
        var mayBeWhole = Math.Floor(b.Upper) >= b.Lower;
        return mayBeWhole || double.IsInfinity(a.Lower) ? Interval.Unknown : AtCorners(Restricted(a, 0), b, OfPositive);
    }

    /// <summary>The values of an odd negative power below its pole, and from there on.</summary>
    public static (Interval, Interval)? PowerPieces(Interval a, Interval b) =>
        a.Lower < 0 && a.Upper >= 0 && b.IsPoint && b.Lower < 0 && double.IsOddInteger(b.Lower)
            ? (1 / Power(a with { Upper = 0 }, -b), Power(a with { Lower = 0 }, b))
            : null;

    private static Interval HypotAt(double x, double y)
    {
        var larger = Math.Max(x, y);
        return larger == 0 || double.IsInfinity(larger) ? larger : larger * Sqrt(1 + ((Interval)Math.Min(x, y) / larger).Square());
    }

    // An odd power falls to −∞ as the base rises to 0, and yet is +∞ there.
    private static Interval NegativePower(Interval a, Interval b)
    {
        var range = 1 / Power(a, -b);
        return a.Contains(0) ? Interval.Hull(range, double.PositiveInfinity) : range;
    }

    private static Interval WholePower(Interval a, double n) => double.IsEvenInteger(n)
        ? Increasing(a.Abs(), x => OfPositive(x, n))
        : Increasing(a, x => x < 0 ? -OfPositive(-x, n) : OfPositive(x, n));

    private static Interval OfPositive(double x, double y)
    {
        if (x is 0 or 1 || y == 0 || double.IsInfinity(x) || double.IsInfinity(y))
        {
            return x == 1 ? 1 : Math.Pow(Math.Abs(x), y);
        }

        if (double.IsInteger(y) && Math.Abs(y) <= LargestBySquaring)
        {
            return BySquaring(y < 0 ? 1 / (Interval)x : x, (int)Math.Abs(y));
        }

        return y == 0.5 ? Sqrt(x) : AroundLibrary(Math.Pow(x, y), 1);
    }

    private static Interval BySquaring(Interval x, int n)
    {
        if (n == 1)
        {
            return x;
        }

        var even = BySquaring(x, n / 2).Square();
        return n % 2 == 0 ? even : even * x;
    }
}
