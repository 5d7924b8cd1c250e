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
        catalog.Add("argwhere", "a", call => NonZero(call["a"], call.SpanOf("a")).ToArray(call.Graph, call.SpanOf("a")).Transposed());
        catalog.Add("triu_indices triu_indices_from", "n k?", call => Band(call, (diagonals, k) => k.AtMost(diagonals)));
        catalog.Add("tril_indices tril_indices_from", "n k?", call => Band(call, (diagonals, k) => diagonals.AtMost(k)));
        catalog.Add(
            "diag_indices diag_indices_from",
            "n",
            call => Sequence.Tuple(call.Graph, call.Graph.Iota(MatrixShape(call).Min()), call.Graph.Iota(MatrixShape(call).Min())));
        catalog.Add("unravel_index", "indices shape", Unravel);
        catalog.Add("select", "condlist choicelist default?", Select);
        catalog.Add("unique", "a", Unique);
        catalog.Add(
            "isin", "a b", call => call["a"].Expanded(call["a"].Rank).EqualTo(call["b"].Flat()).Reduced(Reduction.Max, [call["a"].Rank]));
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

    private static int[] MatrixShape(Call call) =>
        call.Name.EndsWith("_from", StringComparison.Ordinal) ? call.OfRank("n", 2, 2).Shape : [call.Count("n"), call.Count("n")];

    private static Sequence Band(Call call, Func<NdArray, NdArray, NdArray> isKept)
    {
        var shape = MatrixShape(call);
        return NonZero(isKept(call.Graph.Diagonals(shape[0], shape[1]), call.Graph.Scalar(call.Integer("k"))), call.SpanOf("n"));
    }

    private static Sequence Unravel(Call call)
    {
        var shape = call.Counts("shape");
        var flat = Indices.Checked(Numbers(call, "indices"), call.Graph.Size(shape), call.SpanOf("indices"));
        return Sequence.Tuple(call.Graph, shape.Zip(Layout.RowMajor(shape).Strides, (length, stride) =>
            Operators.Infix("%", Operators.Infix("//", flat, call.Graph.Scalar(stride)), call.Graph.Scalar(length))));
    }

    /// <summary>The first condition that holds makes the choice.</summary>
    private static NdArray Select(Call call)
    {
        var (conditions, choices) = (call.Parts("condlist"), call.Parts("choicelist"));
        return conditions.Count == choices.Count
            ? conditions.Zip(choices).Reverse().Aggregate(call.ArrayOr("default", 0), (rest, pair) => pair.First.Where(pair.Second, rest))
            : throw call.Error("choicelist", "select needs a choice for each condition.");
    }

    private static Value Unique(Call call)
    {
        var sorted = call["a"].Flat().Scanned(ScanKind.Sort, 0);
        if (sorted.Length < 2)
        {
            return sorted;
        }

        // NumPy counts all NaNs as one, and they sort last.
        var earlier = sorted.Slice(0, 0, sorted.Length - 1);
        var isRepeat = sorted.Slice(0, 1, earlier.Length).EqualTo(earlier).Or(earlier.Map(Functions.IsNaN, Kind.Boolean));
        var isFirst = Joining.Concatenate([call.Graph.Truth(true).AtLeast(1), isRepeat.Not()], 0);
        return MaskedArray.TryPick(sorted, [new Subscript(isFirst, call.SpanOf("a"))])!;
    }

    private static Value Where(Call call) => (call.IsGiven("a"), call.IsGiven("b")) switch
    {
        (true, true) => call["condition"].Where(call["a"], call["b"]),
        (false, false) => NonZero(call["condition"], call.SpanOf("condition")),
        _ => throw call.Graph.Error("where needs both values.", "Write where(condition, a, b)."),
    };

    private static Sequence NonZero(NdArray mask, TextSpan span)
    {
        if (!mask.IsConstant)
        {
            return Sequence.Tuple(mask.Graph, MaskedArray.Places(mask.AtLeast(1).As(Kind.Boolean)));
        }

        var (_, shape, strides) = Layout.RowMajor(mask.AtLeast(1).Shape);
        return Sequence.Tuple(
            mask.Graph,
            shape.Select(
                (length, axis) => mask.Graph.Literal(Indices.WhereTrue(mask, span, entry => entry / strides[axis] % length), Kind.Whole)));
    }

    private static Sequence OpenMesh(Call call) => Sequence.Tuple(call.Graph, call.Rest.Select((argument, axis) =>
    {
        var given = argument.Value.ToArray(call.Graph, argument.Span).Flat();
        var index = given.Kind == Kind.Boolean ? NonZero(given, argument.Span).Items[0].ToArray(call.Graph, argument.Span) : given;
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
