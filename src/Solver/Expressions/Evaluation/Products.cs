using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>Matrices times vectors.</summary>
internal sealed class MatrixVectorSource(double[] matrices, double[] vectors, MatrixProduct product) : BlockSource
{
    private readonly int _rows = product.Rows, _depth = product.Depth;

    public override void Write(int start, Span<double> block, Worker worker)
    {
        if (vectors.Length == _depth)
        {
            DenseProducts.Multiply(matrices.AsSpan(start * _depth), vectors, block);
            return;
        }

        while (!block.IsEmpty)
        {
            var (batch, row) = Math.DivRem(start, _rows);
            var count = Math.Min(block.Length, _rows - row);
            DenseProducts.Multiply(matrices.AsSpan(start * _depth), vectors.AsSpan(batch * _depth, _depth), block[..count]);
            start += count;
            block = block[count..];
        }
    }
}

/// <summary>
/// A vector times a matrix, as a sum of its rows. The vector is read a few entries at a time. So in K.T @ g(K @ x), the rows that
/// gave those entries are still in the cache, and K comes from memory once and not twice.
/// </summary>
internal sealed class VectorMatrixStep(Operand vector, double[] matrix, double[] output, double cost)
    : SplitStep(matrix.Length / output.Length, cost)
{
    // 256 KB, half of a small second-level cache.
    private const int EntriesKeptInCache = 1 << 15;

    private readonly int _rowsPerRead = Math.Clamp(EntriesKeptInCache / output.Length, 4, BlockSource.BlockLength) & ~3;
    private readonly double[] _secondSum = new double[output.Length];

    public override void Run(Worker worker)
    {
        base.Run(worker);
        if (IsSplit)
        {
            VectorKernel<VectorFunctions.Add>.Run(output, _secondSum, output);
        }
    }

    protected override void Run(int from, int to, Worker worker)
    {
        var sum = from == 0 ? output : _secondSum;
        Array.Clear(sum);
        for (var row = from; row < to && !worker.IsCancelled; row += _rowsPerRead)
        {
            var weights = vector.Read(row, Math.Min(_rowsPerRead, to - row), worker);
            DenseProducts.AddCombination(weights, matrix.AsSpan(row * sum.Length), sum);
        }
    }
}

/// <summary>Matrices times matrices, a row of the result at a time.</summary>
internal sealed class MatrixMatrixStep(double[] left, double[] right, MatrixProduct product, double[] output, double cost)
    : SplitStep(product.Batch * product.Rows, cost)
{
    protected override void Run(int from, int to, Worker worker)
    {
        var (_, rows, depth, columns) = product;
        for (var row = from; row < to && !worker.IsCancelled; row++)
        {
            var sum = output.AsSpan(row * columns, columns);
            sum.Clear();
            DenseProducts.AddCombination(left.AsSpan(row * depth, depth), right.AsSpan(row / rows * depth * columns), sum);
        }
    }
}

internal sealed class SparseProductSource(CsrMatrix matrix, double[] right, int columns) : BlockSource
{
    public override void Write(int start, Span<double> block, Worker worker)
    {
        if (columns == 1)
        {
            matrix.Multiply(right, block, start);
            return;
        }

        block.Clear();
        while (!block.IsEmpty)
        {
            var (row, column) = Math.DivRem(start, columns);
            var count = Math.Min(block.Length, columns - column);
            for (var k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
            {
                DenseProducts.AddScaled(
                    matrix.Values[k], right.AsSpan((matrix.ColumnIndices[k] * columns) + column, count), block[..count]);
            }

            start += count;
            block = block[count..];
        }
    }
}
