using MathNet.Numerics;

namespace LpService.Solver.Numerics.Special;

/// <summary>The gamma function and its kin, with SciPy's values at poles and for negative arguments.</summary>
internal static class GammaFunctions
{
    private const int LargestFactorial = 170;

    // From here on, the first term that the series of ψ′ leaves out is below 10⁻¹⁶ of the sum.
    private const double SeriesStart = 20;

    /// <summary>Γ(a), which is exact for small whole numbers.</summary>
    public static double Gamma(double a) => a switch
    {
        > LargestFactorial + 2 => double.PositiveInfinity,
        _ when !double.IsInteger(a) => SpecialFunctions.Gamma(a),
        > 0 => SpecialFunctions.Factorial((int)a - 1),
        _ => double.PositiveInfinity,
    };

    /// <summary>log |Γ(a)|. Negative arguments go through the reflection Γ(a)·Γ(1 − a) = π / sin(πa).</summary>
    public static double LogGamma(double a) => a switch
    {
        1 or 2 => 0,
        _ when !double.IsFinite(a) => a,
        >= 0.5 => SpecialFunctions.GammaLn(a),
        _ => Math.Log(Math.PI) - Math.Log(Math.Abs(double.SinPi(a))) - SpecialFunctions.GammaLn(1 - a),
    };

    /// <summary>ψ(a), the derivative of log Γ.</summary>
    public static double Digamma(double a) => a switch
    {
        double.PositiveInfinity => a,
        > 0 => SpecialFunctions.DiGamma(a),
        0 => double.NegativeInfinity,
        _ when double.IsInteger(a) || !double.IsFinite(a) => double.NaN,
        _ => SpecialFunctions.DiGamma(1 - a) - (Math.PI * double.CosPi(a) / double.SinPi(a)),
    };

    /// <summary>ψ′(a), by the recurrence ψ′(a) = ψ′(a + 1) + 1/a² and then the asymptotic series in Bernoulli numbers.</summary>
    public static double Trigamma(double a)
    {
        if (a <= 0)
        {
            var reflection = Math.PI / double.SinPi(a);
            return (reflection * reflection) - Trigamma(1 - a);
        }

        var sum = 0.0;
        for (; a < SeriesStart; a++)
        {
            sum += 1 / (a * a);
        }

        var s = 1 / (a * a);
        var tail = (1.0 / 6) - (s * ((1.0 / 30) - (s * ((1.0 / 42) - (s * ((1.0 / 30) - (s * 5 / 66)))))));
        return sum + (1 / a) + (s / 2) + (s / a * tail);
    }
}
