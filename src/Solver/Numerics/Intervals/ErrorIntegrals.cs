using MathNet.Numerics;
using static LpService.Solver.Numerics.Intervals.Exponentials;
using static LpService.Solver.Numerics.Intervals.Monotone;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Ranges of erf and its kin. No library states a bound on their error, so they are summed here in interval arithmetic, with an
/// interval for the remainder. The number of terms affects only the width.
/// </summary>
internal static class ErrorIntegrals
{
    private const int SeriesTerms = 20;

    /// <summary>2/√π.</summary>
    public static Interval SlopeAtZero { get; } = 2 / Powers.Sqrt(Interval.Pi);

    public static Interval RootTwo { get; } = Powers.Sqrt(2);

    public static Interval Erf(Interval a) => Increasing(a, ErfAt);

    public static Interval Erfc(Interval a) => Decreasing(a, ErfcAt);

    /// <summary>exp(a²)·erfc(a).</summary>
    public static Interval Erfcx(Interval a) =>
        Decreasing(a, static x => x >= 1 ? ContinuedFraction(x) : Exp(((Interval)x).Square()) * ErfcAt(x));

    /// <summary>The logarithm of the standard normal distribution function.</summary>
    public static Interval LogNdtr(Interval a) => Increasing(a, static x =>
    {
        var z = Math.Abs(x) / RootTwo;
        return x > 0 ? Log1p(-Erfc(z) / 2) : Log(Erfcx(z) / 2) - z.Square();
    });

    public static Interval Erfinv(Interval a) => Increasing(Restricted(a, -1, 1), ErfinvAt);

    public static Interval Erfcinv(Interval a) => Decreasing(Restricted(a, 0, 2), ErfcinvAt);

    /// <summary>The derivative of erf.</summary>
    public static Interval Gaussian(Interval a) => SlopeAtZero * Exp(-a.Square());

    private static Interval ErfAt(double x) => x switch
    {
        < 0 => -ErfAt(-x),
        < 1 => Series(x),
        _ => 1 - ErfcAt(x),
    };

    private static Interval ErfcAt(double x) => x < 1 ? 1 - ErfAt(x) : Exp(-((Interval)x).Square()) * ContinuedFraction(x);

    // erf x = erf′(x)·x·(1 + 2x²/3·(1 + 2x²/5·(1 + …))). For x < 1, a bracket this deep lies between 1 and 2.
    private static Interval Series(double x)
    {
        var twiceSquare = 2 * ((Interval)x).Square();
        var bracket = new Interval(1, 2);
        for (var n = SeriesTerms; n > 0; n--)
        {
            bracket = 1 + (twiceSquare / ((2 * n) + 1) * bracket);
        }

        return Gaussian(x) * x * bracket;
    }

    // Laplace's √π·erfcx(x) = 1/(x + (1/2)/(x + (2/2)/(x + (3/2)/(x + …)))), in which every denominator is at least x.
    private static Interval ContinuedFraction(double x)
    {
        var denominator = new Interval(x, double.PositiveInfinity);
        for (var k = 12 + (int)(200 / (x * x)); k > 0; k--)
        {
            denominator = x + (k / 2.0 / denominator);
        }

        return SlopeAtZero / 2 / denominator;
    }

    // 1 − x is exact for x from 1/2 to 2.
    private static Interval ErfinvAt(double x) => x switch
    {
        0 => 0,
        < 0 => -ErfinvAt(-x),
        <= 0.5 => Bracket(ErfAt, x, SpecialFunctions.ErfInv(x)),
        _ => ErfcinvAt(1 - x),
    };

    private static Interval ErfcinvAt(double x) => x switch
    {
        0 => double.PositiveInfinity,
        < 0.5 => Bracket(static z => -ErfcAt(z), -x, SpecialFunctions.ErfcInv(x)),
        _ => ErfinvAt(1 - x),
    };

    // Widens a guess at a positive z with rising(z) = target, until the function is proved to be on either side of the target.
    private static Interval Bracket(Func<double, Interval> rising, double target, double guess)
    {
        var bracket = new Interval(0, double.PositiveInfinity);
        for (var step = (Rounding.Epsilon * guess) + double.Epsilon; step < 1 && (bracket.Lower == 0 || !bracket.IsBounded); step *= 4)
        {
            if (bracket.Lower == 0 && guess > step && rising(guess - step).Upper <= target)
            {
                bracket = bracket with { Lower = guess - step };
            }

            if (!bracket.IsBounded && rising(guess + step).Lower >= target)
            {
                bracket = bracket with { Upper = guess + step };
            }
        }

        return bracket;
    }
}
