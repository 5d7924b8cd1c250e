using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>Functions that work entry by entry, on arrays that are first stretched to one shape.</summary>
internal static class Broadcasting
{
    public const string ProductHint = "A matrix product is @; * multiplies entry by entry.";

    public static NdArray Map(this NdArray a, Entrywise function, Kind kind = Kind.Real) =>
        new(a.Graph, a.Graph.Apply(function, a.Node), a.Shape, kind);

    /// <summary>The result is of the larger of the two kinds, and at least of <paramref name="least"/>.</summary>
    public static NdArray Combine(this NdArray a, Entrywise function, NdArray b, Kind least) =>
        Pairwise(function, a, b, NdArray.Larger(least, NdArray.Larger(a.Kind, b.Kind)));

    public static NdArray Maximum(this NdArray a, NdArray b) => a.Combine(Functions.Maximum, b, Kind.Boolean);

    public static NdArray Minimum(this NdArray a, NdArray b) => a.Combine(Functions.Minimum, b, Kind.Boolean);

    public static NdArray Below(this NdArray a, NdArray b) => Pairwise(Functions.Less, a, b, Kind.Boolean);

    public static NdArray AtMost(this NdArray a, NdArray b) => Pairwise(Functions.LessOrEqual, a, b, Kind.Boolean);

    public static NdArray EqualTo(this NdArray a, NdArray b) => Pairwise(Functions.Equal, a, b, Kind.Boolean);

    public static NdArray Not(this NdArray condition) => Pairwise(Functions.Subtract, condition.Graph.Scalar(1), condition, Kind.Boolean);

    public static NdArray And(this NdArray a, NdArray b) => a.As(Kind.Boolean).Minimum(b.As(Kind.Boolean));

    public static NdArray Or(this NdArray a, NdArray b) => a.As(Kind.Boolean).Maximum(b.As(Kind.Boolean));

    public static NdArray Abs(this NdArray a) => a.Map(Functions.Abs, a.Kind);

    public static NdArray Ceiling(this NdArray a) => -(-a).Map(Functions.Floor);

    /// <summary>Integers have only one zero, and adding 0 turns the other into it.</summary>
    public static NdArray WithoutNegativeZero(this NdArray a) => a.Kind == Kind.Whole ? a + a.Graph.Scalar(0) : a;

    public static NdArray Where(this NdArray condition, NdArray whenTrue, NdArray whenFalse)
    {
        var graph = condition.Graph;
        var shape = CommonShape(graph, condition.Shape, CommonShape(graph, whenTrue.Shape, whenFalse.Shape));
        var node = graph.Choose(condition.Stretched(shape), whenTrue.Stretched(shape), whenFalse.Stretched(shape));
        return new NdArray(graph, node, shape, NdArray.Larger(whenTrue.Kind, whenFalse.Kind));
    }

    /// <summary>A view that repeats the array to fill a shape.</summary>
    public static NdArray BroadcastTo(this NdArray a, int[] shape)
    {
        if (Shapes.Broadcast(shape, a.Shape) is not { } common || !Shapes.AreEqual(common, shape))
        {
            throw a.Graph.Error(
                $"There is no way to stretch {a} to fill {Shapes.Describe(shape)}.",
                "Counting axes from the last, each length must be that of the target, or 1.");
        }

        var strides = new int[shape.Length];
        for (var back = 1; back <= a.Rank; back++)
        {
            strides[^back] = a.Shape[^back] == 1 ? 0 : a.Layout.Strides[^back];
        }

        return a.Viewed(a.Layout.Offset, shape, strides);
    }

    /// <summary>The entries that fill a shape. One number is left as it is, since it serves for all.</summary>
    public static Node Stretched(this NdArray a, int[] shape) =>
        (a.Length == 1 && a.Rank <= shape.Length) || Shapes.AreEqual(a.Shape, shape) ? a.Node : a.BroadcastTo(shape).Node;

    public static int[] CommonShape(GraphBuilder graph, int[] a, int[] b)
    {
        if (Shapes.Broadcast(a, b) is { } shape)
        {
            graph.Size(shape);
            return shape;
        }

        var hint = Math.Max(a.Length, b.Length) switch
        {
            < 2 => "The lengths must be equal, or one of them 1.",
            _ when graph.EntrywiseMatrixProduct is not null => ProductHint,
            2 => "A vector is matched with each row of a matrix. To match it with each column, write v[:, None].",
            _ => "Counting axes from the last, the lengths must be equal, or one of them 1.",
        };
        throw graph.Error($"'{graph.Origin.Name}' cannot combine {Shapes.Describe(a)} with {Shapes.Describe(b)}.", hint);
    }

    private static NdArray Pairwise(Entrywise function, NdArray a, NdArray b, Kind kind)
    {
        var shape = CommonShape(a.Graph, a.Shape, b.Shape);
        return new NdArray(a.Graph, a.Graph.Apply(function, a.Stretched(shape), b.Stretched(shape)), shape, kind);
    }
}
