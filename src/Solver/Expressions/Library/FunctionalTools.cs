using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>The functions that take or make a function, and those that make the items of nested loops.</summary>
internal static class FunctionalTools
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("functools.partial", "function *arguments **", Partial);
        catalog.Add("functools.reduce", "function items initial?", Reduce);
        catalog.Add("vectorize", "function otypes?", Vectorize);
        catalog.Add("fromfunction", "function shape **", FromFunction);
        catalog.Add(
            "numpy.indices", "shape dtype?", call => new Sequence(call.Graph, Coordinates(call)).ToArray(call.Graph, call.SpanOf("shape")));
        catalog.Add("ndindex", "*shape", IndexTuples);
        catalog.Add("itertools.product", "*items repeat?", Product);
    }

    private static DerivedFunction Partial(Call call)
    {
        var function = call.Function("function");
        var first = call.HasRest ? call.Rest : [];
        return DerivedFunction.Around(call.Graph, function, later =>
        {
            call.Graph.SpendSteps(first.Count + call.Keywords.Count());
            var overridden = later.Select(argument => argument.Keyword).ToHashSet();
            return function.Invoke(call.Graph, [.. first, .. later, .. call.Keywords.Where(kept => !overridden.Contains(kept.Keyword))]);
        });
    }

    private static Value Reduce(Call call)
    {
        var (function, span) = (call.Function("function"), call.SpanOf("items"));
        List<Value> items = call.IsGiven("initial") ? [call.Raw("initial"), .. call.Items("items")] : call.Items("items");
        return items.Count > 0
            ? items.Aggregate((total, item) => function.Invoke(call.Graph, [new Argument(total, span), new Argument(item, span)]))
            : throw call.Error("items", "reduce needs at least one item.");
    }

    /// <summary>As in NumPy, the first value gives the type of all, unless otypes does.</summary>
    private static DerivedFunction Vectorize(Call call)
    {
        var (graph, function) = (call.Graph, call.Function("function"));
        Kind? declared = call.Has("otypes")
            ? DataTypes.KindOf(call.Items("otypes") is [var type] ? type : Value.None)
                ?? throw call.Error("otypes", "otypes needs a list of one type.", DataTypes.Hint)
            : null;
        return DerivedFunction.Around(graph, function, arguments =>
        {
            var span = graph.Origin.Span;
            var arrays = arguments.Select(argument => argument.Value.ToArray(graph, argument.Span)).ToList();
            var shape = arrays.Aggregate(Array.Empty<int>(), (common, array) => Broadcasting.CommonShape(graph, common, array.Shape));
            var columns = arrays.ConvertAll(array => array.BroadcastTo(shape).Flat());
            var values = new Series(() => graph.Size(shape), Entry).Items(graph, span).ToList();
            var kind = declared ?? (values.FirstOrDefault() as NdArray)?.Kind ?? Kind.Real;
            return new Sequence(graph, values).ToArray(graph, span).As(kind).Shaped(shape);

            Value Entry(int index)
            {
                graph.SpendSteps(arguments.Count);
                var entries = arguments.Zip(columns, (argument, column) => argument with { Value = column.At(0, index) });
                return function.Invoke(graph, [.. entries]) is NdArray { Rank: 0 } number
                    ? number
                    : throw graph.Error(span, "A vectorized function must give one number.");
            }
        });
    }

    private static List<NdArray> Coordinates(Call call)
    {
        var shape = call.Counts("shape");
        call.Graph.Size(shape);
        return [.. shape.Select((length, axis) => call.Graph.Iota(length, shape.Length - axis).Filling(shape))];
    }

    /// <summary>Its dtype is that of the coordinates, not of the result. Other keywords go to the function.</summary>
    private static Value FromFunction(Call call)
    {
        var kind = call.Keywords.FirstOrDefault(keyword => keyword.Keyword == "dtype") is { Value: { } type } given
            ? DataTypes.KindOf(type) ?? throw call.Graph.Error(given.Span, "This is not a type.", DataTypes.Hint)
            : Kind.Real;
        var coordinates = Coordinates(call).Select(axis => new Argument(axis.As(kind), call.SpanOf("shape")));
        return call.Function("function").Invoke(call.Graph, [.. coordinates, .. call.Keywords.Where(other => other.Keyword != "dtype")]);
    }

    private static Series IndexTuples(Call call)
    {
        var graph = call.Graph;
        var lengths = call.Rest.SelectMany(part => graph.Constants.Decide(part.Value.ToArray(graph, part.Span), part.Span, "A size")
            .Select(length => Math.Max(0, graph.Constants.Whole(length, part.Span, "A size"))));
        return Tuples(graph, [.. lengths.Take(Shapes.MostAxes + 1).Select(length => new Series(() => length, i => graph.Scalar(i)))]);
    }

    private static Series Product(Call call)
    {
        var graph = call.Graph;
        var pools = call.Rest.Select(pool => pool.Value.ToSeries(graph, pool.Span).Items(graph, pool.Span).ToList()).ToList();
        var repeated = Enumerable.Repeat(pools, call.Count("repeat", 1)).SelectMany(all => all);
        return Tuples(graph, [.. repeated.Take(Shapes.MostAxes + 1).Select(pool => new Series(() => pool.Count, i => pool[i]))]);
    }

    /// <summary>Every choice of one item from each pool, with the last changing fastest.</summary>
    private static Series Tuples(GraphBuilder graph, List<Series> pools)
    {
        int[] shape = [.. pools.Select(pool => graph.Size(pool.Count))];
        var count = graph.Size(shape);
        var strides = Layout.RowMajor(shape).Strides;
        return new Series(() => count, Choice) { IsIterator = true };

        Value Choice(int index) => Sequence.Tuple(graph, pools.Select((pool, axis) => pool[index / strides[axis] % shape[axis]]));
    }
}
