using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// Arithmetic rounded towards −∞ or +∞. .NET rounds only to nearest, so each operation recovers its own error (Knuth's TwoSum, or a fused
/// multiply-add), and steps to the neighbouring double if that went the wrong way. An exact result therefore stays exact.
/// </summary>
internal static class Directed
{
    /// <summary>The least normal double. It exceeds all that underflow can take from a sum of fewer than 2⁵² products.</summary>
    public const double Underflow = 2.2250738585072014e-308;

    // From about 2⁻⁹⁶⁰ up, the error of a product or the remainder of a quotient is itself a double.
    private const double SmallestWithExactError = 1e-289;

    /// <summary>a + b − sum exactly, where sum is a + b rounded. It is not finite if anything overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumError(double a, double b, double sum)
    {
        var fromB = sum - a;
        return (a - (sum - fromB)) + (b - fromB);
    }

    /// <summary>Whether a fused multiply-add gives the error of this product exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasExactError(double product) => Math.Abs(product) is >= SmallestWithExactError and <= double.MaxValue;

    /// <summary>∞ − ∞ gives −∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddDown(double a, double b)
    {
        var sum = a + b;
        var error = SumError(a, b, sum);
        return double.IsFinite(error) ? StepDown(sum, error < 0) : BelowExtremeSum(a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddUp(double a, double b) => 0 - AddDown(-a, -b);

    /// <summary>0·∞ gives 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyDown(double a, double b)
    {
        var product = a * b;
        if (HasExactError(product))
        {
            return StepDown(product, Math.FusedMultiplyAdd(a, b, -product) < 0);
        }

        return a == 0 || b == 0 ? 0 : BelowExtreme(product, a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyUp(double a, double b) => 0 - MultiplyDown(-a, b);

    /// <summary>The divisor is above 0. ∞/∞ gives −∞.</summary>
    public static double DivideDown(double a, double b)
    {
        var quotient = a / b;
        if (HasExactError(quotient) && HasExactError(a))
        {
            return StepDown(quotient, Math.FusedMultiplyAdd(-quotient, b, a) < 0);
        }

        return a == 0 ? 0 : BelowExtreme(quotient, a, b);
    }

    public static double DivideUp(double a, double b) => 0 - DivideDown(-a, b);

    public static double SqrtDown(double a)
    {
        var root = Math.Sqrt(a);
        var mayBeAbove = HasExactError(a) ? Math.FusedMultiplyAdd(-root, root, a) < 0 : a > 0 && double.IsFinite(a);
        return StepDown(root, mayBeAbove);
    }

    public static double SqrtUp(double a)
    {
        var root = Math.Sqrt(a);
        var mayBeBelow = HasExactError(a) ? Math.FusedMultiplyAdd(-root, root, a) > 0 : a > 0;
        return mayBeBelow ? Math.BitIncrement(root) : root;
    }

    /// <summary>
    /// In any order of summation, a rounded sum of n products is within this share of Σ|aᵢbᵢ| of the true one, apart from
    /// <see cref="Underflow"/>. It is twice the usual γₙ, which leaves room for rounding in the bound itself.
    /// </summary>
    public static double DotError(int terms) => (terms + 2.0) * Rounding.Epsilon;

    /// <summary>A bound on a sum of products that are not negative, from its rounded value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AboveSum(double rounded, int terms) => (rounded * (1 + DotError(terms + 2))) + (2 * Underflow);

    // Whether to step is as good as random, so this has no branch. The value is finite and not 0 if it steps.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double StepDown(double value, bool steps)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        return BitConverter.Int64BitsToDouble(bits - (((bits >> 63) | 1) * Unsafe.BitCast<bool, byte>(steps)));
    }

    private static double BelowExtremeSum(double a, double b)
    {
        var sum = a + b;
        if (double.IsNaN(sum))
        {
            return double.NegativeInfinity;
        }

        return double.IsFinite(a) && double.IsFinite(b) ? Math.BitDecrement(sum) : sum;
    }

    // A product or quotient of numbers that are not 0. With an infinite one it is exact; otherwise it is near overflow or underflow.
    private static double BelowExtreme(double rounded, double a, double b)
    {
        if (!double.IsFinite(a) || !double.IsFinite(b))
        {
            return double.IsNaN(rounded) ? double.NegativeInfinity : rounded;
        }

        return rounded == 0 && (a > 0) == (b > 0) ? 0 : Math.BitDecrement(rounded);
    }
}
