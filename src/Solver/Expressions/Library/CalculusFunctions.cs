using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using static LpService.Solver.Expressions.Library.SeriesFunctions;

namespace LpService.Solver.Expressions.Library;

/// <summary>Integrals and slopes of sampled functions.</summary>
internal static class CalculusFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add(
            "trapz trapezoid scipy.integrate.trapezoid scipy.integrate.trapz", "y x? dx? axis?", call => Total(call, Trapezoids(call)));
        catalog.Add("scipy.integrate.cumulative_trapezoid scipy.integrate.cumtrapz", "y x? dx? axis? initial?", RunningIntegral);
        catalog.Add("scipy.integrate.simpson scipy.integrate.simps", "y x? dx? axis?", Simpson);
        catalog.Add("gradient", "f *spacings axis?", Gradient);
    }

    private static NdArray Total(Call call, NdArray areas) => areas.Sum(call.Axis(areas.Rank, -1));

    private static NdArray Steps(NdArray a, int axis) => Later(a, axis) - Earlier(a, axis);

    private static NdArray AlongAxis(NdArray vector, int rank, int axis) => vector.Shaped(Shapes.Ones(rank).With(axis, vector.Length));

    private static NdArray Widths(Call call, int axis)
    {
        var rank = call["y"].Rank;
        if (!call.Has("x"))
        {
            return call.ArrayOr("dx", 1);
        }

        return Steps(call["x"].Rank == 1 ? AlongAxis(call["x"], rank, axis) : call.OfRank("x", rank, rank), axis);
    }

    private static NdArray Trapezoids(Call call)
    {
        var y = call["y"];
        var axis = call.Axis(y.Rank, -1);
        return Widths(call, axis) * (Later(y, axis) + Earlier(y, axis)) / 2;
    }

    private static NdArray RunningIntegral(Call call)
    {
        var areas = Trapezoids(call);
        var axis = call.Axis(areas.Rank, -1);
        var sums = areas.Scanned(ScanKind.CumulativeSum, axis);
        return call.Has("initial")
            ? Joining.Concatenate([call.OfRank("initial", 0, 0).BroadcastTo(sums.Shape.With(axis, 1)), sums], axis)
            : sums;
    }

    /// <summary>The integral of the parabola through each pair of intervals, which may differ in width.</summary>
    private static NdArray Simpson(Call call)
    {
        var y = call["y"];
        var axis = call.Axis(y.Rank, -1);
        if (y.Shape[axis] % 2 == 0)
        {
            throw call.Error("y", "SciPy's versions differ on simpson for an even number of points.", "Give an odd number, or use trapz.");
        }

        var widths = Widths(call, axis).BroadcastTo(y.Shape.With(axis, y.Shape[axis] - 1));
        var (left, right) = (Alternate(widths, 0), Alternate(widths, 1));
        var both = left + right;
        var ends = (Alternate(y, 0) * (2 - (right / left))) + (Alternate(y, 2) * (2 - (left / right)));
        return (both / 6 * (ends + (Alternate(y, 1) * both * both / (left * right)))).Sum(axis);

        NdArray Alternate(NdArray a, int start) => a.Slice(axis, start, y.Shape[axis] / 2, 2);
    }

    private static Value Gradient(Call call)
    {
        var f = call.OfRank("f", 1, Shapes.MostAxes);
        var axes = call.Axes(f.Rank);
        var spacings = call.HasRest ? call.Rest.Select(each => each.Value.ToArray(call.Graph, each.Span)).ToList() : [call.Graph.Scalar(1)];
        if ((spacings.Count != axes.Length && spacings is not [{ Rank: 0 }]) || axes.Any(axis => f.Shape[axis] < 2))
        {
            throw call.Graph.Error("gradient needs two entries along each axis, and one spacing or one for each axis.");
        }

        var slopes = axes.Select((axis, i) => Slopes(f, axis, spacings[i % spacings.Count])).ToList();
        return slopes is [var only] ? only : new Sequence(call.Graph, slopes);
    }

    /// <summary>Inside, the slope of the parabola through three points. At the ends, that of the chord.</summary>
    private static NdArray Slopes(NdArray f, int axis, NdArray spacing)
    {
        var intervals = f.Shape[axis] - 1;
        var steps = spacing.Rank == 0 ? spacing : Steps(spacing, 0);
        var widths = AlongAxis(steps.BroadcastTo([intervals]), f.Rank, axis);
        var chords = Steps(f, axis) / widths;
        var (before, after) = (Earlier(widths, axis), Later(widths, axis));
        var inside = ((Earlier(chords, axis) * after) + (Later(chords, axis) * before)) / (before + after);
        return Joining.Concatenate([chords.Slice(axis, 0, 1), inside, chords.Slice(axis, intervals - 1, 1)], axis);
    }
}
