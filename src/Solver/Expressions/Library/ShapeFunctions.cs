using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>The functions that read a shape, or give a view with another.</summary>
internal static class ShapeFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("shape", "a", call => Members.ShapeOf(call.Graph, call["a"].Shape));
        catalog.Add("ndim", "a", call => call.Graph.Scalar(call["a"].Rank));
        catalog.Add(
            "size",
            "a axis?",
            call => call.Graph.Scalar(call.Has("axis") ? call["a"].Shape[call.Axis(call["a"].Rank, 0)] : call["a"].Length));
        catalog.Add("reshape", "a shape|newshape order?", Reshape, "a, (rows, columns)");
        catalog.Add("ravel", "a order?", call => InOrder(call).Reshaped([call["a"].Length], needsContiguous: true));
        catalog.Add("flatten", "a order?", call => InOrder(call).Flat());
        catalog.Add("squeeze", "a axis?", Squeeze);
        catalog.Add("expand_dims", "a axis", Expand);
        catalog.Add("atleast_1d", "a", call => call["a"].AtLeast(1));
        catalog.Add("atleast_2d", "a", call => call["a"].AtLeast(2));
        catalog.Add("broadcast_to", "a shape", call => call["a"].BroadcastTo(call.Counts("shape")));
        catalog.Add("transpose", "a axes?", Transpose);
        catalog.Add("swapaxes", "a axis1 axis2", call => call["a"].Swapped(AxisOf(call, "axis1", 0), AxisOf(call, "axis2", 0)));
        catalog.Add("moveaxis", "a source destination", call => call["a"].Moved(AxisOf(call, "source", 0), AxisOf(call, "destination", 0)));
        catalog.Add("flip", "a|m axis?", call => call.Axes(call["a"].Rank).Aggregate(call["a"], (a, axis) => a.Reversed(axis)));
        catalog.Add("flipud", "a", call => call.OfRank("a", 1, Shapes.MostAxes).Reversed(0));
        catalog.Add("fliplr", "a", call => call.OfRank("a", 2, Shapes.MostAxes).Reversed(1));
        catalog.Add("diagonal", "a offset? axis1? axis2?", Diagonal);
        catalog.Add("trace", "a offset? axis1? axis2?", call => Diagonal(call).Sum(call["a"].Rank - 2));
        catalog.Add("split array_split", "a|ary indices_or_sections axis?", call => Split(call, AxisOf(call, "axis", 0)));
        catalog.Add("vsplit", "a indices_or_sections", call => Split(call, call.CheckedAxis(0, call["a"].Rank, "a")));
        catalog.Add("hsplit", "a indices_or_sections", call => Split(call, call.OfRank("a", 1, Shapes.MostAxes).Rank > 1 ? 1 : 0));
        catalog.Add("isscalar", "a", call => call.Graph.Truth(call.Raw("a") is NdArray { Rank: 0 } or TextValue));
    }

    private static int AxisOf(Call call, string slot, int fallback) => call.Axis(call["a"].Rank, fallback, slot);

    /// <summary>The array with its axes so that row-major order is the order asked for.</summary>
    private static NdArray InOrder(Call call) => call.Option("order", "C", "F") == "F" ? call["a"].Transposed() : call["a"];

    /// <summary>One length may be −1, for the rest.</summary>
    private static NdArray Reshape(Call call)
    {
        var a = InOrder(call);
        var shape = call.Integers("shape");
        if (shape.Count(length => length < 0) > 1 || shape.Any(length => length < -1))
        {
            throw call.Error("shape", "A size cannot be negative, except for one that is -1.");
        }

        var known = call.Graph.Size([.. shape.Where(length => length >= 0)]);
        shape = [.. shape.Select(length => length >= 0 ? length : a.Length / Math.Max(1, known))];
        if (Layout.LengthOf(shape) != a.Length)
        {
            throw call.Graph.Error($"reshape cannot turn {call["a"]} into {Shapes.Describe(shape)}.");
        }

        return call.Option("order", "C", "F") == "F" ? a.Reshaped([.. Enumerable.Reverse(shape)]).Transposed() : a.Reshaped(shape);
    }

    private static NdArray Squeeze(Call call)
    {
        var a = call["a"];
        var axes = call.Axes(a.Rank);
        return call.Has("axis") && axes.Any(axis => a.Shape[axis] != 1)
            ? throw call.Error("axis", $"squeeze can only drop an axis of length 1 from {a}.")
            : axes.Where(axis => a.Shape[axis] == 1).OrderDescending().Aggregate(a, (rest, axis) => rest.At(axis, 0));
    }

    private static NdArray Expand(Call call) =>
        call.Axes(call["a"].Rank + call["axis"].Length).Order().Aggregate(call["a"], (a, axis) => a.Expanded(axis));

    private static NdArray Transpose(Call call)
    {
        var a = call["a"];
        var axes = call.Has("axes") ? call.Axes(a.Rank, "axes") : [.. Enumerable.Reverse(Shapes.AllAxes(a.Rank))];
        return axes.Length == a.Rank ? a.Permuted(axes) : throw call.Error("axes", $"transpose needs each axis of {a} once.");
    }

    private static NdArray Diagonal(Call call)
    {
        var a = call.OfRank("a", 2, Shapes.MostAxes);
        var (rowAxis, columnAxis) = (AxisOf(call, "axis1", 0), AxisOf(call, "axis2", 1));
        return rowAxis != columnAxis
            ? a.Diagonal(call.Integer("offset"), rowAxis, columnAxis)
            : throw call.Graph.Error("An axis is given twice.");
    }

    private static Sequence Split(Call call, int axis)
    {
        const string Slot = "indices_or_sections";
        var a = call["a"];
        var length = a.Shape[axis];
        var parts = call[Slot].Rank == 0 ? call.Count(Slot) : call[Slot].Length + 1;
        call.Graph.SpendSteps(parts);
        if (parts == 0 || (call[Slot].Rank == 0 && call.Name != "array_split" && length % parts != 0))
        {
            throw call.Error(
                Slot, $"split cannot cut {length} entries into {parts} equal parts.", "Give the places to cut: split(a, [2, 5]).");
        }

        int[] cuts = call[Slot].Rank == 0
            ? [.. Enumerable.Range(0, parts + 1).Select(part => (part * (length / parts)) + Math.Min(part, length % parts))]
            : [0, .. call.Integers(Slot), length];
        return new Sequence(call.Graph, cuts.Zip(cuts[1..], (from, to) => new SliceValue(from, to).Of(length))
            .Select(part => a.Slice(axis, part.Start, part.Count)));
    }
}
