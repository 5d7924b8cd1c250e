using LpService.Solver.Numerics.Sparse;
using LpService.Solver.Problems.Derivatives;
using static LpService.Solver.Tests.ExpressionSamples;

namespace LpService.Solver.Tests;

public class LinearizationTests
{
    [Theory]
    [InlineData("maximum(x, 2 * x[::-1])", "0,2:2 1,1:2 2,2:1")]
    [InlineData("max([x, roll(x, 1), 1 + 0 * b], axis=0)", "0,2:1 1,1:1 2,2:1")]
    [InlineData("sqrt(maximum(x, 0))[[0, 1, 1]]", "1,1:0.5 2,1:0.5")]
    [InlineData("M @ x + x", "0,0:1 0,1:1 1,1:1 1,2:1 2,0:1 2,2:1")]
    [InlineData("b + floor(x)", "")]
    public void The_Jacobian_holds_just_the_active_entries_in_order(string text, string entries) =>
        Assert.Equal(entries, Listed(At(Compile(text), X).TryAssemble(DerivativeCheck.Ample, CancellationToken.None)!));

    [Fact]
    public void A_product_does_not_allocate()
    {
        var linearization = At(Compile("solve(M + diag(x), softmax(x)) * max(x)"), X);
        var product = new double[3];
        linearization.Multiply(X, product, CancellationToken.None);

        var before = GC.GetAllocatedBytesForCurrentThread();
        linearization.MoveTo(X, CancellationToken.None);
        linearization.Multiply(X, product, CancellationToken.None);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData("K = 2 + sin(outer(arange(1000), arange(1000))); 1 / (K.T @ (1 / (K @ x)))", 10_000_000)]
    [InlineData("x / sum(x)", 100_000)]
    public void Assembly_gives_up_before_it_forms_much(string text, int entries)
    {
        var linearization = At(Expression.Compile(text, 1000), [.. Enumerable.Repeat(1.0, 1000)]);
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Null(linearization.TryAssemble(new AssemblyBudget(entries, 1e9), CancellationToken.None));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 19);
    }

    [Fact]
    public void A_callers_own_derivative_gets_the_same_view()
    {
        foreach (var map in new IMap[] { new ByEntries(), new ByProducts() })
        {
            var linearization = At(map, [3, 5]);
            var product = new double[2];
            linearization.Multiply([1, 2], product, CancellationToken.None);

            Assert.Equal([11, 6], product);
            Assert.Equal("0,0:5 0,1:3 1,0:6", Listed(linearization.TryAssemble(DerivativeCheck.Ample, CancellationToken.None)!));
            Assert.Null(linearization.TryAssemble(new AssemblyBudget(2, 1e9), CancellationToken.None));
        }

        Assert.Null(Linearization.Of(Map.From(x => x), 2));
        Assert.Throws<MapException>(() => At(new ByEntries(), [3]));
    }

    private static ILinearization At(IMap map, double[] x)
    {
        var linearization = Linearization.Of(map, x.Length)!;
        linearization.MoveTo(x, CancellationToken.None);
        return linearization;
    }

    private static string Listed(CsrMatrix matrix) => string.Join(' ', Enumerable.Range(0, matrix.Rows).SelectMany(row =>
        Enumerable.Range(matrix.RowStarts[row], matrix.RowStarts[row + 1] - matrix.RowStarts[row])
            .Select(k => FormattableString.Invariant($"{row},{matrix.ColumnIndices[k]}:{matrix.Values[k]}"))));

    /// <summary>(x₀x₁, x₀²).</summary>
    private class Quadratic : IMap
    {
        public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
        {
            image[0] = x[0] * x[1];
            image[1] = x[0] * x[0];
        }
    }

    private sealed class ByEntries : Quadratic, IJacobianMap
    {
        public void Differentiate(ReadOnlySpan<double> x, JacobianEntries entries, CancellationToken cancellationToken)
        {
            entries.Add(1, 0, x[0]);
            entries.Add(0, 1, x[0]);
            entries.Add(0, 0, x[1]);
            entries.Add(1, 0, x[0]);
        }
    }

    private sealed class ByProducts : Quadratic, IJacobianProductMap
    {
        public void MultiplyJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> direction, Span<double> product, CancellationToken token)
        {
            product[0] = (x[1] * direction[0]) + (x[0] * direction[1]);
            product[1] = 2 * x[0] * direction[0];
        }
    }
}
