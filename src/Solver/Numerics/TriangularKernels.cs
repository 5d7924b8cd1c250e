using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LpService.Solver;

/// <summary>
/// Work on an upper triangular R with a positive diagonal and zeros below it. Every vector is padded to R's stride.
/// MathNet has no counterpart of the updates, and its factorisations cannot work in place.
/// </summary>
internal abstract class TriangularKernels
{
    public static TriangularKernels Best { get; } =
        WideLanes.IsSupported ? new TriangularKernels<WideLanes>() : new TriangularKernels<PortableLanes>();

    /// <summary>The R of the QR factorisation of these rows.</summary>
    public PaddedMatrix Factor(IEnumerable<double[]> rows, int columns)
    {
        const int Depth = 32;
        var (root, panel, scratch) = (new PaddedMatrix(columns, columns), new PaddedMatrix(Depth, columns), new double[Depth]);
        foreach (var chunk in rows.Chunk(Depth))
        {
            for (var i = 0; i < chunk.Length; i++)
            {
                chunk[i].CopyTo(panel[i]);
            }

            Absorb(root, panel, chunk.Length, scratch);
        }

        return root;
    }

    /// <summary>v ← R⁻¹v.</summary>
    public abstract void Solve(PaddedMatrix r, Span<double> v);

    /// <summary>v ← R⁻ᵀv.</summary>
    public abstract void SolveTransposed(PaddedMatrix r, Span<double> v);

    /// <summary>RᵀR ← RᵀR ± vvᵀ, by plane or hyperbolic rotations. Destroys v. False, with R spoilt, if a downdate is unsafe.</summary>
    public abstract bool Update(PaddedMatrix r, Span<double> v, bool subtract);

    /// <summary>RᵀR ← RᵀR + PᵀP by Householder reflections: the QR factorisation of R over P. Destroys the panel.</summary>
    public abstract void Absorb(PaddedMatrix r, PaddedMatrix panel, int depth, Span<double> scratch);

    /// <summary>Turns one tile of rows of a symmetric matrix into rows of its Cholesky factor. False at a pivot that is not positive.</summary>
    public abstract bool FactorRows(PaddedMatrix r, int from);
}

/// <inheritdoc/>
internal sealed class TriangularKernels<T> : TriangularKernels
    where T : struct, ILanes<T>
{
    private const double SafestDowndate = 1e-3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve(PaddedMatrix r, Span<double> v)
    {
        ref var vector = ref MemoryMarshal.GetReference(v[..r.Stride]);
        for (var k = r.Columns - 1; k >= 0; k--)
        {
            // The few entries beside the diagonal were only just stored, and a vector load would wait for them.
            ref var row = ref r[k, 0];
            var near = Floor(k) + T.Count;
            T far = default;
            for (nint j = r.Stride - T.Count; j >= near; j -= T.Count)
            {
                far = T.MultiplyAdd(T.Load(ref row, j), T.Load(ref vector, j), far);
            }

            var rest = v[k] - far.Sum();
            for (var j = near - 1; j > k; j--)
            {
                rest -= Unsafe.Add(ref row, j) * v[j];
            }

            v[k] = rest / Unsafe.Add(ref row, k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SolveTransposed(PaddedMatrix r, Span<double> v)
    {
        ref var vector = ref MemoryMarshal.GetReference(v[..r.Stride]);
        for (var k = 0; k < r.Columns; k++)
        {
            ref var row = ref r[k, 0];
            var near = Floor(k) + T.Count;
            var solved = v[k] /= Unsafe.Add(ref row, k);
            for (var j = k + 1; j < near; j++)
            {
                v[j] -= solved * Unsafe.Add(ref row, j);
            }

            AddScaled(ref vector, -solved, ref row, near, r.Stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Update(PaddedMatrix r, Span<double> v, bool subtract)
    {
        ref var vector = ref MemoryMarshal.GetReference(v[..r.Stride]);
        var sign = subtract ? -1.0 : 1.0;
        for (var k = 0; k < r.Columns; k++)
        {
            ref var row = ref r[k, 0];
            var tangent = v[k] / Unsafe.Add(ref row, k);
            var secantSquared = 1 + (sign * tangent * tangent);
            if (secantSquared is not (> SafestDowndate and < double.PositiveInfinity))
            {
                return false;
            }

            var cosine = 1 / Math.Sqrt(secantSquared);
            T keep = T.All(cosine), take = T.All(sign * tangent * cosine), give = T.All(-tangent * cosine);
            for (nint j = Floor(k); j < r.Stride; j += T.Count)
            {
                T above = T.Load(ref row, j), below = T.Load(ref vector, j);
                T.MultiplyAdd(take, below, keep * above).Store(ref row, j);
                T.MultiplyAdd(give, above, keep * below).Store(ref vector, j);
            }

            v[k] = 0;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Absorb(PaddedMatrix r, PaddedMatrix panel, int depth, Span<double> scratch)
    {
        var column = scratch[..depth];
        for (var k = 0; k < r.Columns; k++)
        {
            var squares = 0.0;
            for (var i = 0; i < depth; i++)
            {
                column[i] = panel[i, k];
                squares += column[i] * column[i];
            }

            if (squares > 0)
            {
                Reflect(r, k, panel, column, Math.Sqrt((r[k, k] * r[k, k]) + squares));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool FactorRows(PaddedMatrix r, int from)
    {
        var to = Math.Min(from + PaddedMatrix.Tile, r.Columns);
        for (var k = from; k < to; k++)
        {
            ref var row = ref r[k, 0];
            for (var i = from; i < k; i++)
            {
                AddScaled(ref row, -r[i, k], ref r[i, 0], Floor(k), r.Stride);
            }

            if (r[k, k] is not (> 0 and < double.PositiveInfinity))
            {
                return false;
            }

            var scale = T.All(1 / Math.Sqrt(r[k, k]));
            for (nint j = Floor(k); j < r.Stride; j += T.Count)
            {
                (scale * T.Load(ref row, j)).Store(ref row, j);
            }

            r.PaddedRow(k)[from..k].Clear();
        }

        return true;
    }

    // The reflector is (diagonal + length, column). Row k is negated afterwards to keep the diagonal positive.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reflect(PaddedMatrix r, int k, PaddedMatrix panel, ReadOnlySpan<double> column, double length)
    {
        ref var row = ref r[k, 0];
        ref var top = ref panel[0, 0];
        nint stride = r.Stride;
        var head = r[k, k] + length;
        T lead = T.All(head), shrink = T.All(1 / (length * head)), minus = T.All(-1);
        for (nint j = k & -(2 * T.Count); j < stride; j += 2 * T.Count)
        {
            T left = lead * T.Load(ref row, j), right = lead * T.Load(ref row, j + T.Count);
            for (var i = 0; i < column.Length; i++)
            {
                left = T.MultiplyAdd(T.All(column[i]), T.Load(ref top, (i * stride) + j), left);
                right = T.MultiplyAdd(T.All(column[i]), T.Load(ref top, (i * stride) + j + T.Count), right);
            }

            (left, right) = (left * shrink, right * shrink);
            T.MultiplyAdd(lead, left, minus * T.Load(ref row, j)).Store(ref row, j);
            T.MultiplyAdd(lead, right, minus * T.Load(ref row, j + T.Count)).Store(ref row, j + T.Count);
            for (var i = 0; i < column.Length; i++)
            {
                var at = (i * stride) + j;
                T.MultiplyAdd(T.All(-column[i]), left, T.Load(ref top, at)).Store(ref top, at);
                T.MultiplyAdd(T.All(-column[i]), right, T.Load(ref top, at + T.Count)).Store(ref top, at + T.Count);
            }
        }

        for (var i = 0; i < column.Length; i++)
        {
            panel[i, k] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Floor(int index) => index & -T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ref double target, double scale, ref double source, nint from, nint to)
    {
        var factor = T.All(scale);
        for (var j = from; j < to; j += T.Count)
        {
            T.MultiplyAdd(factor, T.Load(ref source, j), T.Load(ref target, j)).Store(ref target, j);
        }
    }
}
