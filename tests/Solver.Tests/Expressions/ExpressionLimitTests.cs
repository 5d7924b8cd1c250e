using static LpService.Solver.Tests.ExpressionSamples;

namespace LpService.Solver.Tests;

public class ExpressionLimitTests
{
    [Theory]
    [InlineData("(", ")")]
    [InlineData("[", "]")]
    [InlineData("sin(", ")")]
    [InlineData("x[", "]")]
    [InlineData("-", "")]
    [InlineData("not ", "")]
    [InlineData("x**", "")]
    [InlineData("", "[:]")]
    [InlineData("", ".T")]
    [InlineData("", "()")]
    [InlineData("x if 1 else ", "")]
    public void Deep_nesting_is_refused_on_a_small_stack(string before, string after)
    {
        var text = Repeat(before, 80_000) + "x" + Repeat(after, 80_000);

        Assert.Contains("nested more than 200 deep", Assert.IsType<ExpressionException>(OnSmallStack(() => Compile(text))).Reason);
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("0 + 1 * (", ")")]
    [InlineData("clip(", ", -5, 5)")]
    public void Nesting_up_to_the_limit_works_on_a_small_stack(string before, string after)
    {
        Assert.Null(OnSmallStack(() => Assert.Equal(X, Compile(Repeat(before, 199) + "(x)" + Repeat(after, 199)).At(X))));
        Refusal(Repeat(before, 200) + "(x)" + Repeat(after, 200));
    }

    [Fact]
    public void A_raised_nesting_limit_still_cannot_overflow_the_stack() =>
        Assert.Contains("too deeply", Refusal(Repeat("(", 500_000), new ExpressionLimits { MaxNesting = int.MaxValue }).Reason);

    [Fact]
    public void A_sum_of_200000_terms_is_evaluated() =>
        Assert.Null(OnSmallStack(() => Assert.Equal([-200_000, 200_000, 400_000], Compile("x" + Repeat("+x", 199_999)).At(X))));

    [Theory]
    [InlineData("ones(1e9)")]
    [InlineData("zeros(1e300)")]
    [InlineData("arange(0, 1, 1e-300)")]
    [InlineData("arange(inf)")]
    [InlineData("ones(9e8)")]
    [InlineData("ones((65536, 65536))")]
    [InlineData("ones((0, 1e9))")]
    [InlineData("outer(ones(1e5), ones(1e5))")]
    [InlineData("ones((1e5, 1)) + ones(1e5)")]
    [InlineData("ones((1000, 1000)) @ ones((1000, 1000))")]
    [InlineData("cumsum(cumsum(ones(2e8)))")]
    [InlineData("1e300 * ones(1e8) % 1e-300")]
    public void A_huge_value_is_refused_before_it_is_allocated(string value)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("limit", Refusal($"x + sum({value})").Reason);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Theory]
    [InlineData("for i in range(10 ** 9): x = x / 2\nx")]
    [InlineData("for i in range(500):\n  for j in range(500): pass\nx")]
    [InlineData("y = [1]\nfor v in y: y.append(v)\nx")]
    [InlineData("g = sin\nfor i in range(60): g = (lambda h: lambda v: h(h(v)))(g)\ng(x)")]
    [InlineData("list(x) * 10 ** 12")]
    public void Loops_and_calls_count_against_the_steps(string text) =>
        Assert.Equal(nameof(ExpressionLimits.MaxSteps), Refusal(text, new ExpressionLimits { MaxSteps = 20_000 }).Limit);

    [Theory]
    [InlineData("y = [x]\nfor i in range(99): y = [y, y]\narray(y)", nameof(ExpressionLimits.MaxValues), 4)]
    [InlineData("y = list(x)\nfor i in range(99): y = y + y\nx", nameof(ExpressionLimits.MaxSteps), 64)]
    [InlineData("from functools import partial\ng = abs\nfor i in range(10**5): g = partial(g)\ng(x)", "MaxNesting", 4)]
    public void Runaway_growth_is_refused_early(string text, string limit, int mostMegabytes)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(limit, Refusal(text).Limit);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, mostMegabytes << 20);
    }

    [Fact]
    public void The_unused_values_of_lstsq_count_against_no_limit() =>
        Assert.Equal(-1, Compile("c, res, rank, sv = lstsq(ones((5000, 1)), full(5000, x[0])); c + 0 * x").At(X)[0], 1e-9);

    [Fact]
    public void Heavy_constants_are_estimated_but_not_computed_when_compiling()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        var bytes = Expression.Compile(
            "a = arange(8000).reshape(-1, 2); K = exp(-sum((a[:, None] - a)**2, axis=2)); K[K < 0.1] = 0; 1 / (K.T @ (1 / (K @ x)))", 4000)
            .EstimatedBytes;

        Assert.InRange(bytes, 128_000_000, 260_000_000);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void A_parameter_does_not_count_towards_the_memory()
    {
        var parameters = new Dictionary<string, Parameter> { ["v"] = new double[1_500_000] };

        Assert.Equal([2], Expression.Compile("x + v @ v", 1, parameters, new ExpressionLimits { MaxValues = 2_000_000 }).At(2));
    }

    [Fact]
    public void Repeated_doubling_is_refused() =>
        Assert.Contains("limit", Refusal("y = b\n" + Repeat("y = concatenate((y, y))\n", 100) + "y[:3]").Reason);

    [Fact]
    public void A_long_calculation_reuses_its_memory()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        var image = Compile("y = x[0] * ones(1e5)\n" + Repeat("y = roll(y, 1) + 1\n", 100) + "y[:3]").At(X);

        Assert.Equal([99, 99, 99], image);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void Each_limit_is_a_setting()
    {
        Assert.Equal(X, Compile("(x + 0)", new ExpressionLimits { MaxLength = 7, MaxNesting = 1, MaxValues = 3 }).At(X));
        Assert.Contains("7 characters", Refusal("(x + 0)", new ExpressionLimits { MaxLength = 6 }).Reason);
        Assert.Contains("nested", Refusal("(x + 0)", new ExpressionLimits { MaxNesting = 0 }).Reason);
        Assert.Contains("limit of 2 values", Refusal("(x + 0)", new ExpressionLimits { MaxValues = 2 }).Reason);
    }

    [Fact]
    public void A_message_quotes_little_of_a_long_text() => Assert.InRange(Refusal(Repeat("a", 1_000_000)).Message.Length, 1, 300);

    private static Exception? OnSmallStack(Action action)
    {
        Exception? failure = null;
        var thread = new Thread(() => failure = Record.Exception(action), 256 << 10);
        thread.Start();
        thread.Join();
        return failure;
    }
}
