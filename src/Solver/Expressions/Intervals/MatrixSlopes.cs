using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>The slopes of products, solves and factorisations. A and A′ are the matrix at the two points of the box.</summary>
internal static class MatrixSlopes
{
    /// <summary>Δ(AB) = ΔA·B + A′·ΔB.</summary>
    public static RowRule Of(MatrixProduct product, IntervalArray a, IntervalArray b) =>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)] (i, row) =>
        {
            var (_, rows, depth, columns) = product;
            var (line, column) = Math.DivRem(i, columns);
            var (left, right) = (line * depth, (line / rows * depth * columns) + column);
            for (var k = 0; k < depth && row.Varies(0); k++)
            {
                row.Add(0, left + k, b[right + (k * columns)]);
            }

            for (var k = 0; k < depth && row.Varies(1); k++)
            {
                row.Add(1, right + (k * columns), a[left + k]);
            }
        };

    public static RowRule Of(SparseProduct product) => [MethodImpl(MethodImplOptions.AggressiveOptimization)] (i, row) =>
    {
        var matrix = product.Matrix;
        var (line, column) = Math.DivRem(i, product.Columns);
        for (var k = matrix.RowStarts[line]; k < matrix.RowStarts[line + 1]; k++)
        {
            row.Add(0, (matrix.ColumnIndices[k] * product.Columns) + column, matrix.Values[k]);
        }
    };

    /// <summary>Δ(A⁻¹B) = A′⁻¹·T, with the intermediate result T = ΔB − ΔA·A⁻¹B.</summary>
    public static RowRule Of(Solve solve, IntervalArray a, IntervalArray y, Effort effort)
    {
        var (batches, order, columns) = solve;
        var inverses = MatrixRanges.Inverses(a, batches, order, effort);
        return (i, row) =>
        {
            var isIntermediate = i >= y.Length;
            var (line, column) = Math.DivRem(i % y.Length, columns);
            var top = (line / order * order * columns) + column;
            for (var k = 0; k < order; k++)
            {
                if (isIntermediate)
                {
                    row.Add(0, (line * order) + k, -y[top + (k * columns)]);
                }
                else
                {
                    row.Add(SlopeRow.Self, y.Length + top + (k * columns), inverses[(line * order) + k]);
                }
            }

            if (isIntermediate)
            {
                row.Add(1, i - y.Length, 1);
            }
        };
    }

    public static RowRule Of(Factorize factorize, IntervalArray a, IntervalArray y, Effort effort) =>
        factorize.Kind == Factorization.Cholesky
            ? Cholesky(factorize.Rows, y)
            : LogDeterminant(factorize.Rows, MatrixRanges.Inverses(a, factorize.Batch, factorize.Rows, effort));

    // The gradient of log |det A| is the transpose of A⁻¹. The sign, where it is defined, is one number and is not asked about.
    private static RowRule LogDeterminant(int order, IntervalArray inverses) => (i, row) =>
    {
        var start = i / 2 * order * order;
        for (var k = 0; k < order * order; k++)
        {
            row.Add(0, start + k, inverses[start + (k % order * order) + (k / order)]);
        }
    };

    // Lᵢⱼ is rest/Lⱼⱼ below the diagonal and √rest on it, where rest = Aᵢⱼ − Σ LᵢₖLⱼₖ over k < j.
    private static RowRule Cholesky(int order, IntervalArray factor) => (entry, row) =>
    {
        var (i, j) = Math.DivRem(entry % (order * order), order);
        var rowI = entry - j;
        var rowJ = rowI - ((i - j) * order);
        var byRest = (i == j ? 0.5 : 1) / factor[rowJ + j];
        row.Add(0, entry, byRest);
        for (var k = 0; k < j; k++)
        {
            row.Add(SlopeRow.Self, rowI + k, -byRest * factor[rowJ + k]);
            row.Add(SlopeRow.Self, rowJ + k, -byRest * factor[rowI + k]);
        }

        if (j < i)
        {
            row.Add(SlopeRow.Self, rowJ + j, -byRest * factor[entry]);
        }
    };
}
