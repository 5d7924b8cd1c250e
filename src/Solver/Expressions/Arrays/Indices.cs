using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>Checks indices, and picks entries by them.</summary>
internal static class Indices
{
    private const string Role = "An index";

    /// <summary>A constant index of an axis, counted from 0.</summary>
    public static int Checked(GraphBuilder graph, double index, int length, TextSpan span)
    {
        if (graph.Constants.Whole(index, span, Role) >= length || index < -length)
        {
            var hint = length == 0 ? null : $"Indices start at 0, so the last is {length - 1}.";
            throw graph.Error(span, $"Index {Phrase.Number(index)} is out of range for {Phrase.Entries(length)}.", hint);
        }

        return (int)(index < 0 ? index + length : index);
    }

    /// <summary>
    /// Indices of an axis, counted from 0. Constants are checked now where that is cheap. Any other that is out of range becomes NaN.
    /// </summary>
    public static NdArray Checked(NdArray index, int length, TextSpan span)
    {
        var graph = index.Graph;
        var known = Known(index, span);
        var hasNegatives = false;
        foreach (var entry in known ?? [])
        {
            hasNegatives |= Checked(graph, entry, length, span) != entry;
        }

        if (known is { Length: > 0 } && !StaysWithin(index, hasNegatives ? -length : 0, length))
        {
            known = null;
        }

        if (known is not null && !hasNegatives)
        {
            return index;
        }

        var zero = graph.Scalar(0);
        var counted = index.Below(zero).Where(index + length, index);
        return known is not null
            ? counted
            : zero.AtMost(counted).And(counted.Below(graph.Scalar(length))).Where(counted, graph.Scalar(double.NaN));
    }

    /// <summary>The values of indices, if they are at hand. Real ones must be, to see that they are whole.</summary>
    public static double[]? Known(NdArray index, TextSpan span) => index switch
    {
        { Kind: not Kind.Real } => index.Graph.Constants.Peek(index.Node),
        { IsConstant: true } => index.Graph.Constants.Decide(index, span, Role),
        _ => throw index.Graph.Error(
            span,
            "An index that depends on x must be of integers.",
            "Convert it with .astype(int), or choose with where(condition, a, b)."),
    };

    /// <summary>The places in row-major order where a constant mask holds.</summary>
    public static double[] WhereTrue(NdArray mask, TextSpan span, Func<int, int> position)
    {
        var entries = mask.Graph.Constants.Decide(mask.As(Kind.Boolean), span, "A mask that picks entries");
        return [.. Enumerable.Range(0, entries.Length).Where(entry => entries[entry] != 0).Select(entry => (double)position(entry))];
    }

    /// <summary>The entries at some indices of one axis.</summary>
    public static NdArray Take(this NdArray a, NdArray index, int axis, TextSpan span) =>
        new Selection(a, [.. Enumerable.Repeat(new Subscript(SliceValue.All, span), axis), new Subscript(index, span)]).Read();

    /// <summary>The entries of a node at some positions.</summary>
    public static NdArray Gather(Node source, NdArray positions, Kind kind) =>
        new(positions.Graph, positions.Graph.Add(new Gather(), positions.Length, source, positions.Node), positions.Shape, kind);

    /// <summary>
    /// Decides that constant indices lie in a range, so that a proof checks it: they may come from rounded numbers, as floor gives them.
    /// </summary>
    private static bool StaysWithin(NdArray index, int least, int end)
    {
        var graph = index.Graph;
        if (index.Node.Operation is Literal)
        {
            return true;
        }

        var lowest = index.Flat().Reduced(Reduction.Min, [0]);
        var highest = index.Flat().Reduced(Reduction.Max, [0]);
        return graph.Constants.TryDecide(graph.Scalar(least).AtMost(lowest).And(highest.Below(graph.Scalar(end))).Node) is [1];
    }
}
