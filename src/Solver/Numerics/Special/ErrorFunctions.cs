using MathNet.Numerics;

namespace LpService.Solver.Numerics.Special;

/// <summary>The kin of erf that MathNet lacks, or defines outside their domain.</summary>
internal static class ErrorFunctions
{
    // Below this neither exp(a²) nor erfc(a) leaves the normal doubles. Above it, eight terms of the series reach full precision.
    private const double SeriesStart = 25;
    private const int SeriesTerms = 8;

    /// <summary>erfcx(a) = exp(a²)·erfc(a).</summary>
    public static double ScaledComplement(double a)
    {
        if (a < SeriesStart)
        {
            return Math.Exp(a * a) * SpecialFunctions.Erfc(a);
        }

        // a·√π·erfcx(a) ~ 1 − 1/(2a²) + 1·3/(2a²)² − …
        var series = 1.0;
        for (var k = SeriesTerms; k > 0; k--)
        {
            series = 1 - (((2 * k) - 1) * series / (2 * a * a));
        }

        return series / a / Math.Sqrt(Math.PI);
    }

    /// <summary>The logarithm of the standard normal distribution function, accurate in both tails.</summary>
    public static double LogNormalCdf(double a) => a > 0
        ? ElementaryFunctions.LogOnePlus(-SpecialFunctions.Erfc(a / Constants.Sqrt2) / 2)
        : Math.Log(ScaledComplement(-a / Constants.Sqrt2) / 2) - (a * a / 2);

    public static double Inverse(double a) => Math.Abs(a) <= 1 ? SpecialFunctions.ErfInv(a) : double.NaN;

    public static double InverseComplement(double a) => a is >= 0 and <= 2 ? SpecialFunctions.ErfcInv(a) : double.NaN;
}
