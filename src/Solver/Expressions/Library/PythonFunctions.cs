using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>Python's own functions, which have no prefix.</summary>
internal static class PythonFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("len", "a", Length);
        catalog.Add("python.range numba.prange", "start stop? step?", Range, "stop) or range(start, stop, step");
        catalog.Add("python.enumerate", "items start?", Enumerate);
        catalog.Add("python.zip", "*items", Zip);
        catalog.Add("python.reversed", "items", Reversed);
        catalog.Add("python.map", "function items", Map);
        catalog.Add("python.list", "items?", call => new Sequence(call.Graph, call.Has("items") ? call.Items("items") : []));
        catalog.Add("python.tuple", "items?", call => Sequence.Tuple(call.Graph, call.Has("items") ? call.Items("items") : []));
        catalog.Add("python.sorted", "a * reverse?", Sorted);
        catalog.Add("python.slice", "start stop? step?", Slice);
        catalog.Add("python.round", "a decimals|ndigits?", Round, isEntrywise: true);
        catalog.Add(
            "python.divmod",
            "a b",
            call => Sequence.Tuple(call.Graph, ProductFunctions.Infix(call, "//"), ProductFunctions.Infix(call, "%")));
        catalog.Add("python.sum", "a axis|start? * keepdims?", Sum);
        catalog.Add("python.max", "a *others axis? keepdims?", call => Extreme(call, (a, b) => a.Maximum(b)));
        catalog.Add("python.min", "a *others axis? keepdims?", call => Extreme(call, (a, b) => a.Minimum(b)));
    }

    /// <summary>A part of a slice, or null if it is left open.</summary>
    public static double? SliceBound(GraphBuilder graph, Argument bound) => bound.Value == Value.None
        ? null
        : graph.Constants.WholeNumber(bound.Value.ToArray(graph, bound.Span), bound.Span, "A part of a slice");

    public static SliceValue Slice(GraphBuilder graph, Argument start, Argument stop, Argument step) =>
        SliceBound(graph, step) is var by && by == 0
        ? throw graph.Error(step.Span, "The step of a slice cannot be 0.", "A slice is start:stop:step.")
        : new SliceValue(SliceBound(graph, start), SliceBound(graph, stop), by ?? 1);

    private static NdArray Length(Call call) => call.Raw("a") is NdArray { Rank: 0 }
        ? throw call.Error("a", "len needs a vector or a matrix, not a number.")
        : call.Graph.Scalar(call.SeriesOf("a").Count);

    private static Series Range(Call call)
    {
        var start = call.Has("stop") ? Whole("start") : 0;
        var stop = Whole(call.Has("stop") ? "stop" : "start");
        var step = call.Has("step") ? Whole("step") : 1;
        var count = step != 0
            ? Math.Max(0, Math.Ceiling((stop - start) / step))
            : throw call.Error("step", "The step of a range cannot be 0.");
        return new Series(() => count, index => call.Graph.Scalar(start + (index * step)));

        double Whole(string slot) => call.Graph.Constants.WholeNumber(call[slot], call.SpanOf(slot), "An argument of range");
    }

    private static Series Enumerate(Call call)
    {
        var items = call.SeriesOf("items");
        var start = call.ArrayOr("start", 0);
        return new Series(() => items.Count, index => Sequence.Tuple(call.Graph, start + index, items[index])) { IsIterator = true };
    }

    private static Series Zip(Call call)
    {
        var columns = call.Rest.Select(column => column.Value.ToSeries(call.Graph, column.Span)).ToList();
        return new Series(() => columns.Min(column => column.Count), Row) { IsIterator = true };

        Value Row(int index)
        {
            call.Graph.SpendSteps(columns.Count);
            return Sequence.Tuple(call.Graph, columns.Select(column => column[index]));
        }
    }

    private static Series Reversed(Call call)
    {
        var items = call.SeriesOf("items");
        var count = call.Graph.Size(items.Count);
        return new Series(() => items.Count >= count ? count : 0, index => items[count - 1 - index]) { IsIterator = true };
    }

    private static Series Map(Call call)
    {
        var function = call.Function("function");
        var items = call.SeriesOf("items");
        return new Series(() => items.Count, index => function.Invoke(call.Graph, [new Argument(items[index], call.SpanOf("items"))]))
        {
            IsIterator = true,
        };
    }

    private static Sequence Sorted(Call call)
    {
        var sorted = call.OfRank("a", 1, 1).Scanned(ScanKind.Sort, 0);
        var span = call.SpanOf("a");
        return new Sequence(
            call.Graph, (call.Flag("reverse") ? sorted.Reversed(0) : sorted).ToSeries(call.Graph, span).Items(call.Graph, span));
    }

    private static SliceValue Slice(Call call)
    {
        return call.IsGiven("stop")
            ? Slice(call.Graph, Part("start"), Part("stop"), Part("step"))
            : Slice(call.Graph, Part(""), Part("start"), Part(""));

        Argument Part(string slot) => call.IsGiven(slot) ? new(call.Raw(slot), call.SpanOf(slot)) : new(Value.None, default);
    }

    private static NdArray Round(Call call)
    {
        var rounded = EntrywiseFunctions.Rounded(call["a"], call.Integer("decimals"));
        return rounded.Rank == 0 && !call.Has("decimals") ? rounded.As(Kind.Whole) : rounded;
    }

    /// <summary>Whether the argument is a list that Python goes through item by item, where NumPy would take all the entries.</summary>
    private static bool IsPythonList(Call call) =>
        !call.HasKeywords("axis", "keepdims")
        && (call.Raw("a") is Series or Sequence { IsWrittenOut: false }
            || (call.Raw("a") is Sequence && call.Graph.IsPython && call.Name == "sum"));

    private static Value Sum(Call call)
    {
        if (call.Graph.IsPython && !call.HasKeywords("axis", "keepdims") && call.Raw("a") is NdArray { Rank: > 0 } or MaskedArray)
        {
            return call.Has("axis") ? call["axis"] + call["a"].Sum(0) : call["a"].Sum(0);
        }

        if (!IsPythonList(call))
        {
            return call.PassTo(Catalog.Instance["sum"]);
        }

        var span = call.SpanOf("a");
        var items = call.Items("a");
        if (!call.Has("axis") && items.Count > 2 && items.TrueForAll(item => item is NdArray { Rank: 0 }))
        {
            return new Sequence(call.Graph, items).ToArray(call.Graph, span).Sum(0);
        }

        return items.Aggregate(
            call.Has("axis") ? call.Raw("axis") : call.Graph.Scalar(0), (sum, item) =>
                Operators.Infix(call.Graph, "+", new(sum, span), new(item, span)));
    }

    /// <summary>max(a, b, …) works entry by entry, where NumPy's own max would read b as an axis.</summary>
    private static Value Extreme(Call call, Func<NdArray, NdArray, NdArray> pairwise)
    {
        if (!call.HasRest || call.HasKeywords("axis", "keepdims"))
        {
            return IsPythonList(call) && call["a"] is var items
                ? Catalog.Instance[call.Name].Invoke(
                    call.Graph, [new(items.Length == items.Shape[0] ? items : throw Mixed(), call.SpanOf("a"))])
                : call.PassTo(Catalog.Instance[call.Name]);
        }

        return call.Rest.Aggregate(call["a"], (extreme, other) => pairwise(extreme, other.Value.ToArray(call.Graph, other.Span)));

        ExpressionException Mixed() =>
            call.Error("a", $"Python's {call.Name} cannot compare arrays.", $"Write np.{call.Name}(items, axis=0).");
    }
}
