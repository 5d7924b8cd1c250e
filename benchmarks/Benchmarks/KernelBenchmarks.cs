using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using LpService.Solver.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Benchmarks;

/// <summary>
/// Each hand-written kernel beside MathNet, on one thread, at the size of d = 100 and p = 4: 700 cuts of 300 coefficients.
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class KernelBenchmarks
{
    private const int Cuts = 700, Size = 300;

    private readonly Matrix<double> _cuts = Matrix<double>.Build.Random(Cuts, Size, seed: 1), _gram;
    private readonly Vector<double> _direction = Vector<double>.Build.Random(Size, seed: 2), _rates = Vector<double>.Build.Dense(Cuts);
    private readonly Vector<double> _result = Vector<double>.Build.Dense(Size);
    private readonly MathNet.Numerics.LinearAlgebra.Factorization.Cholesky<double> _cholesky;
    private readonly PaddedMatrix _rows = new(Cuts, Size), _panel = new(Householder.Depth, Size), _target = new(Size, Size), _vectors = new(
        2, Size);
    private readonly PaddedMatrix _root, _paddedGram = new(Size, Size);
    private readonly double[] _products = new double[PaddedMatrix.Padded(Cuts)];
    private readonly Householder _householder = Householder.For(Size);

    public KernelBenchmarks()
    {
        Control.UseSingleThread();
        _gram = _cuts.TransposeThisAndMultiply(_cuts);
        _cholesky = _gram.Cholesky();
        _root = _householder.Factor(_cuts.ToRowArrays());
        _direction.AsArray().CopyTo(_vectors[0]);
        Copy(_cuts, _rows);
        Copy(_gram, _paddedGram);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("A·v and Aᵀw")]
    public void MathNetProducts()
    {
        _cuts.Multiply(_direction, _rates);
        _cuts.TransposeThisAndMultiply(_rates, _result);
    }

    [Benchmark, BenchmarkCategory("A·v and Aᵀw")]
    public void Products()
    {
        Kernels.Best.Multiply(_rows, 0, Cuts, _vectors.PaddedRow(0), _products);
        Kernels.Best.Combine(_rows, 0, Cuts, _products, _vectors.PaddedRow(1));
    }

    [Benchmark(Baseline = true), BenchmarkCategory("AᵀA")]
    public Matrix<double> MathNetGram() => _cuts.TransposeThisAndMultiply(_cuts);

    [Benchmark, BenchmarkCategory("AᵀA")]
    public void Gram() => ByPanels(depth => Kernels.Best.AddGram(_target, 0, _target.Stride, _panel, 0, depth, 1));

    [Benchmark(Baseline = true), BenchmarkCategory("Cholesky")]
    public object MathNetCholesky() => _gram.Cholesky();

    [Benchmark, BenchmarkCategory("Cholesky")]
    public bool Cholesky()
    {
        for (var i = 0; i < Size; i++)
        {
            _paddedGram[i][i..].CopyTo(_target[i][i..]);
        }

        return TriangularKernels.Best.Cholesky(_target);
    }

    /// <summary>MathNet cannot update a factor, so this stands beside factoring again.</summary>
    [Benchmark, BenchmarkCategory("Cholesky")]
    public bool RankOneUpdate()
    {
        _vectors[0].CopyTo(_vectors[1]);
        return TriangularKernels.Best.Update(_root, _vectors.PaddedRow(1), subtract: false);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("QR")]
    public object MathNetQr() => _cuts.QR();

    [Benchmark, BenchmarkCategory("QR")]
    public void Qr() => ByPanels(depth => _householder.Absorb(_target, _panel, depth));

    [Benchmark(Baseline = true), BenchmarkCategory("Two triangular solves")]
    public void MathNetSolves() => _cholesky.Solve(_direction, _result);

    [Benchmark, BenchmarkCategory("Two triangular solves")]
    public void Solves()
    {
        _vectors[0].CopyTo(_vectors[1]);
        TriangularKernels.Best.SolveTransposed(_root, _vectors.PaddedRow(1));
        TriangularKernels.Best.Solve(_root, _vectors.PaddedRow(1));
    }

    private static void Copy(Matrix<double> source, PaddedMatrix destination)
    {
        foreach (var (i, j, value) in source.EnumerateIndexed())
        {
            destination[i, j] = value;
        }
    }

    private void ByPanels(Action<int> add)
    {
        _target.Clear();
        for (var first = 0; first < Cuts; first += Householder.Depth)
        {
            var depth = Math.Min(Householder.Depth, Cuts - first);
            for (var i = 0; i < depth; i++)
            {
                _rows[first + i].CopyTo(_panel[i]);
            }

            add(depth);
        }
    }
}
