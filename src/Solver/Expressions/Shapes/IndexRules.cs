using LpService.Solver.Expressions.Evaluator;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>The shapes and meanings of indices, slices, transposes and rolls.</summary>
internal static class IndexRules
{
    public static Operand Index(this ExpressionGraph graph, Operand target, IndexFormula formula, Func<Formula, Operand> bind)
    {
        var (shape, indices) = (target.Shape, formula.Indices);
        if (indices.Count(index => !IsNone(index)) > shape.Rank)
        {
            var hint = shape.Rank switch { 0 => "Use it without an index.", 1 => "Give one index, or a list: x[[0, 2]].", _ => null };
            throw graph.Error(indices[^1].Span, $"Too many indices: {graph.Quote(formula.Target.Span)} is {shape}.", hint);
        }

        AxisWalk[] walks = [AxisWalk.Rows(shape), AxisWalk.Columns(shape)];
        var (axis, lengths) = (2 - shape.Rank, new List<int>());
        foreach (var index in indices)
        {
            if (IsNone(index))
            {
                lengths.Add(1);
                continue;
            }

            var (walk, keepsAxis) = index is SliceFormula slice
                ? (graph.Slice(walks[axis], slice, bind), true)
                : graph.Pick(walks[axis], bind(index), index.Span);
            walks[axis++] = walk;
            lengths.AddRange(keepsAxis ? [walk.Count] : []);
        }

        lengths.AddRange(walks[axis..].Select(walk => walk.Count));
        if (walks is [{ Picks: not null }, { Picks: not null }])
        {
            throw graph.Error(formula.Span, "Only one index can be a list.", "For rows i and columns j, write M[i][:, j].");
        }

        return lengths.Count <= 2
            ? graph.Gather(target, ArrayShape.Of(lengths), walks[0], walks[1], formula.Span)
            : throw graph.TooManyAxes(formula.Span);
    }

    public static Operand Transpose(this ExpressionGraph graph, Operand operand, TextSpan span)
    {
        var shape = operand.Shape;
        return shape.Rank < 2
            ? operand
            : graph.Gather(operand, ArrayShape.Matrix(shape.Columns, shape.Rows), AxisWalk.Columns(shape), AxisWalk.Rows(shape), span);
    }

    /// <summary>roll(a, shift, axis). Without an axis, a matrix rolls as one long row.</summary>
    public static Operand Roll(FunctionCall call)
    {
        var (operand, shift) = (call[0], call.Graph.WholeConstant(call[1], call.SpanOf(1), "The shift"));
        var axis = call.Axis(2, operand.Shape);
        var layout = axis is null ? operand.Flat.Shape : operand.Shape;
        var (rows, columns) = (AxisWalk.Rows(layout), AxisWalk.Columns(layout));
        return axis == 0 && layout.Rank == 2
            ? call.Graph.Gather(operand, operand.Shape, Shifted(rows), columns, call.Span)
            : call.Graph.Gather(operand, operand.Shape, rows, Shifted(columns), call.Span);

        AxisWalk Shifted(AxisWalk walk) => walk with { Start = (int)ScalarFunctions.Remainder(-shift, Math.Max(1, walk.Length)) };
    }

    public static bool IsNone(Formula? formula) => formula is NameFormula { Name: "None" } or NameFormula { Name: "newaxis" };

    private static Operand Gather(
        this ExpressionGraph graph, Operand source, ArrayShape shape, AxisWalk outer, AxisWalk inner, TextSpan span) =>
        graph.Add(new Gather(shape, source.Source, outer, inner), shape, span) with { IsCondition = source.IsCondition };

    private static (AxisWalk Walk, bool KeepsAxis) Pick(this ExpressionGraph graph, AxisWalk axis, Operand index, TextSpan span)
    {
        if (index.IsCondition || index.Shape.Rank == 2)
        {
            var hint = index.IsCondition ? "Mask entries with where(condition, x, 0)." : "Use a number, a slice or a list of numbers.";
            throw graph.Error(span, $"An index cannot be {(index.IsCondition ? "a condition" : "a matrix")}.", hint);
        }

        var picks = graph.Constants(index, span, "An index");
        graph.Charge(index.Shape.Rank * picks.Length, span);
        foreach (var pick in picks)
        {
            if (graph.Whole(pick, span, "An index") >= axis.Length || pick < -axis.Length)
            {
                var hint = axis.Length == 0 ? null : $"Indices start at 0, so the last is {axis.Length - 1}.";
                throw graph.Error(span, $"Index {Phrase.Number(pick)} is out of range for {Phrase.Entries(axis.Length)}.", hint);
            }
        }

        return index.Shape.Rank == 0
            ? (axis with { Count = 1, Start = (int)picks[0] }, false)
            : (axis with { Count = picks.Length, Picks = picks }, true);
    }

    private static AxisWalk Slice(this ExpressionGraph graph, AxisWalk axis, SliceFormula slice, Func<Formula, Operand> bind)
    {
        var step = Read(slice.Step) ?? 1;
        if (step == 0)
        {
            throw graph.Error(slice.Step!.Span, "The step of a slice cannot be 0.", "A slice is start:stop:step.");
        }

        // Going backwards, a slice runs from the last entry to just before the first.
        var (low, high) = step > 0 ? (0, axis.Length) : (-1, axis.Length - 1);
        var start = Clamp(Read(slice.Start)) ?? (step > 0 ? low : high);
        var stop = Clamp(Read(slice.Stop)) ?? (step > 0 ? high : low);
        var count = (int)Math.Max(0, Math.Ceiling((stop - start) / step));
        return axis with { Count = count, Start = (int)start, Step = count > 1 ? (int)step : 1 };

        double? Read(Formula? part) =>
            part is null || IsNone(part) ? null : graph.WholeConstant(bind(part), part.Span, "A part of a slice");

        double? Clamp(double? bound) => bound is { } value ? Math.Clamp(value < 0 ? value + axis.Length : value, low, high) : null;
    }
}
