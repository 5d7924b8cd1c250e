using LpService.Solver.Expressions.Evaluator;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>The shapes and meanings of lists, and of the functions that make or join arrays.</summary>
internal static class ArrayRules
{
    /// <summary>[a, b]: numbers make a vector, and vectors the rows of a matrix.</summary>
    public static Operand Stack(this ExpressionGraph graph, List<Operand> items, ListFormula list)
    {
        var first = items.Count == 0 ? ArrayShape.Number : items[0].Shape;
        if (items.FindIndex(item => item.Shape != first) is >= 0 and var odd)
        {
            throw graph.Error(
                list.Items[odd].Span,
                $"The items of a list must have one shape, but this is {items[odd].Shape} and the first is {first}.",
                "Join numbers and vectors with concatenate((a, b)), or take one entry with an index, as in x[0].");
        }

        var shape = first.Rank == 0 ? ArrayShape.Vector(items.Count) : ArrayShape.Matrix(items.Count, first.Columns);
        return first.Rank < 2 ? graph.Join(items, shape, list.Span) : throw graph.TooManyAxes(list.Span);
    }

    public static ExpressionException TooManyAxes(this ExpressionGraph graph, TextSpan span) =>
        graph.Error(span, "This would have more than two axes.", "Values are numbers, vectors or matrices.");

    /// <summary>concatenate((a, b), axis).</summary>
    public static Operand Concatenate(FunctionCall call)
    {
        const string Hint = "Put the parts in a second pair of brackets: concatenate((a, b)).";
        var (graph, parts) = (call.Graph, call.Parts(0));
        if (parts is not [var first, ..])
        {
            throw graph.Error(call.SpanOf(0), "concatenate takes a list of parts.", Hint);
        }

        var axis = call.Axis(1, first.Shape);
        if (parts.TrueForAll(part => part.Shape.Rank < 2))
        {
            return graph.Join(parts, ArrayShape.Vector(graph.Size(parts.Sum(part => (double)part.Shape.Length), call.Span)), call.Span);
        }

        var turned = parts.ConvertAll(Turn);
        var columns = turned[0].Shape.Columns;
        if (turned.FindIndex(part => part.Shape.Rank != turned[0].Shape.Rank || (part.Shape.Rank == 2 && part.Shape.Columns != columns))
            is >= 0 and var odd)
        {
            throw graph.Error(call.SpanOf(0), $"concatenate cannot join {first.Shape} and {parts[odd].Shape}.");
        }

        var rows = graph.Size(turned.Sum(part => (double)part.Shape.Rows), call.Span);
        return Turn(graph.Join(turned, ArrayShape.Matrix(rows, columns), call.Span));

        Operand Turn(Operand part) => axis == 1 ? graph.Transpose(part, call.Span) : part;
    }

    /// <summary>ones(shape) or zeros(shape).</summary>
    public static Operand Filled(FunctionCall call, double value) => call.Graph.Filled(ReadShape(call, 0), value, call.Span);

    public static Operand Filled(this ExpressionGraph graph, ArrayShape shape, double value, TextSpan span) =>
        graph.Add(new Progression(shape, value, 0), shape, span);

    /// <summary>arange(stop) or arange(start, stop, step).</summary>
    public static Operand Range(FunctionCall call)
    {
        var (start, stop) = call.Has(1) ? (Read(0), Read(1)) : (0, Read(0));
        var step = call.Has(2) ? Read(2) : 1;
        var count = Math.Ceiling((stop - start) / step);
        if (step == 0 || !double.IsFinite(start + step) || double.IsNaN(count))
        {
            throw call.Graph.Error(call.Span, "arange needs finite bounds and a step that is not 0.");
        }

        // NumPy steps by the rounded distance between its first two entries.
        var shape = ArrayShape.Vector(call.Graph.Size(Math.Max(0, count), call.Span));
        return call.Graph.Add(new Progression(shape, start, start + step - start), shape, call.Span);

        double Read(int slot) => call.Graph.Constant(call[slot], call.SpanOf(slot), "An argument of arange");
    }

    /// <summary>reshape(a, shape), in which one length may be −1 for "the rest".</summary>
    public static Operand Reshape(FunctionCall call)
    {
        var operand = call[0];
        var shape = ReadShape(call, 1, operand.Shape.Length);
        return (long)shape.Rows * shape.Columns == operand.Shape.Length
            ? operand with { Shape = shape }
            : throw call.Graph.Error(call.Span, $"reshape cannot turn {operand.Shape} into {shape}.");
    }

    public static Operand Length(FunctionCall call) => call[0].Shape is { Rank: > 0 } shape
        ? call.Graph.Number(shape.Leading, call.Span)
        : throw call.Graph.Error(call.SpanOf(0), "len needs a vector or a matrix, not a number.");

    private static ArrayShape ReadShape(FunctionCall call, int slot, int? total = null)
    {
        var (graph, span) = (call.Graph, call.SpanOf(slot));
        var lengths = graph.Constants(call[slot], span, "A size");
        if (lengths.Length > 2)
        {
            throw graph.TooManyAxes(span);
        }

        return ArrayShape.Of([.. lengths.Select((length, axis) => graph.Whole(length, span, "A size") switch
        {
            >= 0 => graph.Size(length, call.Span),
            -1 when total is { } entries => lengths.Length == 1 ? entries : (int)(entries / Math.Max(1, lengths[1 - axis])),
            _ => throw graph.Error(span, "A size cannot be negative."),
        })]);
    }

    private static Operand Join(this ExpressionGraph graph, List<Operand> parts, ArrayShape shape, TextSpan span)
    {
        var joined = graph.Add(new Concatenation(shape, [.. parts.Select(part => part.Source)]), shape, span);
        return joined with { IsCondition = parts.Count > 0 && parts.TrueForAll(part => part.IsCondition) };
    }
}
