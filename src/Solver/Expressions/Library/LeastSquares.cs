using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics;
using static LpService.Solver.Expressions.Library.LinearAlgebraFunctions;

namespace LpService.Solver.Expressions.Library;

/// <summary>The four values of lstsq: the solution, the sums of squared residuals, the rank and the singular values.</summary>
internal static class LeastSquares
{
    public static Sequence Lower(Call call, bool isSciPy)
    {
        var a = call.OfRank("a", 2, 2).As(Kind.Real);
        var b = call.OfRank("b", 1, 2).As(Kind.Real);
        var inverse = PseudoInverse(a, Cutoff(call, Rounding.Epsilon * a.Shape.Max()));
        var solution = inverse.MatMul(b);

        // A⁺·A is a projection, whose trace is its rank.
        var rank = (inverse.Transposed() * a).Sum(0, 1).Map(Functions.Round).As(Kind.Whole);
        var residuals = new DeferredArray(() => Residuals(a, b, solution, rank).AtLeast(isSciPy ? 0 : 1));
        return Sequence.Tuple(call.Graph, solution.Copy(), residuals, rank, new DeferredArray(() => SingularValues(a)));
    }

    /// <summary>NumPy gives none unless A is tall and of full rank. Where that depends on x, NaN stands for none.</summary>
    private static NdArray Residuals(NdArray a, NdArray b, NdArray solution, NdArray rank)
    {
        var graph = a.Graph;
        var isFull = rank.EqualTo(graph.Scalar(a.Shape[1]));
        return a.Shape[0] <= a.Shape[1] || graph.Constants.TryDecide(isFull.Node) is [0]
            ? graph.Literal([], Kind.Real)
            : isFull.Where((b - a.MatMul(solution)).Map(Functions.Square).Sum(0), graph.Scalar(double.NaN));
    }

    /// <summary>They are the largest eigenvalues of [[0, Aᵀ], [A, 0]]. Those of Aᵀ·A would lose the small ones to rounding.</summary>
    private static NdArray SingularValues(NdArray a)
    {
        var (rows, columns) = (a.Shape[0], a.Shape[1]);
        var lower = a.Graph.Filled([rows + columns, rows + columns], 0, Kind.Real);
        lower.Slice(0, columns, rows).Slice(1, 0, columns).Assign(a);
        return Eigenvalues(Eigen(FromLower(lower))).Reversed(0).Slice(0, 0, Math.Min(rows, columns)).Abs();
    }
}
