using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LpService.Solver.Numerics;

/// <summary>
/// Work on an upper triangular R with a positive diagonal and zeros below it. Every vector is padded to R's stride.
/// MathNet has no counterpart of the updates, and its factorisations cannot work in place.
/// </summary>
internal abstract class TriangularKernels
{
    public static TriangularKernels Best { get; } =
        WideLanes.IsSupported ? new TriangularKernels<WideLanes>() : new TriangularKernels<PortableLanes>();

    /// <summary>v ← R⁻¹v.</summary>
    public abstract void Solve(PaddedMatrix r, Span<double> v);

    /// <summary>v ← R⁻ᵀv.</summary>
    public abstract void SolveTransposed(PaddedMatrix r, Span<double> v);

    /// <summary>RᵀR ← RᵀR ± vvᵀ, by plane or hyperbolic rotations. Destroys v. False, with R spoilt, if a downdate is unsafe.</summary>
    public abstract bool Update(PaddedMatrix r, Span<double> v, bool subtract);

    /// <summary>Turns the upper triangle of a symmetric matrix into its R. False at a pivot that is not positive.</summary>
    public abstract bool Cholesky(PaddedMatrix r);
}

/// <inheritdoc/>
internal sealed class TriangularKernels<T> : TriangularKernels
    where T : struct, ILanes<T>
{
    private const double SafestDowndate = 1e-3;

    private static readonly Kernels<T> Products = new();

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

    public override bool Cholesky(PaddedMatrix r)
    {
        for (var from = 0; from < r.Columns; from += PaddedMatrix.Tile)
        {
            if (!FactorRows(r, from))
            {
                return false;
            }

            Products.AddGram(r, from + PaddedMatrix.Tile, r.Stride, r, from, PaddedMatrix.Tile, -1);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorRows(PaddedMatrix r, int from)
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
