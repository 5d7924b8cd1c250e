using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>The functions that go along a series of entries, or look a value up in one.</summary>
internal static class SeriesFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("cumsum", "a axis?", call => Scanned(call, ScanKind.CumulativeSum, flattens: !call.Has("axis")));
        catalog.Add("cumprod", "a axis?", call => Scanned(call, ScanKind.CumulativeProduct, flattens: !call.Has("axis")));
        catalog.Add("sort", "a axis? kind?", call => Scanned(call, ScanKind.Sort, flattens: call.IsGiven("axis") && !call.Has("axis")));
        catalog.Add(
            "argsort", "a axis? kind?", call => Scanned(call, ScanKind.ArgSort, flattens: call.IsGiven("axis") && !call.Has("axis")));
        catalog.Add("diff", "a n? axis? prepend? append?", Differences);
        catalog.Add("trapz trapezoid", "y x? dx? axis?", Trapezoid);
        catalog.Add("searchsorted", "a v side?", SearchSorted);
        catalog.Add("interp", "x xp fp left? right?", Interpolate);
        catalog.Add("convolve", "a v mode?", Convolve);
        catalog.Add("polyval", "p x", Polynomial);
    }

    private static NdArray Scanned(Call call, ScanKind scan, bool flattens)
    {
        var a = flattens ? call["a"].Flat() : call["a"].AtLeast(1);
        return a.Scanned(scan, call.Axis(a.Rank, -1));
    }

    private static NdArray Later(NdArray a, int axis) => a.Slice(axis, Math.Min(1, a.Shape[axis]), Math.Max(0, a.Shape[axis] - 1));

    private static NdArray Earlier(NdArray a, int axis) => a.Slice(axis, 0, Math.Max(0, a.Shape[axis] - 1));

    private static NdArray Differences(Call call)
    {
        var a = call["a"];
        var axis = call.Axis(a.Rank, -1);
        var order = call.Count("n", 1);
        call.Graph.SpendSteps(order);
        if (order > 0 && (call.Has("prepend") || call.Has("append")))
        {
            a = Joining.Concatenate([.. End("prepend"), a, .. End("append")], axis);
        }

        for (var i = 0; i < order; i++)
        {
            a = Operators.Infix(a.Kind == Kind.Boolean ? "!=" : "-", Later(a, axis), Earlier(a, axis));
        }

        return a;

        NdArray[] End(string slot) =>
            call.Has(slot) ? [call[slot].Rank == 0 ? call[slot].BroadcastTo(a.Shape.With(axis, 1)) : call[slot]] : [];
    }

    private static NdArray Trapezoid(Call call)
    {
        var y = call["y"];
        var axis = call.Axis(y.Rank, -1);
        var widths = call.ArrayOr("dx", 1);
        if (call.Has("x"))
        {
            var x = call["x"].Rank == 1
                ? call["x"].Shaped(Shapes.Ones(y.Rank).With(axis, call["x"].Length))
                : call.OfRank("x", y.Rank, y.Rank);
            widths = Later(x, axis) - Earlier(x, axis);
        }

        var areas = widths * (Later(y, axis) + Earlier(y, axis)) / 2;
        return areas.Sum(call.Axis(areas.Rank, -1));
    }

    private static NdArray SearchSorted(Call call)
    {
        var (table, values) = (call.OfRank("a", 1, 1), call["v"]);
        var search = new SearchSorted(CountsEqual: call.Option("side", "left", "right") == "right");
        return new NdArray(call.Graph, call.Graph.Add(search, values.Length, table.Node, values.Node), values.Shape, Kind.Whole);
    }

    private static NdArray Interpolate(Call call)
    {
        var (x, knots, heights) = (call["x"], call.OfRank("xp", 1, 1), call.OfRank("fp", 1, 1));
        if (knots.Length != heights.Length || knots.Length == 0)
        {
            throw call.Error("fp", $"interp needs as many heights as knots, and at least one, not {heights.Length} and {knots.Length}.");
        }

        var y = new NdArray(call.Graph, call.Graph.Add(new Interpolate(), x.Length, knots.Node, heights.Node, x.Node), x.Shape, Kind.Real);
        y = call.Has("left") ? x.Below(knots.At(0, 0)).Where(call.OfRank("left", 0, 0), y) : y;
        return call.Has("right") ? knots.At(0, knots.Length - 1).Below(x).Where(call.OfRank("right", 0, 0), y) : y;
    }

    /// <summary>Sums the products of the shorter vector with sliding windows of the longer, which are views and take no memory.</summary>
    private static NdArray Convolve(Call call)
    {
        var graph = call.Graph;
        var (a, v) = (call.OfRank("a", 0, 1).AtLeast(1), call.OfRank("v", 0, 1).AtLeast(1));
        var (signal, filter) = a.Length >= v.Length ? (a, v) : (v, a);
        var (n, m) = (signal.Length, filter.Length);
        if (m == 0)
        {
            throw graph.Error("convolve needs at least one entry in each vector.");
        }

        var (start, count) = call.Option("mode", "full", "same", "valid") switch
        {
            "full" => (0, n + m - 1),
            "same" => ((m - 1) / 2, n),
            _ => (m - 1, n - m + 1),
        };

        // Beyond the ends there is no term at all, so an infinite weight does not meet a 0 there.
        var isInside = Windows(graph.Filled([n], 1, Kind.Boolean));
        var terms = isInside.Where(Windows(signal) * filter.Expanded(1), graph.Scalar(0));
        return terms.Sum(0).As(NdArray.Larger(a.Kind, v.Kind));

        NdArray Windows(NdArray entries)
        {
            var margin = graph.Filled([m - 1], 0, entries.Kind);
            return Joining.Concatenate([margin, entries, margin], 0).Viewed(start + m - 1, [m, count], [-1, 1]);
        }
    }

    /// <summary>Horner's rule, with the highest power first.</summary>
    private static NdArray Polynomial(Call call)
    {
        var x = call["x"];
        var coefficients = call.OfRank("p", 1, Shapes.MostAxes).ToSeries(call.Graph, call.SpanOf("p")).Items(call.Graph, call.SpanOf("p"));
        return coefficients.Aggregate(call.Graph.Filled(x.Shape, 0, x.Kind), (sum, coefficient) => (sum * x) + (NdArray)coefficient);
    }
}
