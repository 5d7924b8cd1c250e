using LpService.Solver.Expressions.Shapes;

namespace LpService.Solver.Expressions.Evaluator;

/// <summary>Where an operand's entries lie once it is stretched over a result: a stride of 0 repeats an entry.</summary>
internal readonly record struct Broadcast(int RowStride, int ColumnStride)
{
    public static Broadcast Of(ArrayShape operand) => new(operand.Rows == 1 ? 0 : operand.Columns, operand.Columns == 1 ? 0 : 1);

    public int At(int row, int column) => (row * RowStride) + (column * ColumnStride);
}

/// <summary>A function of one number, applied to each entry.</summary>
internal sealed class UnaryInstruction(UnaryKernel kernel, Operand operand) : Instruction(operand.Shape, operand.Source)
{
    private readonly Instruction _input = operand.Source;
    private readonly Func<double, double> _single = kernel.Single;
    private readonly RowKernel? _bulk = operand.Shape.Length >= ExpressionKernels.ShortestBulk ? kernel.Bulk : null;

    public override bool WorksInPlace => true;

    public override void Run()
    {
        var (input, output) = (_input.Output, Output);
        if (_bulk is not null)
        {
            _bulk(input, output);
            return;
        }

        for (var i = 0; i < output.Length; i++)
        {
            output[i] = _single(input[i]);
        }
    }

    public override Culprit? Inherit(int entry, NonFiniteTrace trace) => trace.At(_input, entry);
}

/// <summary>A function of two numbers, applied to each pair of entries after broadcasting.</summary>
internal sealed class BinaryInstruction : Instruction
{
    private readonly BinaryKernel _kernel;
    private readonly Instruction _left, _right;
    private readonly Broadcast _leftLayout, _rightLayout;
    private readonly int _rows, _columns;

    public BinaryInstruction(BinaryKernel kernel, ArrayShape shape, Operand left, Operand right)
        : base(shape, left.Source, right.Source)
    {
        // If neither side repeats a row or a column, the whole matrix is one long row.
        if ((left.Shape.Length == 1 || left.Shape.Length == Length) && (right.Shape.Length == 1 || right.Shape.Length == Length))
        {
            (shape, left, right) = (ArrayShape.Vector(Length), left.Flat, right.Flat);
        }

        (_kernel, _left, _right, _rows, _columns) = (kernel, left.Source, right.Source, shape.Rows, shape.Columns);
        (_leftLayout, _rightLayout) = (Broadcast.Of(left.Shape), Broadcast.Of(right.Shape));
    }

    public override bool WorksInPlace => true;

    public override void Run()
    {
        if (_columns >= ExpressionKernels.ShortestBulk && _kernel.Bulk is { } bulk)
        {
            RunInBulk(bulk);
            return;
        }

        var (left, right, output, single) = (_left.Output, _right.Output, Output, _kernel.Single);
        for (int row = 0, entry = 0; row < _rows; row++)
        {
            for (var column = 0; column < _columns; column++)
            {
                output[entry++] = single(left[_leftLayout.At(row, column)], right[_rightLayout.At(row, column)]);
            }
        }
    }

    public override Culprit? Inherit(int entry, NonFiniteTrace trace)
    {
        var (row, column) = Math.DivRem(entry, _columns);
        return trace.At(_left, _leftLayout.At(row, column)) ?? trace.At(_right, _rightLayout.At(row, column));
    }

    private void RunInBulk(BulkKernels bulk)
    {
        for (var row = 0; row < _rows; row++)
        {
            var left = _left.Output.AsSpan(_leftLayout.At(row, 0));
            var right = _right.Output.AsSpan(_rightLayout.At(row, 0));
            var output = Output.AsSpan(row * _columns, _columns);
            if (_leftLayout.ColumnStride == 0)
            {
                bulk.NumberWithRow(left[0], right[.._columns], output);
            }
            else if (_rightLayout.ColumnStride == 0)
            {
                bulk.RowWithNumber(left[.._columns], right[0], output);
            }
            else
            {
                bulk.RowWithRow(left[.._columns], right[.._columns], output);
            }
        }
    }
}

/// <summary>where(condition, a, b). It copies the chosen entry, so a NaN in the other does no harm.</summary>
internal sealed class ChoiceInstruction(ArrayShape shape, Operand condition, Operand whenTrue, Operand whenFalse)
    : Instruction(shape, condition.Source, whenTrue.Source, whenFalse.Source)
{
    private readonly Broadcast[] _layouts = [Broadcast.Of(condition.Shape), Broadcast.Of(whenTrue.Shape), Broadcast.Of(whenFalse.Shape)];
    private readonly int _rows = shape.Rows, _columns = shape.Columns;

    public override void Run()
    {
        for (int row = 0, entry = 0; row < _rows; row++)
        {
            for (var column = 0; column < _columns; column++)
            {
                var chosen = Chosen(row, column);
                Output[entry++] = Inputs[chosen].Output[_layouts[chosen].At(row, column)];
            }
        }
    }

    public override Culprit? Inherit(int entry, NonFiniteTrace trace)
    {
        var (row, column) = Math.DivRem(entry, _columns);
        var chosen = Chosen(row, column);
        return trace.At(Inputs[chosen], _layouts[chosen].At(row, column));
    }

    private int Chosen(int row, int column) => Inputs[0].Output[_layouts[0].At(row, column)] != 0 ? 1 : 2;
}
