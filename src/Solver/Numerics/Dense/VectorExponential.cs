using System.Numerics;
using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Dense;

/// <summary>
/// exp(a) = 2ᵏ·exp(r), with a = k·ln 2 + r and |r| ≤ ln 2 / 2. Unlike Vector.Exp it inlines into its loop, and has no slow path
/// for arguments that underflow, which a kernel matrix is full of. Tests hold it to within 2 ulps of Math.Exp.
/// </summary>
internal static class VectorExponential
{
    // Beyond these the result is 0 or infinite.
    private const double Lowest = -746, Highest = 710;

    // ln 2 in two parts, the first so short that its product with k is exact.
    private const double Ln2High = 0.693145751953125, Ln2Low = 1.4286068203094173e-6;
    private const double InverseLn2 = 1.4426950408889634;

    // Adding 1.5·2⁵² rounds to a whole number, and leaves that number in the low bits.
    private const double Rounder = 1.5 * (1L << 52);
    private const int ExponentBias = 1023, FractionBits = 52;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Of(Vector<double> a)
    {
        a = Vector.ConditionalSelect(Vector.LessThan(a, All(Lowest)), All(Lowest), a);
        a = Vector.ConditionalSelect(Vector.GreaterThan(a, All(Highest)), All(Highest), a);
        var k = Vector.MultiplyAddEstimate(a, All(InverseLn2), All(Rounder)) - All(Rounder);
        var r = Vector.MultiplyAddEstimate(k, All(-Ln2Low), Vector.MultiplyAddEstimate(k, All(-Ln2High), a));

        // Taylor's series to r¹³, which leaves out less than 10⁻¹⁷. Its terms are paired, to shorten the chain of dependent steps.
        var square = r * r;
        var tail = Pair(r, 1.0 / 479_001_600, 1.0 / 6_227_020_800);
        tail = Vector.MultiplyAddEstimate(tail, square, Pair(r, 1.0 / 3_628_800, 1.0 / 39_916_800));
        tail = Vector.MultiplyAddEstimate(tail, square, Pair(r, 1.0 / 40_320, 1.0 / 362_880));
        tail = Vector.MultiplyAddEstimate(tail, square, Pair(r, 1.0 / 720, 1.0 / 5040));
        tail = Vector.MultiplyAddEstimate(tail, square, Pair(r, 1.0 / 24, 1.0 / 120));
        tail = Vector.MultiplyAddEstimate(tail, square, Pair(r, 1.0 / 2, 1.0 / 6));
        var series = Vector.MultiplyAddEstimate(tail, square, r) + Vector<double>.One;

        // 2ᵏ itself may not be a normal double, but its two halves are.
        var half = Vector.Floor(k * 0.5);
        return series * PowerOfTwo(half) * PowerOfTwo(k - half);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> All(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair(Vector<double> r, double constant, double slope) =>
        Vector.MultiplyAddEstimate(r, All(slope), All(constant));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<double> k) =>
        Vector.AsVectorDouble(Vector.AsVectorInt64(k + All(Rounder + ExponentBias)) << FractionBits);
}
