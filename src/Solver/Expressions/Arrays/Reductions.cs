using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>Reductions over any axes, and scans along one.</summary>
internal static class Reductions
{
    public static NdArray Sum(this NdArray a, params int[] axes) => a.Reduced(Reduction.Sum, axes);

    /// <summary>The result has lost the axes. Over no entries, a product is 1 and all else is 0.</summary>
    public static NdArray Reduced(this NdArray a, Reduction reduction, int[] axes, double p = 0)
    {
        int[] reduced = [.. axes.Order()], kept = [.. Shapes.AllAxes(a.Rank).Except(axes)];
        int[] shape = [.. kept.Select(axis => a.Shape[axis])];
        var kind = reduction switch
        {
            Reduction.Max or Reduction.Min => a.Kind,
            Reduction.Sum or Reduction.Product => NdArray.Larger(a.Kind, Kind.Whole),
            Reduction.ArgMax => Kind.Whole,
            _ => Kind.Real,
        };
        if (a.Length == 0)
        {
            return a.Graph.Filled(shape, reduction == Reduction.Product ? 1 : 0, kind);
        }

        var length = a.Length / Layout.LengthOf(shape);
        var areAdjacent = reduced.Length > 0 && reduced[^1] - reduced[0] == reduced.Length - 1;
        var inner = areAdjacent ? Layout.LengthOf(a.Shape.AsSpan(reduced[^1] + 1)) : 1;
        var source = areAdjacent ? a : a.Permuted([.. kept, .. reduced]);
        var operation = new Reduce(reduction, new Axis(a.Length / length / inner, length, inner), p);
        return new NdArray(a.Graph, a.Graph.Add(operation, a.Length / length, source.Node), shape, kind);
    }

    /// <summary>A reduction of <paramref name="a"/>, with its lost axes put back at length 1.</summary>
    public static NdArray KeepingAxes(this NdArray reduced, NdArray a, int[] axes) =>
        reduced.Shaped([.. a.Shape.Select((length, axis) => axes.Contains(axis) ? 1 : length)]);

    public static NdArray Scanned(this NdArray a, ScanKind scan, int axis)
    {
        var lanes = new Axis(Layout.LengthOf(a.Shape.AsSpan(0, axis)), a.Shape[axis], Layout.LengthOf(a.Shape.AsSpan(axis + 1)));
        var kind = scan switch { ScanKind.Sort => a.Kind, ScanKind.ArgSort => Kind.Whole, _ => NdArray.Larger(a.Kind, Kind.Whole) };
        return new NdArray(a.Graph, a.Graph.Add(new Scan(scan, lanes), a.Length, a.Node), a.Shape, kind);
    }
}
