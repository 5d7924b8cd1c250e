using LpService.Solver.Expressions.Evaluator;
using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Numerics;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>The functions that take an axis. Each works on rows, so axis 0 of a matrix goes through a transpose.</summary>
internal static class AxisRules
{
    /// <summary>One number for each row or column, or for the whole array if there is no axis.</summary>
    public static Operand Reduce(FunctionCall call, Func<ReadOnlySpan<double>, double> function, bool allowsEmpty = true, int axisSlot = 1)
    {
        var (rows, _) = Rows(call, axisSlot, allowsEmpty);
        var shape = rows.Shape.Rank == 2 ? ArrayShape.Vector(rows.Shape.Rows) : ArrayShape.Number;
        var instruction = new RowInstruction((row, output) => output[0] = function(row), shape, rows);
        return call.Graph.Add(instruction, shape, call.Span, terms: rows.Shape.Length);
    }

    /// <summary>A new row for each row or column. With no axis, the result is one long vector.</summary>
    public static Operand Transform(FunctionCall call, RowKernel kernel, bool allowsEmpty = true)
    {
        var (rows, isTransposed) = Rows(call, 1, allowsEmpty);
        var result = call.Graph.Add(new RowInstruction(kernel, rows.Shape, rows), rows.Shape, call.Span);
        return isTransposed ? call.Graph.Transpose(result, call.Span) : result;
    }

    /// <summary>norm(v, p, axis).</summary>
    public static Operand Norm(FunctionCall call)
    {
        var p = call.Has(1) ? call.Graph.Constant(call[1], call.SpanOf(1), "p") : 2;
        if (!(p > 0))
        {
            throw call.Graph.Error(call.SpanOf(1), $"p must be positive or inf, not {Phrase.Number(p)}.");
        }

        if (call[0].Shape.Rank == 2 && call.Has(1) && !call.Has(2))
        {
            throw call.Graph.Error(
                call.SpanOf(0), $"norm with a p needs a vector, not {call[0].Shape}.", "Give axis=, or take all entries with M.ravel().");
        }

        return Reduce(call, row => Vectors.Length(row, p), axisSlot: 2);
    }

    private static (Operand Rows, bool IsTransposed) Rows(FunctionCall call, int axisSlot, bool allowsEmpty)
    {
        var operand = call[0];
        var axis = call.Axis(axisSlot, operand.Shape);
        var isTransposed = axis == 0 && operand.Shape.Rank == 2;
        var rows = isTransposed ? call.Graph.Transpose(operand, call.Span) : axis is null ? operand.Flat : operand;
        return allowsEmpty || rows.Shape.Columns > 0
            ? (rows, isTransposed)
            : throw call.Graph.Error(call.SpanOf(0), $"{call.Name} needs at least one entry.", "A slice a:b stops before b.");
    }
}
