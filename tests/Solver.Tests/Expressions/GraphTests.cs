using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics;
using static LpService.Solver.Tests.ExpressionSamples;

namespace LpService.Solver.Tests;

public class GraphTests
{
    [Theory]
    [InlineData("x * (2 ** 3 - 7 // 2 + 6 / 3)", 7.0)]
    [InlineData("x * -abs(alpha)", -0.25)]
    [InlineData("x * (0.1 + 0.2)", null)]
    [InlineData("x * (1e16 + 1 - 1e16)", null)]
    [InlineData("x * (1 / 3)", null)]
    [InlineData("x * 2 ** -2000", null)]
    [InlineData("x * sqrt(4)", null)]
    public void A_constant_becomes_a_literal_only_if_nothing_was_rounded(string text, double? literal) =>
        Assert.Equal(literal, Compile(text).Graph.Result.Inputs[1].Number);

    [Theory]
    [InlineData("x if 0.1 + 0.2 > 0.3 else -x", 1)]
    [InlineData("x * x[int(0.1 * 20)]", 2)]
    [InlineData("x * sum(arange(0, 1, 0.3))", 4)]
    [InlineData("x * sum(x[sin(b) > 0][:1])", 0, 1, 0)]
    public void A_choice_made_by_a_rounded_constant_is_recorded(string text, params int[] values) =>
        Assert.Equal(values.Select(value => (double)value), Assert.Single(Compile(text).Graph.Decisions).Values);

    [Fact]
    public void An_index_array_that_rounding_has_moved_gives_no_false_proof()
    {
        // The index is 0 as computed, but −1 in exact arithmetic, where the fixed point is 10.
        const string Text = "M = arange(6.).reshape(2, 3); i = floor([0.1 * 3 - 0.30000000000000004]).astype(int); x / 2 + M[1, i]";

        var result = FixedPoint.Solve(Formulas.On(Text, Domain.Box(1, 0, 99)));

        Assert.Equal(6, result.Point![0], 1e-9);
        Assert.Null(result.Enclosure);
    }

    [Fact]
    public void Integer_arithmetic_needs_no_decision() =>
        Assert.Empty(Compile("for i in range(len(x) // 2 + 1):\n  if i % 2 == 0: x[i + 1] = x[i]\nx").Graph.Decisions);

    [Fact]
    public void A_lowered_node_keeps_the_users_name_and_place()
    {
        var graph = Compile("1 + stats.norm.cdf(x)").Graph;

        var origin = Node.InOrder([graph.Result]).Single(node => node.Operation == Functions.Erfc).Origin!;

        Assert.Equal(("cdf", "'stats.norm.cdf(x)'"), (origin.Name, graph.Source.Quote(origin.Span)));
    }

    [Fact]
    public void The_second_core_changes_no_bit()
    {
        const string Text = "K = cos(outer(x, x)); u = K.T @ (1 / (2 + tanh(K @ x))); P = pad(K * x, 1)\n"
            + "u + sum(exp(K)) + (K @ K[:, :3]).max(1) + logsumexp(P, axis=0)[2:] + sparse.eye(len(x)) @ sin(K).sum(0)";
        double[] x = [.. Enumerable.Range(0, 401).Select(i => Math.Sin(i))];
        var core = new SecondCore(CoreUse.Always);

        core.Resume();
        var shared = Expression.Compile(Text, x.Length).At(x);
        core.Pause();

        Assert.InRange(core.HalvesTaken, 5, 100);
        Assert.Equal(Expression.Compile(Text, x.Length).At(x), shared);
    }
}
