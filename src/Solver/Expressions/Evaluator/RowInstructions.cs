using System.Numerics.Tensors;
using LpService.Solver.Expressions.Shapes;

namespace LpService.Solver.Expressions.Evaluator;

/// <summary>Applies a kernel to each row of its input. The kernel gives a row, as cumsum does, or one number, as sum does.</summary>
internal sealed class RowInstruction(RowKernel kernel, ArrayShape shape, Operand operand) : Instruction(shape, operand.Source)
{
    private readonly int _rows = operand.Shape.Rows, _inputWidth = operand.Shape.Columns;
    private readonly int _outputWidth = shape.Length / Math.Max(1, operand.Shape.Rows);

    public override void Run()
    {
        for (var row = 0; row < _rows; row++)
        {
            kernel(Inputs[0].Output.AsSpan(row * _inputWidth, _inputWidth), Output.AsSpan(row * _outputWidth, _outputWidth));
        }
    }
}

/// <summary>A matrix of rows × terms times one of terms × columns. A vector is one row on the left, and one column on the right.</summary>
internal sealed class MatrixProduct(ArrayShape shape, Instruction left, Instruction right, int rows, int terms, int columns)
    : Instruction(shape, left, right)
{
    public override void Run()
    {
        var (a, b, output) = (Inputs[0].Output, Inputs[1].Output, Output);
        for (var row = 0; row < rows; row++)
        {
            var factors = new ReadOnlySpan<double>(a, row * terms, terms);
            if (columns == 1)
            {
                output[row] = terms < ExpressionKernels.ShortestBulk ? ShortDot(factors, b) : TensorPrimitives.Dot(factors, b);
            }
            else
            {
                CombineRows(factors, b, output.AsSpan(row * columns, columns));
            }
        }
    }

    private static double ShortDot(ReadOnlySpan<double> a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void CombineRows(ReadOnlySpan<double> factors, double[] matrix, Span<double> sum)
    {
        sum.Clear();
        for (var i = 0; i < factors.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(matrix.AsSpan(i * sum.Length, sum.Length), factors[i], sum, sum);
        }
    }
}
