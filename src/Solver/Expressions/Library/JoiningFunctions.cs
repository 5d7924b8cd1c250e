using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Numerics.Special;

namespace LpService.Solver.Expressions.Library;

/// <summary>The functions that join arrays, or the parts of one in a new order.</summary>
internal static class JoiningFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("concatenate", "parts axis? * dtype?", call => Concatenate(call, call.Parts("parts"), call.IsGiven("axis")), "(a, b)");
        catalog.Add("append", "arr values axis?", call => Concatenate(call, [call["arr"], call["values"]], isAxisGiven: true));
        catalog.Add("stack", "arrays axis?", Stack, "(a, b)");
        catalog.Add(
            "vstack row_stack", "tup", call => Joining.Concatenate(call.Parts("tup").ConvertAll(part => part.AtLeast(2)), 0), "(a, b)");
        catalog.Add("dstack", "tup", call => Joining.Concatenate(call.Parts("tup").ConvertAll(WithDepth), 2), "(a, b)");
        catalog.Add("insert", "arr obj values axis?", Insert);
        catalog.Add("hstack", "tup", call => SideBySide(call.Parts("tup").ConvertAll(part => part.AtLeast(1))), "(a, b)");
        catalog.Add("column_stack", "tup", call => SideBySide(call.Parts("tup").ConvertAll(AsColumn)), "(a, b)");
        catalog.Add("block", "arrays", Block, "[[A, B], [C, D]]");
        catalog.Add("roll", "a shift axis?", Roll);
        catalog.Add("pad", "array pad_width mode? * constant_values? end_values? stat_length? reflect_type?", Padding.Lower);
    }

    /// <summary>Unlike NumPy's, it takes numbers too. An axis of None joins the flattened parts.</summary>
    private static NdArray Concatenate(Call call, List<NdArray> parts, bool isAxisGiven)
    {
        parts = parts.ConvertAll(part => isAxisGiven && !call.Has("axis") ? part.Flat() : part.AtLeast(1));
        return Joining.Concatenate(parts, call.Axis(parts[0].Rank, 0));
    }

    private static NdArray Stack(Call call)
    {
        var parts = call.Parts("arrays");
        return Joining.Stack(parts, call.Axis(parts[0].Rank + 1, 0));
    }

    private static NdArray AsColumn(NdArray part) => part.Rank < 2 ? part.Shaped(part.Length, 1) : part;

    private static NdArray WithDepth(NdArray part) => part.Rank < 3 ? part.AtLeast(2).Expanded(2) : part;

    /// <summary>Before one index. The first axis of the values counts the insertions.</summary>
    private static NdArray Insert(Call call)
    {
        var a = call.Has("axis") ? call["arr"] : call["arr"].Flat();
        var axis = call.Axis(a.Rank, 0);
        var length = a.Shape[axis];
        var place = call.Integer("obj") == length ? length : Indices.Checked(call.Graph, call.Integer("obj"), length, call.SpanOf("obj"));
        var values = call.OfRank("values", 0, a.Rank).As(a.Kind).AtLeast(a.Rank);
        values = values.Permuted([.. Enumerable.Range(1, axis), 0, .. Enumerable.Range(axis + 1, a.Rank - axis - 1)]);
        var inserted = values.BroadcastTo(a.Shape.With(axis, values.Shape[axis]));
        return Joining.Concatenate([a.Slice(axis, 0, place), inserted, a.Slice(axis, place, length - place)], axis);
    }

    private static NdArray SideBySide(List<NdArray> parts) => Joining.Concatenate(parts, parts[0].Rank == 1 ? 0 : 1);

    private static NdArray Block(Call call)
    {
        var span = call.SpanOf("arrays");
        if (call.Raw("arrays") is not Sequence { Items: [_, ..] rows } || !rows.All(row => row is Sequence { Items.Count: > 0 }))
        {
            throw call.Error("arrays", "block takes a list of rows of blocks.", "Write block([[A, B], [C, D]]).");
        }

        return Joining.Concatenate(
            [.. rows.Select(row => SideBySide([.. row.ToSeries(call.Graph, span).Items(call.Graph, span).Select(Matrix)]))], 0);

        NdArray Matrix(Value block) => block is NdArray { Rank: <= 2 } array
            ? array.AtLeast(2)
            : throw call.Error("arrays", "Each block must be a number, a vector or a matrix.", "Make a list an array with array(...).");
    }

    /// <summary>Without an axis, the array rolls as one long row.</summary>
    private static NdArray Roll(Call call)
    {
        var shape = call["a"].Shape;
        var a = call.Has("axis") ? call["a"].AtLeast(1) : call["a"].Flat();
        var shifts = call.WholeNumbers("shift");
        var axes = call.Has("axis") ? call.Integers("axis") : [0];
        var turns = Shapes.Broadcast([shifts.Length], [axes.Length])?[0] ?? throw call.Error("shift", "roll needs a shift for each axis.");
        call.Graph.SpendSteps(turns);
        for (var turn = 0; turn < turns; turn++)
        {
            var axis = call.CheckedAxis(axes[turn % axes.Length], a.Rank, "axis");
            var length = a.Shape[axis];
            var moved = (int)ElementaryFunctions.Remainder(shifts[turn % shifts.Length], Math.Max(1, length));
            a = Joining.Concatenate([a.Slice(axis, length - moved, moved), a.Slice(axis, 0, length - moved)], axis);
        }

        return a.Shaped(shape);
    }
}
