using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>Evenly spaced numbers. Each is computed in NumPy's order, as nodes, so that it rounds as NumPy's does.</summary>
internal static class RangeFunctions
{
    private const int DefaultCount = 50;

    public static void AddTo(Catalog catalog)
    {
        catalog.Add("arange", "start stop? step? dtype?", Arange, "stop) or arange(start, stop, step");
        catalog.Add("linspace", "start stop num? endpoint? retstep? dtype? axis?", Linspace);
        catalog.Add(
            "logspace", "start stop num? endpoint? base? * axis?", call =>
                Raised(call.ArrayOr("base", 10), AlongAxis(call, Spaced(call, call["start"], call["stop"]).Points)));
        catalog.Add("geomspace", "start stop num? endpoint? * axis?", Geomspace);
    }

    private static NdArray Arange(Call call)
    {
        var start = call.Has("stop") ? Bound("start") : call.Graph.Scalar(0);
        var stop = Bound(call.Has("stop") ? "stop" : "start");
        var step = call.Has("step") ? Bound("step") : call.Graph.Scalar(1);
        var kind = new[] { start, stop, step }.Max(bound => NdArray.Larger(bound.Kind, Kind.Whole));
        var count = call.Graph.Constants.Number(((stop - start) / step).Ceiling(), call.Graph.Origin.Span, "The length of arange");
        if (double.IsNaN(count) || Peek(step) == 0 || !double.IsFinite(Peek(start) + Peek(step)))
        {
            throw call.Graph.Error("arange needs finite bounds and a step that is not 0.");
        }

        // NumPy steps by the distance between its first two entries, once they are rounded to its type.
        kind = call.DataType ?? kind;
        var first = start.As(kind);
        var distance = (start + step).As(kind) - first;
        var points = call.Graph.Iota(call.Graph.Size(Math.Max(0, count)));
        points = distance.Node.Number == 1 ? points : points * distance;
        return (first.Node.Number == 0 ? points : points + first).As(kind);

        NdArray Bound(string slot) => call[slot] is { Rank: 0, IsConstant: true } bound
            ? bound
            : throw call.Error(
                slot, "An argument of arange must be a number that does not depend on x.", "Write start + step * arange(n).");

        double Peek(NdArray bound) => call.Graph.Constants.Peek(bound.Node)?[0] ?? 1;
    }

    private static Value Linspace(Call call)
    {
        var (points, step) = Spaced(call, call["start"], call["stop"]);
        points = AlongAxis(call, call.DataType == Kind.Whole ? points.Map(Functions.Floor).As(Kind.Whole) : points);
        return call.Flag("retstep") ? Sequence.Tuple(call.Graph, points, step) : points;
    }

    private static NdArray Geomspace(Call call)
    {
        var (start, stop) = (call["start"], call["stop"]);
        var sign = start.Map(Functions.Sign);
        var exponents = Spaced(call, (start * sign).Map(Functions.Log10), (stop * sign).Map(Functions.Log10)).Points;
        var points = sign * Raised(call.Graph.Scalar(10), exponents);
        points.Slice(0, 0, Math.Min(1, points.Shape[0])).Assign(start);
        return AlongAxis(call, Ended(call, points, stop));
    }

    private static NdArray AlongAxis(Call call, NdArray points) => points.Moved(0, call.Axis(points.Rank, 0));

    private static NdArray Raised(NdArray radix, NdArray exponents) => radix.Combine(Functions.Power, exponents, Kind.Real);

    private static (NdArray Points, NdArray Step) Spaced(Call call, NdArray start, NdArray stop)
    {
        var count = call.Count("num", DefaultCount);
        var step = (stop - start) / Math.Max(1, call.Flag("endpoint", true) ? count - 1 : count);
        return (Ended(call, (call.Graph.Iota(count, step.Rank + 1) * step) + start, stop), step);
    }

    private static NdArray Ended(Call call, NdArray points, NdArray stop)
    {
        if (call.Flag("endpoint", true) && points.Shape[0] > 1)
        {
            points.Slice(0, points.Shape[0] - 1, 1).Assign(stop);
        }

        return points;
    }
}
