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
        catalog.Add("add.accumulate", "a axis?", call => call["a"].Scanned(ScanKind.CumulativeSum, call.Axis(call["a"].Rank, 0)));
        catalog.Add("multiply.accumulate", "a axis?", call => call["a"].Scanned(ScanKind.CumulativeProduct, call.Axis(call["a"].Rank, 0)));
        catalog.Add("maximum.accumulate", "a axis?", call => RunningExtreme(call, (a, b) => a.Maximum(b)));
        catalog.Add("minimum.accumulate", "a axis?", call => RunningExtreme(call, (a, b) => a.Minimum(b)));
        catalog.Add("searchsorted", "a v side?", SearchSorted);
        catalog.Add("interp", "x xp fp left? right? period?", Interpolate);
        catalog.Add("scipy.interpolate.interp1d", "x y kind? * bounds_error? fill_value? assume_sorted?", Interpolant);
        catalog.Add("convolve", "a v mode?", call => Convolve(call, isCorrelation: false));
        catalog.Add("correlate", "a v mode?", call => Convolve(call, isCorrelation: true));
    }

    public static NdArray Later(NdArray a, int axis) => a.Slice(axis, Math.Min(1, a.Shape[axis]), Math.Max(0, a.Shape[axis] - 1));

    public static NdArray Earlier(NdArray a, int axis) => a.Slice(axis, 0, Math.Max(0, a.Shape[axis] - 1));

    private static NdArray Scanned(Call call, ScanKind scan, bool flattens)
    {
        var a = flattens ? call["a"].Flat() : call["a"].AtLeast(1);
        return a.Scanned(scan, call.Axis(a.Rank, -1));
    }

    /// <summary>Each round doubles how far back an entry has looked.</summary>
    private static NdArray RunningExtreme(Call call, Func<NdArray, NdArray, NdArray> extreme)
    {
        var a = call["a"].Copy();
        var axis = call.Axis(a.Rank, 0);
        var length = a.Shape[axis];
        for (var reach = 1; reach < length; reach *= 2)
        {
            var later = extreme(a.Slice(axis, 0, length - reach), a.Slice(axis, reach, length - reach));
            a = Joining.Concatenate([a.Slice(axis, 0, reach), later], axis);
        }

        return a;
    }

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

        if (call.Has("period"))
        {
            return Periodic(call, knots, heights, x);
        }

        var y = BrokenLine(knots, heights, x);
        y = call.Has("left") ? x.Below(knots.At(0, 0)).Where(call.OfRank("left", 0, 0), y) : y;
        return call.Has("right") ? knots.At(0, knots.Length - 1).Below(x).Where(call.OfRank("right", 0, 0), y) : y;
    }

    /// <summary>The knots are brought into one period and sorted, and the one at each end is repeated beyond the other.</summary>
    private static NdArray Periodic(Call call, NdArray knots, NdArray heights, NdArray x)
    {
        var period = call.OfRank("period", 0, 0).Abs().As(Kind.Real);
        var phases = Operators.Infix("%", knots, period);
        var order = phases.Scanned(ScanKind.ArgSort, 0);
        return BrokenLine(Wrapped(phases, period), Wrapped(heights, call.Graph.Scalar(0)), Operators.Infix("%", x, period));

        NdArray Wrapped(NdArray values, NdArray shift)
        {
            var sorted = values.Take(order, 0, call.SpanOf("xp"));
            return Joining.Concatenate([sorted.Slice(0, sorted.Length - 1, 1) - shift, sorted, sorted.Slice(0, 0, 1) + shift], 0);
        }
    }

    private static NdArray BrokenLine(NdArray knots, NdArray heights, NdArray x) =>
        new(x.Graph, x.Graph.Add(new Interpolate(), x.Length, knots.Node, heights.Node, x.Node), x.Shape, Kind.Real);

    /// <summary>SciPy's linear interp1d. Where it would raise an error, beyond the knots, the value is NaN.</summary>
    private static Builtin Interpolant(Call call)
    {
        call.Option("kind", "linear");
        var (knots, heights) = (call.OfRank("x", 1, 1).Copy(), call.OfRank("y", 1, 1).Copy());
        if (knots.Length != heights.Length || knots.Length < 2)
        {
            throw call.Error("y", $"interp1d needs as many heights as knots, and at least two, not {heights.Length} and {knots.Length}.");
        }

        if (!call.Flag("assume_sorted"))
        {
            var order = knots.Scanned(ScanKind.ArgSort, 0);
            knots = knots.Take(order, 0, call.SpanOf("x"));
            heights = heights.Take(order, 0, call.SpanOf("y"));
        }

        var extrapolates = call.Has("fill_value") && call.Raw("fill_value") is TextValue { Text: "extrapolate" };
        var isFilled = !extrapolates && !call.Flag("bounds_error", true);
        var fills = (isFilled ? call.ArrayOr("fill_value", double.NaN) : call.Graph.Scalar(double.NaN)).Copy().BroadcastTo([2]);
        var last = knots.Length - 1;
        return new Builtin("the interpolant", "x", at =>
        {
            var x = at["x"];
            var below = extrapolates ? Extended(x, 0, 1) : fills.At(0, 0);
            var above = extrapolates ? Extended(x, last, last - 1) : fills.At(0, 1);
            return x.Below(knots.At(0, 0)).Where(below, knots.At(0, last).Below(x).Where(above, BrokenLine(knots, heights, x)));
        });

        NdArray Extended(NdArray x, int end, int next)
        {
            var slope = (heights.At(0, next) - heights.At(0, end)) / (knots.At(0, next) - knots.At(0, end));
            return heights.At(0, end) + (slope * (x - knots.At(0, end)));
        }
    }

    /// <summary>Sums the products of the shorter vector with sliding windows of the longer, which are views and take no memory.</summary>
    private static NdArray Convolve(Call call, bool isCorrelation)
    {
        var graph = call.Graph;
        var (a, v) = (call.OfRank("a", 0, 1).AtLeast(1), call.OfRank("v", 0, 1).AtLeast(1));
        v = isCorrelation ? v.Reversed(0) : v;
        var (signal, filter) = a.Length >= v.Length ? (a, v) : (v, a);
        var (n, m) = (signal.Length, filter.Length);
        if (m == 0)
        {
            throw graph.Error($"{call.Name} needs at least one entry in each vector.");
        }

        var mode = isCorrelation ? call.Option("mode", "valid", "same", "full") : call.Option("mode", "full", "same", "valid");
        var (start, count) = mode switch
        {
            "full" => (0, n + m - 1),
            "same" when isCorrelation && a.Length < v.Length => (m / 2, n),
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
}
