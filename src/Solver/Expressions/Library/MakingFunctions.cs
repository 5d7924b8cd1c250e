using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>The functions that make an array of a given shape, or convert one.</summary>
internal static class MakingFunctions
{
    public static void AddTo(Catalog catalog)
    {
        foreach (var (name, value) in new[] { ("zeros", 0), ("empty", 0), ("ones", 1) })
        {
            catalog.Add(name, "shape dtype? order?", call => Filled(call, value), $"n) or {name}((rows, columns)");
            catalog.Add($"{name}_like", "a dtype? * shape?", call => Like(call, call.Graph.Scalar(value)));
        }

        catalog.Add("full", "shape fill_value dtype?", call => call["fill_value"].Filling(call.Counts("shape")));
        catalog.Add("full_like", "a fill_value dtype? * shape?", call => Like(call, call["fill_value"]));
        catalog.Add("eye", "N M? k? dtype?", Eye);
        catalog.Add("identity", "N dtype?", Eye);
        catalog.Add("array", "object dtype? * copy? ndmin?", Array, "[a, b]");
        catalog.Add("asarray asanyarray", "object|a dtype?", call => call["object"], "[a, b]");
        catalog.Add("ascontiguousarray", "a dtype?", call => call["a"].Reshaped(call["a"].AtLeast(1).Shape, needsContiguous: true));
        catalog.Add("fromiter", "iter dtype", call => call.OfRank("iter", 1, 1).Copy());
        catalog.Add("finfo", "dtype?", FloatLimits);
        catalog.Add("copy", "a", call => Copied(call["a"]));
        catalog.Add("diag", "v k?", call => Diag(call.OfRank("v", 1, 2), call.Integer("k")));
        catalog.Add("diagflat", "v k?", call => Diag(call["v"].Flat(), call.Integer("k")));
        catalog.Add("tril", "m k?", call => Triangle(call, (diagonals, k) => diagonals.AtMost(k)));
        catalog.Add("triu", "m k?", call => Triangle(call, (diagonals, k) => k.AtMost(diagonals)));
        catalog.Add("meshgrid", "*xi indexing? sparse? copy?", Grid);
        catalog.Add("tile", "A reps", Tile);
        catalog.Add("repeat", "a repeats axis?", Repeat);
        for (var kind = Kind.Boolean; kind <= Kind.Real; kind++)
        {
            var target = kind;
            catalog.Add(DataTypes.Names[(int)kind], "a", call => Converted(call, target));
        }
    }

    private static NdArray Filled(Call call, double value)
    {
        call.Option("order", "C");
        return call.Graph.Filled(call.Counts("shape"), value, call.DataType ?? Kind.Real);
    }

    private static NdArray Array(Call call) =>
        (call.Flag("copy", true) ? Copied(call["object"]) : call["object"]).AtLeast(Math.Min(call.Count("ndmin"), Shapes.MostAxes));

    private static NamedTuple FloatLimits(Call call) => call.DataType is null or Kind.Real
        ? new NamedTuple(
            ("eps", call.Graph.Scalar(Math.BitIncrement(1) - 1)),
            ("tiny", call.Graph.Scalar(Math.ScaleB(1, -1022))),
            ("max", call.Graph.Scalar(double.MaxValue, Kind.Real)),
            ("min", call.Graph.Scalar(double.MinValue, Kind.Real)))
        : throw call.Error("dtype", "finfo describes only floats.", "Write finfo(float).");

    // These keep the order of their argument in memory.
    private static NdArray Copied(NdArray a) => KeepingOrder(a.Copy(), a);

    private static NdArray Like(Call call, NdArray value)
    {
        var model = call["a"];
        var shape = call.Has("shape") ? call.Counts("shape") : model.Shape;
        return KeepingOrder(value.As(call.DataType ?? model.Kind).BroadcastTo(shape).Copy(), model);
    }

    private static NdArray KeepingOrder(NdArray made, NdArray model) =>
        model.Storage.IsRowMajor && model.Layout.IsContiguous ? made.InRowMajorOrder() : made;

    /// <summary>Python's float(a) makes a number of an array of one entry.</summary>
    private static NdArray Converted(Call call, Kind kind)
    {
        if (call.Raw("a") is TextValue text && kind == Kind.Real)
        {
            return call.Graph.Scalar(text.Text.ToUpperInvariant() switch
            {
                "INF" or "+INF" or "INFINITY" => double.PositiveInfinity,
                "-INF" or "-INFINITY" => double.NegativeInfinity,
                "NAN" => double.NaN,
                _ => throw call.Error("a", "Text in quotes is not a number.", "Leave out the quotes."),
            });
        }

        var a = call["a"];
        return (a.Length == 1 && call.Name is "float" or "int" or "bool" ? a.Shaped() : a).As(kind);
    }

    private static NdArray Eye(Call call)
    {
        var rows = call.Count("N");
        return call.Graph.Diagonals(rows, call.Count("M", rows)).EqualTo(call.Graph.Scalar(call.Integer("k")))
            .As(call.DataType ?? Kind.Real)
            .InRowMajorOrder();
    }

    private static NdArray Diag(NdArray v, int k)
    {
        if (v.Rank == 2)
        {
            return v.Diagonal(k, 0, 1);
        }

        var order = v.Graph.Size(v.Length + Math.Abs((double)k));
        var matrix = v.Graph.Filled([order, order], 0, v.Kind);
        matrix.Diagonal(k, 0, 1).Assign(v);
        return matrix;
    }

    private static NdArray Triangle(Call call, Func<NdArray, NdArray, NdArray> isKept)
    {
        var m = call.OfRank("m", 1, Shapes.MostAxes);
        var diagonals = call.Graph.Diagonals(m.Shape[Math.Max(0, m.Rank - 2)], m.Shape[^1]);
        return isKept(diagonals, call.Graph.Scalar(call.Integer("k"))).Where(m, call.Graph.Scalar(0, m.Kind));
    }

    private static Sequence Grid(Call call)
    {
        var vectors = call.Rest.Select(axis => axis.Value.ToArray(call.Graph, axis.Span)).ToList();
        int[] shape = [.. vectors.Select(vector => vector.Length)];
        call.Graph.Size(shape);
        var swaps = call.Option("indexing", "xy", "ij") == "xy" && shape.Length > 1;
        return new Sequence(call.Graph, vectors.Select((vector, axis) =>
        {
            var line = vector.Reshaped(Shapes.Ones(shape.Length).With(axis, vector.Length));
            var grid = call.Flag("sparse") ? line : line.BroadcastTo(shape);
            grid = swaps ? grid.Swapped(0, 1) : grid;
            return call.Flag("copy", true) ? grid.Copy().InRowMajorOrder() : grid;
        }));
    }

    private static NdArray Tile(Call call)
    {
        var counts = call.Counts("reps");
        call.Graph.Size(counts);
        var a = call["A"].AtLeast(counts.Length);
        counts = [.. Shapes.Ones(a.Rank - counts.Length), .. counts];
        var tiled = a;
        for (var axis = 0; axis < counts.Length; axis++)
        {
            tiled = tiled.Expanded(2 * axis, counts[axis]);
        }

        return tiled.Shaped([.. a.Shape.Zip(counts, (length, count) => length * count)]);
    }

    private static NdArray Repeat(Call call)
    {
        var a = call.Has("axis") ? call["a"].AtLeast(1) : call["a"].Flat();
        var axis = call.Axis(a.Rank, 0);
        var counts = call.Counts("repeats");
        if (counts is [var count])
        {
            return a.Expanded(axis + 1, count).Shaped(a.Shape.With(axis, a.Shape[axis] * count));
        }

        if (counts.Length != a.Shape[axis])
        {
            throw call.Error("repeats", $"repeat needs one count, or one for each of {a.Shape[axis]} entries.");
        }

        var total = counts.Sum(each => (double)each);
        call.Graph.SpendSteps(total / Value.CopiesPerStep);
        double[] sources = [.. counts.SelectMany((each, source) => Enumerable.Repeat((double)source, each))];
        return a.Take(call.Graph.Literal(sources, Kind.Whole), axis, call.SpanOf("repeats"));
    }
}
