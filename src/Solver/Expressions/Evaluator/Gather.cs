using LpService.Solver.Expressions.Shapes;

namespace LpService.Solver.Expressions.Evaluator;

/// <summary>
/// Positions along one axis of an array, which has Length of them, Stride apart. They are Picks, if given,
/// or else Count of them from Start by Step, wrapping round at the end.
/// </summary>
internal readonly record struct AxisWalk(int Length, int Stride, int Count, int Start = 0, int Step = 1, double[]? Picks = null)
{
    /// <summary>An axis with one position.</summary>
    public static AxisWalk Single => new(1, 1, 1);

    public static AxisWalk Rows(ArrayShape shape) => new(shape.Rows, shape.Columns, shape.Rows);

    public static AxisWalk Columns(ArrayShape shape) => new(shape.Columns, 1, shape.Columns);

    public bool IsContiguous => Picks is null && Step == 1 && Stride == 1;

    public int Offset(int i)
    {
        var position = Picks is null ? Start + (i * Step) : (int)Picks[i];
        return Stride * (position < 0 ? position + Length : position >= Length ? position - Length : position);
    }
}

/// <summary>Copies entries into a new order: an index, a slice, a transpose or a roll.</summary>
internal sealed class Gather(ArrayShape shape, Instruction source, AxisWalk outer, AxisWalk inner) : Instruction(shape, source)
{
    public override void Run()
    {
        var (input, output, count) = (Inputs[0].Output, Output, inner.Count);
        for (var row = 0; row < outer.Count; row++)
        {
            var from = outer.Offset(row);
            if (count >= ExpressionKernels.ShortestBulk && inner.IsContiguous)
            {
                var beforeWrap = Math.Min(count, inner.Length - inner.Start);
                Array.Copy(input, from + inner.Start, output, row * count, beforeWrap);
                Array.Copy(input, from, output, (row * count) + beforeWrap, count - beforeWrap);
                continue;
            }

            for (var column = 0; column < count; column++)
            {
                output[(row * count) + column] = input[from + inner.Offset(column)];
            }
        }
    }

    public override Culprit? Inherit(int entry, NonFiniteTrace trace) =>
        trace.At(Inputs[0], outer.Offset(entry / inner.Count) + inner.Offset(entry % inner.Count));
}
