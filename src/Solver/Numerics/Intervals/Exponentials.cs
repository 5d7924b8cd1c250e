using static LpService.Solver.Numerics.Intervals.Monotone;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Ranges of exponentials, logarithms and hyperbolic functions. Each is exact where its value is 0, 1 or infinite, and keeps its sign,
/// since a fixed point on the edge of a domain is proved by such identities. As in NumPy, log 0 is −∞ and exp(−∞) is 0.
/// </summary>
internal static class Exponentials
{
    private const double LargestExactPowerOfTen = 22;

    public static Interval Exp(Interval a) => Increasing(a, static x => x switch
    {
        0 => 1,
        double.NegativeInfinity => 0,
        double.PositiveInfinity => x,
        < 0 => AroundLibrary(Math.Exp(x)).Intersect(new(0, 1)),
        _ => Interval.Max(AroundLibrary(Math.Exp(x)), 1),
    });

    /// <summary>Near 0, exp(x) − 1 = 2·sinh(x/2)·exp(x/2) does not cancel.</summary>
    public static Interval Expm1(Interval a) =>
        Increasing(a, static x => Math.Abs(x) < 1 ? 2 * Sinh((Interval)x / 2) * Exp((Interval)x / 2) : Exp(x) - 1);

    public static Interval Log(Interval a) => Increasing(Restricted(a, 0), static x => Logarithm(x, Math.Log(x)));

    public static Interval Log2(Interval a) =>
        Increasing(Restricted(a, 0), static x => double.IsPow2(x) ? Math.ILogB(x) : Logarithm(x, Math.Log2(x)));

    public static Interval Log10(Interval a) => Increasing(Restricted(a, 0), static x =>
    {
        var value = Math.Log10(x);
        var whole = Math.Round(value);
        return whole is >= 0 and <= LargestExactPowerOfTen && Powers.Power(10, whole) == x ? whole : Logarithm(x, value);
    });

    /// <summary>With 1 + x = s + e exactly and t = e/s, it is log s + log(1 + t), and t − t² ≤ log(1 + t) ≤ t.</summary>
    public static Interval Log1p(Interval a) => Increasing(Restricted(a, -1), static x =>
    {
        var sum = 1 + x;
        var error = Directed.SumError(1, x, sum);
        if (error == 0 || !double.IsFinite(error))
        {
            return Log((Interval)x + 1);
        }

        var t = (Interval)error / sum;
        return Log(sum) + Interval.Hull(t * (1 - t), t);
    });

    public static Interval LogAddExp(Interval a, Interval b) => Increasing(a, b, static (x, y) =>
        double.IsFinite(x) && double.IsFinite(y) ? Math.Max(x, y) + Log1p(Exp(-((Interval)x - y).Abs())) : Math.Max(x, y));

    /// <summary>1/(1 + exp(−a)).</summary>
    public static Interval Logistic(Interval a) => 1 / (1 + Exp(-a));

    public static Interval Sinh(Interval a) => Increasing(a, static x => Odd(x, Math.Sinh(x)));

    public static Interval Cosh(Interval a) => Increasing(a.Abs(), static x => x == 0 ? 1 : Interval.Max(Odd(x, Math.Cosh(x)), 1));

    public static Interval Tanh(Interval a) => Increasing(a, static x => Odd(x, Math.Tanh(x)).Intersect(Interval.Within(1)));

    public static Interval Arcsinh(Interval a) => Increasing(a, static x => Odd(x, Math.Asinh(x)));

    public static Interval Arccosh(Interval a) => Increasing(Restricted(a, 1), static x => Logarithm(x, Math.Acosh(x)));

    public static Interval Arctanh(Interval a) =>
        Increasing(Restricted(a, -1, 1), static x => Math.Abs(x) == 1 ? x * double.PositiveInfinity : Odd(x, Math.Atanh(x)));

    // A value that has the sign of x. The library's limit at infinity is exact.
    private static Interval Odd(double x, double value) => double.IsFinite(x) ? AroundLibrary(value, x) : value;

    // A value that has the sign of x − 1.
    private static Interval Logarithm(double x, double value) => x == 0 || double.IsInfinity(x) ? value : AroundLibrary(value, x - 1);
}
