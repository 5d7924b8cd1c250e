using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using LpService.Solver;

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
