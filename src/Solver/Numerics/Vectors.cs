using System.Numerics.Tensors;

namespace LpService.Solver;

/// <summary>Lengths of vectors, safe from overflow and underflow.</summary>
internal static class Vectors
{
    /// <summary>‖v‖∞, or NaN if v holds one.</summary>
    public static double Largest(ReadOnlySpan<double> v) => v.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(v));

    /// <summary>‖v‖₂.</summary>
    public static double Length(ReadOnlySpan<double> v)
    {
        var squares = TensorPrimitives.SumOfSquares(v);
        return squares is > 1e-280 and < 1e280 ? Math.Sqrt(squares) : ScaledLength(v, 2);
    }

    /// <summary>‖v‖ₚ for any p ≥ 1, infinity included.</summary>
    public static double Length(ReadOnlySpan<double> v, double p) => p switch
    {
        1 => TensorPrimitives.SumOfMagnitudes(v),
        2 => Length(v),
        double.PositiveInfinity => Largest(v),
        _ => ScaledLength(v, p),
    };

    /// <summary>xⁿ for n ≥ 0, by squaring.</summary>
    public static double Power(double x, int n)
    {
        var power = 1.0;
        for (; n > 0; n >>= 1, x *= x)
        {
            power *= (n & 1) == 1 ? x : 1;
        }

        return power;
    }

    // Scale before taking powers: the 32nd power of 5e-11 underflows.
    private static double ScaledLength(ReadOnlySpan<double> v, double p)
    {
        var largest = Largest(v);
        if (largest == 0 || !double.IsFinite(largest))
        {
            return largest;
        }

        var (sum, whole) = (0.0, double.IsInteger(p) && p <= 64);
        foreach (var entry in v)
        {
            var ratio = Math.Abs(entry) / largest;
            sum += whole ? Power(ratio, (int)p) : Math.Pow(ratio, p);
        }

        return largest * Math.Pow(sum, 1 / p);
    }
}
