using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>numpy.pad. The axes are padded in turn, so a corner is made from the margins of the earlier ones.</summary>
internal static class Padding
{
    private const int Before = 0, After = 1;

    public static NdArray Lower(Call call)
    {
        var a = call.OfRank("array", 1, Shapes.MostAxes);
        var widths = CountsBySide(call, "pad_width", a.Rank);
        var mode = call.Option(
            "mode", "constant", "edge", "wrap", "reflect", "symmetric", "linear_ramp", "mean", "median", "maximum", "minimum");
        if (mode == "constant" && call.ArrayOr("constant_values", 0) is { Rank: 0 } fill)
        {
            var padded = fill.As(a.Kind).Filling(
                [.. a.Shape.Select((length, axis) => call.Graph.Size((double)widths[axis][Before] + length + widths[axis][After]))]);
            Shapes.AllAxes(a.Rank).Aggregate(padded, (inner, axis) => inner.Slice(axis, widths[axis][Before], a.Shape[axis])).Assign(a);
            return padded;
        }

        if (mode != "constant" && a.Length == 0)
        {
            throw call.Error("array", $"pad needs at least one entry in mode '{mode}'.");
        }

        for (var axis = 0; axis < a.Rank; axis++)
        {
            var before = Margin(call, mode, new Side(a, axis, Before, widths[axis][Before]));
            var after = Margin(call, mode, new Side(a, axis, After, widths[axis][After]));
            a = Joining.Concatenate([before, a, after], axis);
        }

        return a;
    }

    private static int[][] CountsBySide(Call call, string slot, int rank)
    {
        var counts = call.Counts(slot);
        var places = call.Graph.Iota(counts.Length).Shaped(call[slot].Shape).BroadcastTo([rank, 2]).Layout;
        return [.. Enumerable.Range(0, 2 * rank).Select(side => counts[places.PositionOf(side)]).Chunk(2)];
    }

    private static NdArray Margin(Call call, string mode, Side side) => mode switch
    {
        "constant" => side.Own(call.ArrayOr("constant_values", 0)).As(side.Array.Kind).Filling(side.Shape),
        "linear_ramp" => Ramp(side.Own(call.ArrayOr("end_values", 0)), side),
        "mean" or "median" => Statistic(call, mode, side),
        "maximum" => Statistic(call, "amax", side),
        "minimum" => Statistic(call, "amin", side),
        "reflect" or "symmetric" when call.Option("reflect_type", "even", "odd") == "odd" => OddReflection(call, mode, side),
        _ => Copied(call, mode, side),
    };

    private static NdArray Ramp(NdArray end, Side side)
    {
        var step = (side.Outermost(1) - end) / Math.Max(1, side.Width);
        var ramp = (end.Graph.Iota(side.Width, side.Array.Rank - side.Axis) * step) + end;
        ramp = (side.Array.Kind == Kind.Whole ? ramp.Map(Functions.Floor) : ramp).As(side.Array.Kind);
        return side.End == Before ? ramp : ramp.Reversed(side.Axis);
    }

    private static NdArray Statistic(Call call, string function, Side side)
    {
        var span = call.SpanOf("array");
        var count = call.Has("stat_length") ? CountsBySide(call, "stat_length", side.Array.Rank)[side.Axis][side.End] : side.Length;
        var entries = new Argument(side.Outermost(Math.Min(count, side.Length)), span);
        var value = (NdArray)Catalog.Instance[function].Invoke(call.Graph, [entries, new(call.Graph.Scalar(side.Axis), span, "axis")]);
        value = side.Array.Kind == Kind.Whole ? value.Map(Functions.Round) : value;
        return value.As(side.Array.Kind).Expanded(side.Axis, side.Width);
    }

    // What lies beyond one reflection differs between versions of NumPy.
    private static NdArray OddReflection(Call call, string mode, Side side) =>
        side.Width <= (mode == "reflect" ? side.Length - 1 : side.Length) || side.Length == 1
            ? ((side.Outermost(1) * 2) - Copied(call, mode, side)).As(side.Array.Kind)
            : throw call.Error("pad_width", "An odd reflection cannot be wider than the entries that it reflects.", "Pad twice.");

    private static NdArray Copied(Call call, string mode, Side side)
    {
        var places = call.Graph.Iota(side.Width) + (side.End == Before ? -side.Width : side.Length);
        return side.Array.Take(Folded(places, side.Length, mode), side.Axis, call.SpanOf("array"));
    }

    /// <summary>Brings indices from beyond the ends of an axis back into it.</summary>
    private static NdArray Folded(NdArray index, int length, string mode)
    {
        var graph = index.Graph;
        if (mode == "edge")
        {
            return index.Maximum(graph.Scalar(0)).Minimum(graph.Scalar(length - 1));
        }

        var period = Math.Max(1, mode switch { "wrap" => length, "reflect" => (2 * length) - 2, _ => 2 * length });
        var phase = index.Combine(Functions.Remainder, graph.Scalar(period), Kind.Whole);
        return mode == "wrap" ? phase : phase.Minimum((mode == "reflect" ? period : period - 1) - phase);
    }

    /// <summary>One end of one axis, and the width of the margin there.</summary>
    private sealed record Side(NdArray Array, int Axis, int End, int Width)
    {
        public int Length => Array.Shape[Axis];

        public int[] Shape => Array.Shape.With(Axis, Width);

        public NdArray Outermost(int count) => Array.Slice(Axis, End == Before ? 0 : Length - count, count);

        /// <summary>Its number among those given for all sides.</summary>
        public NdArray Own(NdArray values) => values.BroadcastTo([Array.Rank, 2]).At(0, Axis).At(0, End);
    }
}
