using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>numpy.mgrid or numpy.ogrid, which make a grid of the ranges in their square brackets.</summary>
internal sealed class GridMaker(bool isOpen) : Value
{
    public Value Of(GraphBuilder graph, IReadOnlyList<Subscript> index)
    {
        var ranges = index.Select(part => part.Value is NdArray { Rank: 1 } range
            ? range
            : throw graph.Error(part.Span, $"{this} needs a slice for each axis.", $"Write {this}[0:3, 0:1:5j].")).ToList();
        if (ranges is [var only])
        {
            return only.Copy();
        }

        int[] shape = [.. ranges.Select(range => range.Length)];
        graph.Size(isOpen ? Shapes.Ones(shape.Length) : shape);
        var kind = ranges.Max(range => range.Kind);
        var lines = ranges.Select((range, axis) => range.As(kind).Shaped(Shapes.Ones(shape.Length).With(axis, range.Length)));
        return isOpen ? new Sequence(graph, lines) : Joining.Stack([.. lines.Select(line => line.BroadcastTo(shape))], 0).InRowMajorOrder();
    }

    public override string ToString() => isOpen ? "ogrid" : "mgrid";
}
