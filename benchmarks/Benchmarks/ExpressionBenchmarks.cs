using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using LpService.Solver;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Problems.Derivatives;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Benchmarks;

/// <summary>
/// M·tanh(x) + b as an expression and by hand, at the size of the paper's example and as a dense map.
/// The target is a ratio of at most 3. The hand-written map is unrolled at d = 3 and vectorised at d = 100.
/// </summary>
[MemoryDiagnoser]
public class ExpressionBenchmarks
{
    private const string Text = "M @ tanh(x) + b";

    private double[][] _matrix = [];
    private double[] _offset = [], _x = [], _squashed = [], _image = [];
    private Dictionary<string, Parameter> _parameters = [];
    private Expression _expression = null!;

    [Params(3, 100)]
    public int Dimension { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var random = new Random(1);
        _matrix = [.. Enumerable.Range(0, Dimension).Select(_ => Draw())];
        (_offset, _x, _squashed, _image) = (Draw(), Draw(), new double[Dimension], new double[Dimension]);
        _parameters = new() { ["M"] = _matrix, ["b"] = _offset };
        _expression = Compile();

        ByHand();
        var expected = _image.ToArray();
        Evaluate();
        if (!(TensorPrimitives.Distance<double>(expected, _image) < 1e-12))
        {
            throw new InvalidOperationException("The two maps differ, so their times cannot be compared.");
        }

        double[] Draw() => [.. Enumerable.Range(0, Dimension).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    [Benchmark(Baseline = true)]
    public void ByHand()
    {
        if (Dimension == 3)
        {
            var (u, v, w) = (Math.Tanh(_x[0]), Math.Tanh(_x[1]), Math.Tanh(_x[2]));
            for (var i = 0; i < 3; i++)
            {
                _image[i] = (_matrix[i][0] * u) + (_matrix[i][1] * v) + (_matrix[i][2] * w) + _offset[i];
            }

            return;
        }

        for (var i = 0; i < _x.Length; i++)
        {
            _squashed[i] = Math.Tanh(_x[i]);
        }

        for (var i = 0; i < _x.Length; i++)
        {
            _image[i] = TensorPrimitives.Dot<double>(_matrix[i], _squashed) + _offset[i];
        }
    }

    [Benchmark]
    public void Evaluate() => _expression.Evaluate(_x, _image, CancellationToken.None);

    [Benchmark]
    public Expression Compile() => Expression.Compile(Text, Dimension, _parameters);
}

/// <summary>Four large formulas on one core: a first evaluation with its constants, a later one, a product and a Jacobian.</summary>
[MemoryDiagnoser]
public class LargeExpressionBenchmarks
{
    private readonly Random _random = new(1);
    private Func<Expression> _compile = null!;
    private Expression _expression = null!;
    private ILinearization _linearization = null!;
    private double[] _x = [], _image = [];

    [Params("bellman", "pagerank", "bratu", "sinkhorn")]
    public string Formula { get; set; } = "";

    [GlobalSetup]
    public void SetUp()
    {
        (string Text, int[] Shape, Dictionary<string, Parameter> Parameters) map = Formula switch
        {
            "bellman" => (
                "max((R + 0.99999 * (P @ x)).reshape(3, -1), axis=0)",
                [100_000],
                new() { ["R"] = Draw(300_000), ["P"] = Banded(300_000, 100_000, perRow: 2, reach: 3) }),
            "pagerank" => ("0.95 * (A @ x) + 0.05", [1_000_000], new() { ["A"] = Banded(1_000_000, 1_000_000, perRow: 5, reach: 20) }),
            "bratu" => ("u = pad(x, 1); (u[2:, 1:-1] + u[:-2, 1:-1] + u[1:-1, 2:] + u[1:-1, :-2]) / 4 + 1e-5 * exp(x)", [300, 300], []),
            _ => (
                "K = exp(-sum((a[:, None] - b)**2, axis=2) / 0.005); 1 / (K.T @ (1 / (K @ x)))",
                [4000],
                new() { ["a"] = Parameter.FromArray(Draw(8000), [4000, 2]), ["b"] = Parameter.FromArray(Draw(8000), [4000, 2]) }),
        };
        _compile = () => Expression.Compile(map.Text, map.Shape, map.Parameters);
        _expression = _compile();
        _x = Draw(_expression.OutputLength);
        _image = new double[_x.Length];
        _linearization = Linearization.Of(_expression, _x.Length)!;
        _linearization.MoveTo(_x, CancellationToken.None);
    }

    [Benchmark]
    public void CompileAndEvaluate() => _compile().Evaluate(_x, _image, CancellationToken.None);

    [Benchmark]
    public void Evaluate() => _expression.Evaluate(_x, _image, CancellationToken.None);

    [Benchmark]
    public void Multiply() => _linearization.Multiply(_x, _image, CancellationToken.None);

    [Benchmark]
    public int? Assemble() => _linearization.TryAssemble(new AssemblyBudget(20_000_000, 2e9), CancellationToken.None)?.Count;

    private double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => _random.NextDouble())];

    private Parameter Banded(int rows, int columns, int perRow, int reach)
    {
        int[] row = [.. Enumerable.Range(0, rows * perRow).Select(entry => entry / perRow)];
        int[] column = [.. row.Select(near => (near + columns + _random.Next(-reach, reach + 1)) % columns)];
        return Parameter.Sparse(rows, columns, row, column, Draw(row.Length));
    }
}

/// <summary>The evaluator's own dense kernels beside the libraries'.</summary>
[MemoryDiagnoser]
public class DenseExpressionKernelBenchmarks
{
    private Matrix<double> _matrix = null!;
    private Vector<double> _vector = null!, _product = null!;
    private double[] _rows = [], _result = [];
    private PivotedLu _factors = null!;

    [Params(5, 200)]
    public int Order { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        _matrix = Matrix<double>.Build.Random(Order, Order, seed: 1);
        _vector = _matrix.Row(0);
        _product = _matrix.Row(1);
        _rows = _matrix.ToRowMajorArray();
        _result = new double[Order];
        _factors = new PivotedLu(Order);
    }

    [Benchmark]
    public void Exp() => VectorKernel<VectorFunctions.Exp>.Run(_rows.AsSpan(0, Order), _rows.AsSpan(0, Order), _result);

    [Benchmark]
    public void ExpByTensorPrimitives() => TensorPrimitives.Exp<double>(_rows.AsSpan(0, Order), _result);

    [Benchmark]
    public void Factor() => _factors.Factor(_rows, CancellationToken.None);

    [Benchmark]
    public object FactorByMathNet() => _matrix.LU();

    [Benchmark]
    public void Multiply() => DenseProducts.Multiply(_rows, _rows.AsSpan(0, Order), _result);

    [Benchmark]
    public void MultiplyByMathNet() => _matrix.Multiply(_vector, _product);
}
