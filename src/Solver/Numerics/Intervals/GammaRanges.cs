using static LpService.Solver.Numerics.Intervals.Exponentials;
using static LpService.Solver.Numerics.Intervals.Monotone;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Ranges of Γ and its kin. Γ(a + 1) = a·Γ(a) takes the argument up to where Stirling's series is accurate, and for a positive argument
/// the remainder of each series is smaller than its first omitted term. Poles come out of the recurrence as divisions by 0.
/// </summary>
internal static class GammaRanges
{
    private const double SeriesStart = 10, MostNegative = -200, LargestFactorial = 170;

    /// <summary>log Γ is convex on the positive axis, with its least value, which is above this, between these two numbers.</summary>
    private const double BelowLeastLog = -0.1214862905358497, BeforeLeast = 1.46163214496836, AfterLeast = 1.46163214496837;

    /// <summary>B₂, B₄ and so on. The last one only bounds the remainder.</summary>
    private static readonly Interval[] Bernoulli =
    [
        (Interval)1 / 6, (Interval)(-1) / 30, (Interval)1 / 42, (Interval)(-1) / 30, (Interval)5 / 66, (Interval)(-691) / 2730,
        (Interval)7 / 6, Interval.Within(3617) / 510,
    ];

    private static readonly Interval HalfLogTwoPi = Log(2 * Interval.Pi) / 2;

    public static Interval Gamma(Interval a)
    {
        if (a.IsPoint && double.IsInteger(a.Lower) && a.Lower is >= 1 and <= LargestFactorial)
        {
            return a.Lower == 1 ? 1 : (a - 1) * Gamma(a - 1);
        }

        return a.Lower > 0 ? Exp(LogGamma(a)) : Recur(a, static a => Gamma(a + 1) / a);
    }

    /// <summary>log |Γ|.</summary>
    public static Interval LogGamma(Interval a)
    {
        if (!(a.Lower > 0))
        {
            return Recur(a, static a => LogGamma(a + 1) - Log(a.Abs()));
        }

        var ends = a.IsPoint ? LogGammaAt(a.Lower) : Interval.Hull(LogGammaAt(a.Lower), LogGammaAt(a.Upper));
        return new(a.Meets(new(BeforeLeast, AfterLeast)) ? BelowLeastLog : ends.Lower, ends.Upper, a.IsPartial);
    }

    /// <summary>ψ, the derivative of log Γ.</summary>
    public static Interval Digamma(Interval a) =>
        a.Lower > 0 ? Increasing(a, static x => DigammaNear(x)) : Recur(a, static a => Digamma(a + 1) - (1 / a));

    /// <summary>ψ′.</summary>
    public static Interval Trigamma(Interval a) =>
        a.Lower > 0 ? Decreasing(a, static x => TrigammaNear(x)) : Recur(a, static a => Trigamma(a + 1) + (1 / a.Square()));

    private static Interval Recur(Interval a, Func<Interval, Interval> fromNext) =>
        a.Lower >= MostNegative ? fromNext(a) : Interval.UnknownUnlessEmpty(a, a);

    // log Γ(z) ~ (z − ½)·log z − z + ½·log 2π + Σ B₂ₖ/(2k·(2k − 1)·z²ᵏ⁻¹)
    private static Interval LogGammaAt(double x)
    {
        if (x is 1 or 2 or double.PositiveInfinity)
        {
            return double.IsFinite(x) ? 0 : x;
        }

        Interval product = 1;
        var shift = 0;
        for (; x + shift < SeriesStart; shift++)
        {
            product *= (Interval)x + shift;
        }

        var z = (Interval)x + shift;
        return ((z - 0.5) * Log(z)) - z + HalfLogTwoPi + (z * Series(z, static k => 2 * k * ((2 * k) - 1))) - Log(product);
    }

    // ψ(z) ~ log z − 1/(2z) − Σ B₂ₖ/(2k·z²ᵏ)
    private static Interval DigammaNear(Interval z) =>
        z.Lower < SeriesStart ? DigammaNear(z + 1) - (1 / z) : Log(z) - (0.5 / z) - Series(z, static k => 2 * k);

    // ψ′(z) ~ (1 + 1/(2z) + Σ B₂ₖ/z²ᵏ)/z
    private static Interval TrigammaNear(Interval z) =>
        z.Lower < SeriesStart ? TrigammaNear(z + 1) + (1 / z).Square() : (1 + (0.5 / z) + Series(z, static _ => 1)) / z;

    // Σ B₂ₖ/(divisor(k)·z²ᵏ), by Horner's rule.
    private static Interval Series(Interval z, Func<int, int> divisor)
    {
        var inverseSquare = (1 / z).Square();
        Interval sum = 0;
        for (var k = Bernoulli.Length; k > 0; k--)
        {
            sum = (sum + (Bernoulli[k - 1] / divisor(k))) * inverseSquare;
        }

        return sum;
    }
}
