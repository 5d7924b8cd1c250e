using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>The functions that make indices, or pick and add by them.</summary>
internal static class IndexFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("where", "condition a? b?", Where, "condition, a, b");
        catalog.Add("nonzero", "a", call => NonZero(call["a"], call.SpanOf("a")));
        catalog.Add("flatnonzero", "a", call => NonZero(call["a"].Flat(), call.SpanOf("a")).Items[0]);
        catalog.Add(
            "triu_indices", "n k?", call => NonZero(call.Graph.Scalar(call.Integer("k")).AtMost(Diagonals(call)), call.SpanOf("n")));
        catalog.Add(
            "tril_indices", "n k?", call => NonZero(Diagonals(call).AtMost(call.Graph.Scalar(call.Integer("k"))), call.SpanOf("n")));
        catalog.Add(
            "diag_indices", "n", call => Sequence.Tuple(call.Graph, call.Graph.Iota(call.Count("n")), call.Graph.Iota(call.Count("n"))));
        catalog.Add("ix_", "*args", OpenMesh);
        catalog.Add("take", "a indices axis?", call => Along(call).Take(Numbers(call, "indices"), AxisOf(call), call.SpanOf("indices")));
        catalog.Add("take_along_axis", "a|arr indices axis", TakeAlongAxis);
        catalog.Add("delete", "a|arr obj axis?", Delete);
        catalog.Add("bincount", "x weights? minlength?", BinCount);
        catalog.Add("add.at", "a indices b", call => AddAt(call, call["b"]));
        catalog.Add("subtract.at", "a indices b", call => AddAt(call, -call["b"]));
        catalog.Add("fill_diagonal", "a val", FillDiagonal);
    }

    private static NdArray Along(Call call) => call.Has("axis") ? call["a"] : call["a"].Flat();

    private static int AxisOf(Call call) => call.Axis(Along(call).Rank, 0);

    private static NdArray Numbers(Call call, string slot) => call[slot] + 0;

    private static NdArray Diagonals(Call call) => call.Graph.Diagonals(call.Count("n"), call.Count("n"));

    private static Value Where(Call call) => (call.IsGiven("a"), call.IsGiven("b")) switch
    {
        (true, true) => call["condition"].Where(call["a"], call["b"]),
        (false, false) => NonZero(call["condition"], call.SpanOf("condition")),
        _ => throw call.Graph.Error("where needs both values.", "Write where(condition, a, b)."),
    };

    private static Sequence NonZero(NdArray mask, TextSpan span)
    {
        var (_, shape, strides) = Layout.RowMajor(mask.AtLeast(1).Shape);
        return Sequence.Tuple(
            mask.Graph,
            shape.Select(
                (length, axis) => mask.Graph.Literal(Indices.WhereTrue(mask, span, entry => entry / strides[axis] % length), Kind.Whole)));
    }

    private static Sequence OpenMesh(Call call) => Sequence.Tuple(call.Graph, call.Rest.Select((argument, axis) =>
    {
        var given = argument.Value.ToArray(call.Graph, argument.Span).Flat();
        var index = given.Kind == Kind.Boolean ? (NdArray)NonZero(given, argument.Span).Items[0] : given;
        return index.Shaped(Shapes.Ones(call.Rest.Count).With(axis, index.Length));
    }));

    private static NdArray TakeAlongAxis(Call call)
    {
        var a = Along(call);
        var chosen = AxisOf(call);
        var index = call.OfRank("indices", a.Rank, a.Rank) + 0;
        return new Selection(a, [.. a.Shape.Select((length, axis) =>
            new Subscript(axis == chosen ? index : call.Graph.Iota(length, a.Rank - axis), call.SpanOf("indices")))]).Read();
    }

    private static NdArray Delete(Call call)
    {
        var span = call.SpanOf("obj");
        var isKept = call.Graph.Filled([Along(call).Shape[AxisOf(call)]], 1, Kind.Boolean);
        Indexing.Set(
            call.Graph, new Argument(isKept, span), [new Subscript(call.Raw("obj"), span)], new Argument(call.Graph.Truth(false), span));
        return Along(call).Take(isKept, AxisOf(call), span);
    }

    /// <summary>Bins that depend on x must stay below minlength, since the length of the result cannot depend on x.</summary>
    private static NdArray BinCount(Call call)
    {
        var graph = call.Graph;
        var bins = call.OfRank("x", 1, 1);
        var length = call.Count("minlength");
        if (Indices.Known(bins, call.SpanOf("x"))?.Any(bin => bin < 0 || !double.IsInteger(bin)) == true)
        {
            throw call.Error("x", "bincount needs whole numbers that are not negative.");
        }

        if (bins.Length > 0 && (bins.IsConstant || !call.Has("minlength")))
        {
            var largest = graph.Constants.TryDecide(bins.Reduced(Reduction.Max, [0]).Node)
                ?? throw call.Error("x", "The length of this count is not known when compiling.", "Give it as minlength=.");
            length = Math.Max(length, graph.Size(double.IsNaN(largest[0]) ? 0 : largest[0] + 1));
        }

        var weights = call.Has("weights") ? call["weights"].As(Kind.Real) : graph.Filled(bins.Shape, 1, Kind.Whole);
        if (!Shapes.AreEqual(weights.Shape, bins.Shape))
        {
            throw call.Error("weights", $"bincount needs a weight for each of {bins.Length} entries, not {weights}.");
        }

        var zeros = graph.Filled([length], 0, weights.Kind);
        return bins.Length == 0
            ? zeros
            : new NdArray(
                graph, graph.Add(new ScatterInto(Adds: true), length, zeros.Node, bins.Node, weights.Node), [length], weights.Kind);
    }

    private static Value AddAt(Call call, NdArray values)
    {
        var a = call["a"];
        Operators.CheckHolds(a, values + 0);
        var index = new Subscript(call.Raw("indices"), call.SpanOf("indices"));
        IReadOnlyList<Subscript> axes = index.Value is Sequence { IsTuple: true, Items: [_, ..] items }
            ? [.. items.Select(item => index with { Value = item })]
            : [index];
        new Selection(a, Indexing.Normalize(call.Graph, a, axes, isWritten: true)).Write(values, adds: true);
        return Value.None;
    }

    private static Value FillDiagonal(Call call)
    {
        call.OfRank("a", 2, 2).Diagonal(0, 0, 1).Assign(call["val"]);
        return Value.None;
    }
}
