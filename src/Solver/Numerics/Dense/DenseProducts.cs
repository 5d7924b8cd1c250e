using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LpService.Solver.Numerics.Dense;

/// <summary>Products with a matrix that is stored row by row with no padding. Four rows at a time share each load of the vector.</summary>
internal static class DenseProducts
{
    // Below this width a plain loop is quicker than setting up vectors.
    private const int NarrowestVectorised = 8;

    /// <summary>result[i] = ⟨row i, v⟩.</summary>
    public static void Multiply(ReadOnlySpan<double> rows, ReadOnlySpan<double> v, Span<double> result)
    {
        if (v.Length >= NarrowestVectorised)
        {
            MultiplyWide(rows, v, result);
            return;
        }

        for (int i = 0, entry = 0; i < result.Length; i++)
        {
            var sum = 0.0;
            foreach (var factor in v)
            {
                sum += rows[entry++] * factor;
            }

            result[i] = sum;
        }
    }

    /// <summary>sum += Σ weights[i]·row i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, Span<double> sum)
    {
        var width = sum.Length;
        var whole = width - (width % Vector<double>.Count);
        ref var target = ref MemoryMarshal.GetReference(sum);
        var i = 0;
        for (; i + 4 <= weights.Length; i += 4)
        {
            var four = rows.Slice(i * width, 4 * width);
            ref var row = ref MemoryMarshal.GetReference(four);
            Vector<double> w0 = new(weights[i]), w1 = new(weights[i + 1]), w2 = new(weights[i + 2]), w3 = new(weights[i + 3]);
            for (nint j = 0; j < whole; j += Vector<double>.Count)
            {
                var part = Vector.MultiplyAddEstimate(Load(ref row, j), w0, Load(ref target, j));
                part = Vector.MultiplyAddEstimate(Load(ref row, j + width), w1, part);
                part = Vector.MultiplyAddEstimate(Load(ref row, j + (2 * width)), w2, part);
                Vector.MultiplyAddEstimate(Load(ref row, j + (3 * width)), w3, part).StoreUnsafe(ref target, (nuint)j);
            }

            for (var j = whole; j < width; j++)
            {
                sum[j] += (four[j] * w0[0]) + (four[j + width] * w1[0]) + (four[j + (2 * width)] * w2[0]) + (four[j + (3 * width)] * w3[0]);
            }
        }

        for (; i < weights.Length; i++)
        {
            AddScaled(weights[i], rows.Slice(i * width, width), sum);
        }
    }

    /// <summary>sum += weight·row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double weight, ReadOnlySpan<double> row, Span<double> sum)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(row);
        var target = MemoryMarshal.Cast<double, Vector<double>>(sum);
        for (var j = 0; j < target.Length; j++)
        {
            target[j] = Vector.MultiplyAddEstimate(source[j], new Vector<double>(weight), target[j]);
        }

        for (var j = target.Length * Vector<double>.Count; j < sum.Length; j++)
        {
            sum[j] += weight * row[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> even = default, odd = default;
        var j = 0;
        for (; j + 2 <= left.Length; j += 2)
        {
            even = Vector.MultiplyAddEstimate(left[j], right[j], even);
            odd = Vector.MultiplyAddEstimate(left[j + 1], right[j + 1], odd);
        }

        return Finish(even + odd, a, b, j * Vector<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyWide(ReadOnlySpan<double> rows, ReadOnlySpan<double> v, Span<double> result)
    {
        var width = v.Length;
        var whole = width - (width % Vector<double>.Count);
        ref var vector = ref MemoryMarshal.GetReference(v);
        var i = 0;
        for (; i + 4 <= result.Length; i += 4)
        {
            var four = rows.Slice(i * width, 4 * width);
            ref var row = ref MemoryMarshal.GetReference(four);
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint j = 0; j < whole; j += Vector<double>.Count)
            {
                var part = Load(ref vector, j);
                s0 = Vector.MultiplyAddEstimate(Load(ref row, j), part, s0);
                s1 = Vector.MultiplyAddEstimate(Load(ref row, j + width), part, s1);
                s2 = Vector.MultiplyAddEstimate(Load(ref row, j + (2 * width)), part, s2);
                s3 = Vector.MultiplyAddEstimate(Load(ref row, j + (3 * width)), part, s3);
            }

            result[i] = Finish(s0, v, four, whole);
            result[i + 1] = Finish(s1, v, four[width..], whole);
            result[i + 2] = Finish(s2, v, four[(2 * width)..], whole);
            result[i + 3] = Finish(s3, v, four[(3 * width)..], whole);
        }

        for (; i < result.Length; i++)
        {
            result[i] = Dot(v, rows.Slice(i * width, width));
        }
    }

    /// <summary>Adds up the lanes, and the products that no whole vector covered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Finish(Vector<double> lanes, ReadOnlySpan<double> a, ReadOnlySpan<double> b, int from)
    {
        var sum = Vector.Sum(lanes);
        for (var j = from; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ref double source, nint offset) => Vector.LoadUnsafe(ref source, (nuint)offset);
}
