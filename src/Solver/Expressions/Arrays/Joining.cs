using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>Arrays put side by side.</summary>
internal static class Joining
{
    /// <summary>Along an axis that they have.</summary>
    public static NdArray Concatenate(IReadOnlyList<NdArray> parts, int axis)
    {
        var (graph, first) = (parts[0].Graph, parts[0]);
        if (parts.FirstOrDefault(part => part.Rank != first.Rank || !Shapes.AreEqual(part.Shape.With(axis), first.Shape.With(axis)))
            is { } odd)
        {
            throw graph.Error($"{graph.Origin.Name} cannot join {first} and {odd}.", "Their other axes must be equally long.");
        }

        var shape = first.Shape.With(axis, graph.Size(parts.Sum(part => (double)part.Shape[axis])));
        var strides = StridesOf(graph, shape);
        var offset = 0;
        List<(Layout, Node)> pieces = [];
        foreach (var part in parts)
        {
            pieces.Add((new Layout(offset, part.Shape, strides), part.Node));
            offset += part.Shape[axis] * strides[axis];
        }

        return Joined(parts, shape, pieces);
    }

    /// <summary>Along a new axis.</summary>
    public static NdArray Stack(IReadOnlyList<NdArray> parts, int axis)
    {
        var (graph, first) = (parts[0].Graph, parts[0]);
        if (parts.FirstOrDefault(part => !Shapes.AreEqual(part.Shape, first.Shape)) is { } odd)
        {
            throw graph.Error(
                $"{graph.Origin.Name} needs parts of one shape, not {first} and {odd}.", "Join them with concatenate((a, b)).");
        }

        int[] shape = [.. first.Shape[..axis], parts.Count, .. first.Shape[axis..]];
        var strides = StridesOf(graph, shape);
        var within = strides.With(axis);
        return Joined(parts, shape, [.. parts.Select((part, i) => (new Layout(i * strides[axis], first.Shape, within), part.Node))]);
    }

    private static int[] StridesOf(GraphBuilder graph, int[] shape)
    {
        graph.Size(shape);
        return Layout.RowMajor(shape).Strides;
    }

    private static NdArray Joined(IReadOnlyList<NdArray> parts, int[] shape, List<(Layout, Node)> pieces) =>
        new(parts[0].Graph, parts[0].Graph.Place(Layout.LengthOf(shape), pieces), shape, parts.Max(part => part.Kind));
}
