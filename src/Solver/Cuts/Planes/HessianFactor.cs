using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>
/// A triangular R with RᵀR close to the Hessian of the cuts' and the barrier's logarithms. Building it costs n³, so between
/// builds it is kept close by rank-one updates at n² each. It only has to be close: steps use the exact gradient and an exact
/// line search.
/// </summary>
internal sealed class HessianFactor : IHalves
{
    private const int PanelDepth = Householder.Depth;
    private const int SketchSize = 32;

    /// <summary>A slack may drift by this factor before its row is updated in R.</summary>
    private const double Drift = 1.7;

    /// <summary>Below this pivot, relative to its column, Cholesky has about three digits left and QR takes over.</summary>
    private const double SmallestSafePivot = 5e-7;

    private readonly CutTable _cuts;
    private readonly IBarrier _barrier;
    private readonly SecondCore _cores;
    private readonly PaddedMatrix _root, _scratch, _sketch, _sketched;
    private readonly PaddedMatrix[] _panels;
    private readonly double[] _factoredSlacks, _columnSquares;
    private readonly Scatter _signs = new();
    private Householder? _householder;
    private int _factoredCount;
    private bool _isNeedle;

    public HessianFactor(CutTable cuts, IBarrier barrier, SecondCore cores)
    {
        (_cuts, _barrier, _cores) = (cuts, barrier, cores);
        var n = cuts.Rows.Columns;
        (_root, _scratch) = (new PaddedMatrix(n, n), new PaddedMatrix(1, n));
        (_sketch, _sketched) = (new PaddedMatrix(n, Math.Min(n, SketchSize)), new PaddedMatrix(cuts.Rows.Rows, Math.Min(n, SketchSize)));
        _panels = [new PaddedMatrix(PanelDepth, n), new PaddedMatrix(PanelDepth, n)];
        (_factoredSlacks, _columnSquares) = (new double[cuts.Rows.Rows], new double[n]);
    }

    private int Size => _root.Columns;

    /// <summary>v ← R⁻ᵀv, whose length is then that of v in the dual local norm. v is padded.</summary>
    public void Whiten(Span<double> v) => TriangularKernels.Best.SolveTransposed(_root, v);

    /// <summary>v ← R⁻¹v. v is padded.</summary>
    public void Unwhiten(Span<double> v) => TriangularKernels.Best.Solve(_root, v);

    public double Diagonal(int k) => _root[k, k];

    /// <summary>Factors the Hessian at the barrier's point. False if even QR finds it singular.</summary>
    /// <param name="distrustsCholesky">Whether to use QR whatever the pivots say: they can hide a needle.</param>
    public bool Build(bool distrustsCholesky = false)
    {
        _cuts.Slacks.CopyTo(_factoredSlacks);
        _factoredCount = _cuts.Count;
        if (!_isNeedle && !distrustsCholesky && BuildByCholesky() && SmallestPivot() > SmallestSafePivot)
        {
            return true;
        }

        BuildByReflections();
        var pivot = SmallestPivot();
        _isNeedle = pivot < 2 * SmallestSafePivot;
        return pivot > 0;
    }

    /// <summary>Takes in new cuts and slacks that have drifted. False, with R spoilt, if it must be built again.</summary>
    public bool Update(int mostRows)
    {
        var slacks = _cuts.Slacks;
        _factoredSlacks.AsSpan(_factoredCount, slacks.Length - _factoredCount).Fill(double.PositiveInfinity);
        _factoredCount = slacks.Length;
        for (var j = slacks.Length - 1; j >= 0; j--)
        {
            var ratio = slacks[j] / _factoredSlacks[j];
            if (ratio is > 1 / Drift and < Drift)
            {
                continue;
            }

            TensorPrimitives.Multiply(_cuts.Rows[j], Math.Sqrt(Math.Abs(1 - (ratio * ratio))) / slacks[j], _scratch[0]);
            _factoredSlacks[j] = slacks[j];
            if (--mostRows < 0 || !TriangularKernels.Best.Update(_root, _scratch.PaddedRow(0), subtract: ratio > 1))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Each cut's leverage ‖R⁻ᵀrow‖²/slack², up to a common factor: how much it shapes the region. Exact for small n, and
    /// estimated from random signs for large n, where the exact value would cost as much as a build.
    /// </summary>
    public void Leverages(Span<double> leverages)
    {
        for (var column = 0; column < _sketch.Columns; column++)
        {
            for (var k = 0; k < Size; k++)
            {
                _scratch[0, k] = Size <= SketchSize ? (k == column ? 1 : 0) : (_signs.Next() < 0.5 ? 1 : -1);
            }

            Unwhiten(_scratch.PaddedRow(0));
            for (var k = 0; k < Size; k++)
            {
                _sketch[k, column] = _scratch[0, k];
            }
        }

        _sketched.Clear();
        Kernels.Best.AddProduct(_sketched, _cuts.Rows, _cuts.Count, _sketch);
        for (var j = 0; j < _cuts.Count; j++)
        {
            leverages[j] = Vectors.Length(_sketched[j]) / _cuts.Slacks[j];
        }
    }

    // Each half adds every cut to its own rows of the Gram matrix. The upper rows are longer, so the first half has fewer.
    void IHalves.Run(int half)
    {
        var split = _cuts.IsLarge ? PaddedMatrix.Padded((int)(0.27 * Size)) : 0;
        var (from, to) = half == 0 ? (0, split) : (split, _root.Stride);
        for (var first = 0; first < _cuts.Count && from < to; first += PanelDepth)
        {
            Kernels.Best.AddGram(_root, from, to, _panels[half], 0, Pack(_panels[half], first, from), 1);
        }
    }

    private bool BuildByCholesky()
    {
        _root.Clear();
        SquareBands(_barrier.WriteRoot(_root));
        _cores.Run(this, _cuts.IsLarge);
        return TriangularKernels.Best.Cholesky(_root);
    }

    private void BuildByReflections()
    {
        _root.Clear();
        _barrier.WriteRoot(_root);
        for (var first = 0; first < _cuts.Count; first += PanelDepth)
        {
            (_householder ??= Householder.For(Size)).Absorb(_root, _panels[0], Pack(_panels[0], first, 0));
        }
    }

    // The upper triangle of RᵀR in place of a banded R. Entry (i, j) needs only rows up to i, so it goes from the bottom right.
    private void SquareBands(int bands)
    {
        for (var i = Size - 1; i >= 0; i--)
        {
            for (var j = Math.Min(i + bands, Size - 1); j >= i; j--)
            {
                var sum = 0.0;
                for (var k = Math.Max(0, j - bands); k <= i; k++)
                {
                    sum += _root[k, i] * _root[k, j];
                }

                _root[i, j] = sum;
            }
        }
    }

    private int Pack(PaddedMatrix panel, int first, int firstColumn)
    {
        var depth = Math.Min(PanelDepth, _cuts.Count - first);
        for (var i = 0; i < depth; i++)
        {
            TensorPrimitives.Multiply(_cuts.Rows[first + i][firstColumn..], 1 / _cuts.Slacks[first + i], panel[i][firstColumn..]);
        }

        return depth;
    }

    // The least Rₖₖ/‖column k‖: the sine of the angle between a column and those before it. NaN if R is not finite.
    private double SmallestPivot()
    {
        Array.Clear(_columnSquares);
        var smallest = 1.0;
        for (var k = 0; k < Size; k++)
        {
            var squares = _columnSquares.AsSpan(k);
            TensorPrimitives.MultiplyAdd(_root[k][k..], _root[k][k..], squares, squares);
            smallest = Math.Min(smallest, _root[k, k] / Math.Sqrt(_columnSquares[k]));
        }

        return smallest;
    }
}
