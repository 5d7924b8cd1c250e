using static LpService.Solver.Tests.ExpressionSamples;

namespace LpService.Solver.Tests;

public class ExpressionErrorTests
{
    [Fact]
    public void The_message_holds_the_place_the_reason_and_the_hint() => Assert.Equal(
        "Line 2, column 7: Index 3 is out of range for 3 entries. Indices start at 0, so the last is 2.",
        Refusal("y = x\nb * y[3]").Message);

    [Theory]
    [InlineData("y = x\r\n\r\n\tq", 3, 2)]
    [InlineData("y = x\rq", 2, 1)]
    [InlineData("\uFEFFx + q", 1, 5)]
    [InlineData("# α\n[1,\n  2, q]", 3, 6)]
    public void Lines_and_columns_are_those_an_editor_shows(string text, int line, int column)
    {
        var error = Refusal(text);

        Assert.Equal((line, column), (error.Line, error.Column));
    }

    [Theory]
    [InlineData("x(1)", 1, "x[0]")]
    [InlineData("x[end]", 3, "x[-1]")]
    [InlineData("(y := 2) * x", 4, "statement of its own")]
    [InlineData("x >> 1", 3, "a // 2**n")]
    [InlineData("x[::2j]", 5, "Complex numbers")]
    [InlineData("mgrid[3]", 7, "mgrid[0:3")]
    [InlineData("pad(x, 3, 'reflect', reflect_type='odd')", 8, "Pad twice")]
    [InlineData("s = lstsq(eye(3), x)[3]; s[0] = 1; s", 26, ".copy()")]
    [InlineData("x1 + x2", 1, "start at 0")]
    [InlineData("M * x + b", 3, "matrix product is @")]
    [InlineData("A * x + [1, 2]", 7, "matrix product is @")]
    [InlineData("M %*% x", 3, "matrix product is @")]
    [InlineData("M' * x", 2, "M.T")]
    [InlineData("2x", 2, "2 * x")]
    [InlineData("2(x + 1)", 1, "Multiply with *")]
    [InlineData("x.*x", 2, "Write * without the dot")]
    [InlineData("x.^2", 2, "Write ^ without the dot")]
    [InlineData("x²", 2, "x^2")]
    [InlineData("x^{2}", 3, "Group with ( )")]
    [InlineData("|x|", 1, "abs(x)")]
    [InlineData("ln(x)", 1, "is log")]
    [InlineData("sqrtm(M) @ x", 1, "callback")]
    [InlineData("rowSums(M)", 1, "sum(M, axis=1)")]
    [InlineData("colMeans(M)", 1, "mean(M, axis=0)")]
    [InlineData("M[, 1]", 3, "M[:, j]")]
    [InlineData(@"\cos(x)", 1, "backslash")]
    [InlineData("torch.tanh(x)", 1, "prefix")]
    [InlineData("x <- x / 2", 3, "Assign with =")]
    [InlineData("c(1, 2, 3)", 1, "[1, 2]")]
    [InlineData("[1 2; 3 4]", 4, "[[1, 2], [3, 4]]")]
    [InlineData("[1, 2; 3, 4]", 6, "[[1, 2], [3, 4]]")]
    [InlineData("% halve", 1, "#")]
    [InlineData("@(x) x / 2", 1, "in terms of x")]
    [InlineData("function(x) x / 2", 1, "in terms of x")]
    [InlineData("def f(x, a): return a * x", 10, "parameters")]
    [InlineData("y = x / 2\n  - b", 3, "end of the earlier line")]
    [InlineData("y = x / 2\n+ b", 1, "end of the earlier line")]
    [InlineData("x / 2; b", 1, "Name it")]
    [InlineData("x > 0 & x < 1", 7, "(x > 0) & (x < 1)")]
    [InlineData("~x > 0", 1, "~(x > 0)")]
    [InlineData("(x > 0) && (x < 1)", 9, "single &")]
    [InlineData("np.max(x, 0)", 1, "maximum(a, b)")]
    [InlineData("concatenate(x[1:], 1)", 13, "concatenate((a, b))")]
    public void A_habit_from_another_language_gets_a_hint(string text, int column, string hint) => AssertHint(text, column, hint);

    [Theory]
    [InlineData("tahn(x)", 1, "'tanh'")]
    [InlineData("alpah * x", 1, "'alpha'")]
    [InlineData("m @ x", 1, "'M'")]
    [InlineData("q * x", 1, "as a parameter")]
    [InlineData("np.x", 1, "does not have it")]
    [InlineData("sin", 1, "sin(a)")]
    [InlineData("exp = 2; exp(x)", 10, "np.exp")]
    [InlineData("roll(x)", 1, "roll(a, shift")]
    [InlineData("log(x, 2)", 8, "log(a)")]
    [InlineData("", 1, "End with a formula")]
    [InlineData("x +", 4, "must follow '+'")]
    [InlineData("2 * (x + 1", 5, "Add ')'")]
    [InlineData("sin(x]", 6, "Write ')'")]
    [InlineData("x)", 2, "closes no bracket")]
    [InlineData("1e999 * x", 1, "inf")]
    [InlineData("x[1:]", 1, "dimension")]
    [InlineData("sum(x)", 1, "ones(3)")]
    [InlineData("x + [1, 2]", 3, "lengths must be equal")]
    [InlineData("A.T @ x", 5, ".T")]
    [InlineData("alpha @ x", 7, "with *")]
    [InlineData("[x, 1]", 5, "concatenate")]
    [InlineData("x[-4]", 3, "start at 0")]
    [InlineData("x[0, 1]", 6, "one index")]
    [InlineData("x[3 / 2]", 3, "//")]
    [InlineData("x[x[0]]", 3, "where")]
    [InlineData("x[x > 0]", 1, "where")]
    [InlineData("x[::0]", 5, "start:stop:step")]
    [InlineData("sum(M, axis=2)", 13, "Axis 0")]
    [InlineData("max(x[:0]) * x", 5, "stops before")]
    public void A_mistake_is_located_and_explained(string text, int column, string hint) => AssertHint(text, column, hint);

    [Theory]
    [InlineData("while x[0] > 0: x = x / 2\nx", 1, "client map")]
    [InlineData("x * 1j", 5, "Complex numbers")]
    [InlineData("x + np.random.rand(3)", 5, "Random numbers")]
    [InlineData("from random import gauss\nx + gauss(0, 1)", 5, "Random numbers")]
    [InlineData("from scipy.signal import convolve\nconvolve(x, x)", 1, "client map")]
    [InlineData("np.load('x.npy')", 1, "reads no files")]
    [InlineData("x.__class__", 3, "The attributes are")]
    [InlineData("def f(x): return f(x)", 18, "as a loop")]
    [InlineData("def f(x):\n  b[0] += 1\n  return x + b", 8, "change a copy")]
    [InlineData("k = arange(3); k += 0.5; k", 18, "astype(float)")]
    [InlineData("x.astype(np.float32)", 10, "float, int and bool")]
    [InlineData("if x > 0: x = -x\nx", 4, "any(...)")]
    [InlineData("y = x\nif x[0] > 0: y = x[1:]\ny", 1, "one shape")]
    [InlineData("y = b if x[0] > 0 else x\ny[0] = 1\nx + y", 3, ".copy()")]
    [InlineData("y = [0] * 3\ny[1] = 2\ny", 9, "np.full")]
    [InlineData("[v for v in x if v > 0]", 18, "Keep every item")]
    [InlineData("z = zip(x, x); list(z) + list(z)", 31, "list(...)")]
    [InlineData("x[:argmax(x)]", 4, "where")]
    [InlineData("norm(M, 3) * x", 6, "axis=")]
    [InlineData("import math\ndef f(x): return x * ((1 > 0) + (2 > 0))", 31, "int(a) + int(b)")]
    [InlineData("d = {}\nif x[0] > 0: d['a'] = 1\nx", 16, "before the if")]
    [InlineData("d = {'a': 1}\ndef f(x):\n  d['a'] += 1\n  return x", 10, "change a copy")]
    [InlineData("class Model:\n  beta = 1\ndef f(x): return x", 1, "namedtuple")]
    [InlineData("np.divide(x, b, where=b > 0)", 23, "out=")]
    [InlineData("stats.t.cdf(x, 3)", 9, "pdf, logpdf")]
    public void What_could_not_mean_what_it_does_in_NumPy_is_refused(string text, int column, string hint) =>
        AssertHint(text, column, hint);

    [Fact]
    public void A_raise_leaves_f_undefined_just_where_it_is_reached()
    {
        var expression = Compile("def check(t):\n  if t < 0: raise ValueError('low')\ndef f(x):\n  if x[1] > 0: check(x[0])\n  return x");

        Assert.Equal([1, 1, 2], expression.At(1, 1, 2));
        Assert.Equal([-1, -1, 2], expression.At(-1, -1, 2));
        Assert.All(expression.At(X), entry => Assert.Equal(double.NaN, entry));
        Assert.Contains("raise ValueError", expression.ExplainNonFinite(X));
        Assert.Contains("at every x", Refusal("def f(x):\n  if len(x) > 2: raise ValueError\n  return x").Reason);
    }

    [Theory]
    [InlineData("x[x > 0][2] + x")]
    [InlineData("x[x > 0][-3] + x")]
    public void An_item_that_a_mask_does_not_have_is_NaN(string text) => Assert.Equal(double.NaN, Compile(text).At(X)[0]);

    private static void AssertHint(string text, int column, string hint)
    {
        var error = Refusal(text);

        Assert.Contains(hint, error.Hint);
        Assert.Equal(column, error.Column);
    }
}
