using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LpService.Solver.Numerics;

/// <summary>
/// The dense products that a cut spends its time in. Every vector is padded to the matrix's stride. They exist beside MathNet
/// because its managed routines allocate and do not vectorise; benchmarks/ measures the difference.
/// </summary>
internal abstract class Kernels
{
    public static Kernels Best { get; } = WideLanes.IsSupported ? new Kernels<WideLanes>() : new Kernels<PortableLanes>();

    /// <summary>
    /// result[i] = ⟨row i, v⟩ for the rows from one multiple of 4 up to the next multiple at or after <paramref name="to"/>.
    /// </summary>
    public abstract void Multiply(PaddedMatrix rows, int from, int to, Span<double> v, Span<double> result);

    /// <summary>result = Σ weights[i]·row i over the same rows as <see cref="Multiply"/>.</summary>
    public abstract void Combine(PaddedMatrix rows, int from, int to, ReadOnlySpan<double> weights, Span<double> result);

    /// <summary>
    /// Adds sign·PᵀP to the upper triangle of <paramref name="target"/> in rows [from, to), both multiples of the tile, where P is
    /// <paramref name="depth"/> rows of <paramref name="panel"/>. Entries below the diagonal, within a tile of it, are written too.
    /// </summary>
    public abstract void AddGram(PaddedMatrix target, int from, int to, PaddedMatrix panel, int firstRow, int depth, double sign);

    /// <summary>Adds A·B to the first <paramref name="count"/> rows of <paramref name="target"/>, rounded up to a multiple of 4.</summary>
    public abstract void AddProduct(PaddedMatrix target, PaddedMatrix a, int count, PaddedMatrix b);
}

/// <inheritdoc/>
internal sealed class Kernels<T> : Kernels
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(PaddedMatrix rows, int from, int to, Span<double> v, Span<double> result)
    {
        nint stride = rows.Stride;
        ref var vector = ref MemoryMarshal.GetReference(v[..rows.Stride]);
        for (var i = from; i < to; i += 4)
        {
            ref var row = ref rows[i, 0];
            T s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint j = 0; j < stride; j += T.Count)
            {
                var part = T.Load(ref vector, j);
                s0 = T.MultiplyAdd(T.Load(ref row, j), part, s0);
                s1 = T.MultiplyAdd(T.Load(ref row, j + stride), part, s1);
                s2 = T.MultiplyAdd(T.Load(ref row, j + (2 * stride)), part, s2);
                s3 = T.MultiplyAdd(T.Load(ref row, j + (3 * stride)), part, s3);
            }

            (result[i], result[i + 1], result[i + 2], result[i + 3]) = (s0.Sum(), s1.Sum(), s2.Sum(), s3.Sum());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Combine(PaddedMatrix rows, int from, int to, ReadOnlySpan<double> weights, Span<double> result)
    {
        nint stride = rows.Stride;
        result[..rows.Stride].Clear();
        ref var sum = ref MemoryMarshal.GetReference(result);

        // Backwards, so that it starts on the rows that Multiply left in the cache.
        for (var i = (to - 1) & ~3; i >= from; i -= 4)
        {
            ref var row = ref rows[i, 0];
            T w0 = T.All(weights[i]), w1 = T.All(weights[i + 1]), w2 = T.All(weights[i + 2]), w3 = T.All(weights[i + 3]);
            for (nint j = 0; j < stride; j += T.Count)
            {
                var part = T.MultiplyAdd(T.Load(ref row, j), w0, T.Load(ref sum, j));
                part = T.MultiplyAdd(T.Load(ref row, j + stride), w1, part);
                part = T.MultiplyAdd(T.Load(ref row, j + (2 * stride)), w2, part);
                T.MultiplyAdd(T.Load(ref row, j + (3 * stride)), w3, part).Store(ref sum, j);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddGram(PaddedMatrix target, int from, int to, PaddedMatrix panel, int firstRow, int depth, double sign)
    {
        var stride = target.Stride;
        for (var j = from; j < stride; j += 2 * T.Count)
        {
            for (var i = from; i < Math.Min(to, j + (2 * T.Count)); i += 4)
            {
                AddTile(ref target[i, j], ref panel[firstRow, i], 1, stride, ref panel[firstRow, j], stride, depth, sign);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddProduct(PaddedMatrix target, PaddedMatrix a, int count, PaddedMatrix b)
    {
        for (var i = 0; i < count; i += 4)
        {
            for (var j = 0; j < b.Stride; j += 2 * T.Count)
            {
                AddTile(ref target[i, j], ref a[i, 0], a.Stride, 1, ref b[0, j], b.Stride, a.Columns, 1);
            }
        }
    }

    // c[i, j] += sign·Σₖ a[i·across + k·down]·b[k, j], for 4 rows and 2 vectors of columns. The rows of c and b share a stride.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile(ref double c, ref double a, nint across, nint down, ref double b, nint stride, int depth, double sign)
    {
        T c00 = default, c01 = default, c10 = default, c11 = default, c20 = default, c21 = default, c30 = default, c31 = default;
        for (nint k = 0, atA = 0, atB = 0; k < depth; k++, atA += down, atB += stride)
        {
            T left = T.Load(ref b, atB), right = T.Load(ref b, atB + T.Count);
            ref var column = ref Unsafe.Add(ref a, atA);
            var factor = T.All(column);
            (c00, c01) = (T.MultiplyAdd(factor, left, c00), T.MultiplyAdd(factor, right, c01));
            factor = T.All(Unsafe.Add(ref column, across));
            (c10, c11) = (T.MultiplyAdd(factor, left, c10), T.MultiplyAdd(factor, right, c11));
            factor = T.All(Unsafe.Add(ref column, 2 * across));
            (c20, c21) = (T.MultiplyAdd(factor, left, c20), T.MultiplyAdd(factor, right, c21));
            factor = T.All(Unsafe.Add(ref column, 3 * across));
            (c30, c31) = (T.MultiplyAdd(factor, left, c30), T.MultiplyAdd(factor, right, c31));
        }

        var scale = T.All(sign);
        AddPair(ref c, 0, scale, c00, c01);
        AddPair(ref c, stride, scale, c10, c11);
        AddPair(ref c, 2 * stride, scale, c20, c21);
        AddPair(ref c, 3 * stride, scale, c30, c31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair(ref double c, nint at, T scale, T left, T right)
    {
        T.MultiplyAdd(scale, left, T.Load(ref c, at)).Store(ref c, at);
        T.MultiplyAdd(scale, right, T.Load(ref c, at + T.Count)).Store(ref c, at + T.Count);
    }
}
