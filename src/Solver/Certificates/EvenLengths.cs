using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LpService.Solver.Numerics;

namespace LpService.Solver.Certificates;

/// <summary>The norms of a vector for p = 2, 4, 6 and so on, all in one pass.</summary>
internal static class EvenLengths
{
    /// <summary>A coordinate below this share of the largest adds nothing to any of them, and its high powers would be subnormal.</summary>
    private const double Negligible = 1e-9;

    /// <summary>Writes ‖v‖ₚ for p = 2k + 2 at place k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(ReadOnlySpan<double> v, Span<double> lengths)
    {
        var largest = Vectors.Largest(v);
        if (!Scalars.IsPositive(largest))
        {
            lengths.Fill(largest);
            return;
        }

        var whole = MemoryMarshal.Cast<double, Vector<double>>(v);
        Span<double> rest = stackalloc double[Vector<double>.Count];
        v[(whole.Length * Vector<double>.Count)..].CopyTo(rest);
        Span<Vector<double>> sums = stackalloc Vector<double>[lengths.Length];
        for (var i = 0; i <= whole.Length; i++)
        {
            var ratio = Vector.Abs(i < whole.Length ? whole[i] : new Vector<double>(rest)) / largest;
            var square = Vector.ConditionalSelect(Vector.LessThan(ratio, new Vector<double>(Negligible)), default, ratio * ratio);
            var power = Vector<double>.One;
            foreach (ref var sum in sums)
            {
                power *= square;
                sum += power;
            }
        }

        for (var k = 0; k < lengths.Length; k++)
        {
            lengths[k] = largest * Math.Pow(Vector.Sum(sums[k]), 0.5 / (k + 1));
        }
    }
}
