using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Expressions.Jacobians;

/// <summary>The sum of each lane, or its cumulative sums.</summary>
internal sealed class SummedRows(Axis axis, Rows a, bool isCumulative) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight)
    {
        var count = isCumulative ? (row / axis.Inner % axis.Length) + 1 : axis.Length;
        var first = isCumulative ? row - ((count - 1) * axis.Inner) : axis.StartOf(row);
        for (var k = sum.Spend(count) ? 0 : count; k < count; k++)
        {
            a.AddTo(sum, first + (k * axis.Inner), weight);
        }
    }
}

/// <summary>A product of which one factor changes. Zeros in the other are passed over, so a banded matrix stays banded.</summary>
internal sealed class ProductRows(MatrixProduct product, Coefficients steady, Rows changing, bool isLeftSteady) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight)
    {
        var (_, rows, depth, columns) = product;
        var left = row / columns * depth;
        var right = (row / columns / rows * depth * columns) + (row % columns);
        for (var k = sum.Spend(depth) ? 0 : depth; k < depth; k++, left++, right += columns)
        {
            if (steady[isLeftSteady ? left : right] is not 0 and var factor)
            {
                changing.AddTo(sum, isLeftSteady ? right : left, factor * weight);
            }
        }
    }
}

internal sealed class SparseProductRows(CsrMatrix matrix, Rows right, int columns) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight)
    {
        var (i, column) = columns == 1 ? (row, 0) : Math.DivRem(row, columns);
        var (first, end) = (matrix.RowStarts[i], matrix.RowStarts[i + 1]);
        for (var k = sum.Spend(end - first) ? first : end; k < end; k++)
        {
            if (matrix.Values[k] != 0)
            {
                right.AddTo(sum, (matrix.ColumnIndices[k] * columns) + column, matrix.Values[k] * weight);
            }
        }
    }
}

/// <summary>A⁻¹ times rows, by way of the inverse.</summary>
internal sealed class SolvedRows : Rows
{
    private readonly int _order;
    private readonly Coefficients _matrices;
    private readonly double[] _inverses;
    private readonly PivotedLu _factors;
    private readonly ProductRows _product;

    public SolvedRows(Solve solve, Node matrices, Coefficients entries, Rows right)
    {
        _order = solve.Order;
        _matrices = entries;
        _inverses = new double[matrices.Length];
        _factors = new PivotedLu(_order);
        var product = new MatrixProduct(solve.Batch, _order, _order, solve.Columns);
        _product = new ProductRows(product, new Coefficients(matrices, _ => _inverses), right, isLeftSteady: true);
    }

    public override void Refresh(CancellationToken cancellationToken)
    {
        for (var start = 0; start < _inverses.Length; start += _order * _order)
        {
            var matrix = _inverses.AsSpan(start, _order * _order);
            for (var i = 0; i < matrix.Length; i++)
            {
                matrix[i] = _matrices[start + i];
            }

            _factors.Factor(matrix, cancellationToken);
            for (var i = 0; i < matrix.Length; i++)
            {
                matrix[i] = i % (_order + 1) == 0 ? 1 : 0;
            }

            _factors.Solve(matrix, _order, cancellationToken);
        }
    }

    public override void AddTo(RowSum sum, int row, double weight) => _product.AddTo(sum, row, weight);
}
