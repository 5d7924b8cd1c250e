using System.Numerics;
using System.Numerics.Tensors;

namespace LpService.Solver.Numerics;

/// <summary>The vector operations that TensorPrimitives lacks. Lengths are safe from overflow and underflow.</summary>
internal static class Vectors
{
    /// <summary>‖v‖∞, or NaN if v holds one.</summary>
    public static double Largest(ReadOnlySpan<double> v) => v.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(v));

    /// <summary>The largest coordinate of either point.</summary>
    public static double Largest(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Math.Max(Largest(x), Largest(y));

    /// <summary>Σ |aᵢ·bᵢ|.</summary>
    public static double AbsoluteDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (sums, i) = (Vector<double>.Zero, 0);
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            sums += Vector.Abs(new Vector<double>(a[i..]) * new Vector<double>(b[i..]));
        }

        var sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += Math.Abs(a[i] * b[i]);
        }

        return sum;
    }

    /// <summary>(a, b) ← (c·a + s·b, c·b − s·a).</summary>
    public static void Rotate(Span<double> a, Span<double> b, double cosine, double sine)
    {
        var (i, width) = (0, Vector<double>.Count);
        for (; i + width <= a.Length; i += width)
        {
            Vector<double> first = new(a[i..]), second = new(b[i..]);
            ((cosine * first) + (sine * second)).CopyTo(a[i..]);
            ((cosine * second) - (sine * first)).CopyTo(b[i..]);
        }

        for (; i < a.Length; i++)
        {
            (a[i], b[i]) = ((cosine * a[i]) + (sine * b[i]), (cosine * b[i]) - (sine * a[i]));
        }
    }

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
