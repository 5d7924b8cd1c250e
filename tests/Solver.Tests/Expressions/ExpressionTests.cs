using static LpService.Solver.Tests.ExpressionSamples;

namespace LpService.Solver.Tests;

public class ExpressionTests
{
    [Theory]
    [InlineData("M @ x + b", 11, 22, 29)]
    [InlineData("-x^2", -1, -1, -4)]
    [InlineData("2 * [1, 2, 3] + [x[2], 0, 0]", 4, 4, 6)]
    [InlineData("y = x + 1; y = y * y  # squared\ny - x", 1, 3, 7)]
    [InlineData("max(x, 0, -2 * x)", 2, 1, 2)]
    [InlineData("min(x, 1)", -1, 1, 1)]
    [InlineData("relu(x)", 0, 1, 2)]
    [InlineData("softplus([-800, 800, 50])", 0, 800, 50)]
    [InlineData("sigmoid([-800, 0, 800])", 0, 0.5, 1)]
    [InlineData("concatenate((x[1:], 7))", 1, 2, 7)]
    [InlineData("sum = 3; e = 2; sum * e * x + np.sum(x)", -4, 8, 14)]
    [InlineData("lambda * x", -0.5, 0.5, 1)]
    [InlineData("2 * x.shape + x", 5, 7, 8)]
    [InlineData("0 < x < 2", 0, 1, 0)]
    public void The_language_goes_beyond_NumPy(string text, double first, double second, double third) =>
        Assert.Equal([first, second, third], Compile(text).At(X));

    [Theory]
    [InlineData("2 * x;")]
    [InlineData("x = 2 * x")]
    [InlineData("f(x) = 2 * x")]
    [InlineData("return 2 * x")]
    [InlineData("lambda x: 2 * x")]
    [InlineData("f = lambda v: 2 * v")]
    [InlineData("import numpy as np\nfrom scipy.special import erf\n\ndef f(x):\n    y = np.array(x)\n    return y + y\n")]
    [InlineData("math.sqrt(4) * numpy.asarray(x)")]
    [InlineData("p, q, r = x; 2 * p, 2 * q, 2 * r")]
    [InlineData("y = x\r\n\r\n\ty + y\r\n")]
    [InlineData("y = -x\n-y - y")]
    [InlineData("[2 * x[0],  # first\r\n 2 * x[1],\n 2 * x[2],\n]")]
    [InlineData("x +\n x")]
    [InlineData("x \\\r\n + x")]
    [InlineData("\uFEFFx\u00A0−\u202F(−x)\u200B")]
    [InlineData("20e−1 × x")]
    [InlineData("α = 4; β_1 = 2; α ÷ β_1 · x")]
    [InlineData("2 * x if x[0] < 0 and not x[1] ≥ 5 else x")]
    [InlineData("def f(x):\ny = x\nreturn y + x")]
    [InlineData("def f(x):\n    x + x")]
    [InlineData("b(x) = x * b[1] / 10")]
    [InlineData("g(x) = -x; 2 * g(g(x))")]
    [InlineData("@njit\ndef f(v, alpha, n: int = 8):\n    print(v)\n    return n * alpha * v\nstart = f(b, 1)\nprint(start)")]
    [InlineData("x * len(2 if alpha > 0 else x[1:])")]
    public void Text_pasted_from_elsewhere_works(string text) => Assert.Equal([-2, 2, 4], Compile(text).At(X));

    [Theory]
    [InlineData("norm([3e-200, 4e-200])", 5e-200)]
    [InlineData("norm([3e200, 4e200])", 5e200)]
    [InlineData("norm([5e-11, 0], 32)", 5e-11)]
    [InlineData("norm([1e-5, 2e-5], p=1000)", 2e-5)]
    [InlineData("logsumexp([0, -46.051701859880914])", 1e-20)]
    [InlineData("softplus(-46.051701859880914)", 1e-20)]
    [InlineData("sum(0.1 * ones(1e6))", 1e5)]
    public void Extreme_values_keep_their_digits(string text, double expected) =>
        Assert.Equal(1, Expression.Compile(text, 1).At(0)[0] / expected, 1e-14);

    [Theory]
    [InlineData("x / 2")]
    [InlineData("x[0] / 2")]
    [InlineData("[x / 2]")]
    [InlineData("1.5")]
    public void A_lone_number_serves_in_one_dimension(string text) => Assert.Equal([1.5], Expression.Compile(text, 1).At(3));

    [Fact]
    public void A_shaped_point_is_passed_row_by_row() =>
        Assert.Equal([1, 4, 2, 5, 3, 6], Expression.Compile("x.T", [2, 3]).At(1, 2, 3, 4, 5, 6));

    [Fact]
    public void An_index_that_leaves_its_axis_gives_NaN() =>
        Assert.Equal([3, double.NaN, 6], Compile("A[[0, 0, 1], (x * [1, 3, 1]).astype(int)]").At(X));

    [Fact]
    public void Features_may_have_any_length()
    {
        Assert.Equal([1, 2, 3, 6], Expression.CompileFeatures("[1, x[0], x[1], prod(x)]", 2).At(2, 3));
        Assert.Equal([5], Expression.CompileFeatures("sum(x)", 2).At(2, 3));
        Assert.Equal([1, 3, 9], Expression.CompileSeparableFeatures("[1, x, x^2]").At(3));
        Assert.Throws<ExpressionException>(() => Expression.CompileFeatures("outer(x, x)", 2));
        Assert.Throws<ExpressionException>(() => Expression.CompileFeatures("x[:0]", 2));
        Assert.Throws<ExpressionException>(() => Expression.CompileSeparableFeatures("x[0]"));
    }

    [Theory]
    [InlineData("1 + log(x) * 2", "'log(x)' at line 1, column 5 gives NaN")]
    [InlineData("y = x - 1\nz = b / y\ntanh(x) + z", "'b / y' at line 2, column 5 gives infinity")]
    [InlineData("where(x > 0, log(x), 1 / (x + 1))", "'1 / (x + 1)' at line 1, column 22 gives infinity")]
    [InlineData("exp(-1 / (x - x)) + sqrt(x)", "'sqrt(x)' at line 1, column 21 gives NaN")]
    [InlineData("concatenate((log(x)[1:], x[:0], sqrt(x)[0]))", "'sqrt(x)' at line 1, column 33 gives NaN")]
    [InlineData("M @ (x + 2 * log(0))", "'log(0)' at line 1, column 14 gives -infinity")]
    [InlineData("x + sum(1 / arange(1e6))", "'1 / arange(1e6)' at line 1, column 9 gives infinity")]
    [InlineData("where(x > 0, log(x), 0)", null)]
    public void A_non_finite_result_is_traced_to_its_cause(string text, string? expected) =>
        Assert.Equal(expected, Compile(text).ExplainNonFinite(X));

    [Fact]
    public void Large_constants_survive_the_reuse_of_arrays()
    {
        var expression = Compile("k = arange(1e6) + 1; y = k * x[0] + k; z = (y + 1) * 2; [y[-1], z[0], k[-1]]");

        Assert.Equal([2e6, 6, 1e6], expression.At(1, 0, 0));
        Assert.Null(expression.ExplainNonFinite(X));
        Assert.Equal([3e6, 8, 1e6], expression.At(2, 0, 0));
    }

    [Fact]
    public void Evaluation_does_not_allocate()
    {
        var expression = Compile(
            "K = outer(x, arange(20)); u = softmax(K, axis=0) @ roll(cumsum(exp(K[0])), 3); v = x @ K / 2\n"
            + "where(u > 0, clip(M @ tanh(u), -1, 1), [norm(v, 4), logsumexp(v), max(v) + mean(v)])");
        var image = expression.At(X);

        var before = GC.GetAllocatedBytesForCurrentThread();
        expression.Evaluate(X, image, CancellationToken.None);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void The_result_does_not_depend_on_where_arrays_lie_in_memory()
    {
        var x = Enumerable.Range(0, 301).Select(i => Math.Sin(i)).ToArray();

        var images = Enumerable.Range(0, 16)
            .Select(_ => Expression.Compile("outer(x, cos(x)) @ exp(x) + sum(x) * norm(x)", 301).At(x)).ToList();

        Assert.All(images, image => Assert.Equal(images[0], image));
    }

    [Fact]
    public void Threads_may_share_an_instance()
    {
        var expression = Compile("y = x + 1; M @ y - 1");

        Parallel.For(0, 50_000, i => Assert.Equal([2.0 * i, 3.0 * i, i], expression.At(i, 2 * i, 3 * i)));
    }

    [Fact]
    public void Evaluation_can_be_cancelled_and_tried_again()
    {
        var expression = Compile("x + sum(ones(1e6))");

        Assert.Throws<OperationCanceledException>(() => expression.Evaluate(X, new double[3], new CancellationToken(canceled: true)));
        Assert.Equal([999_999, 1_000_001, 1_000_002], expression.At(X));
    }

    [Fact]
    public void A_point_of_the_wrong_length_is_refused() => Assert.Throws<ArgumentOutOfRangeException>(() => Compile("x").At(1, 2));
}
