using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>New arrays. None but a literal takes memory when compiling.</summary>
internal static class Making
{
    /// <summary>A number, which counts as an integer if it is whole.</summary>
    public static NdArray Scalar(this GraphBuilder graph, double value) =>
        graph.Scalar(value, double.IsInteger(value) ? Kind.Whole : Kind.Real);

    public static NdArray Scalar(this GraphBuilder graph, double value, Kind kind) => new(graph, graph.Number(value), [], kind);

    public static NdArray Truth(this GraphBuilder graph, bool value) => graph.Scalar(value ? 1 : 0, Kind.Boolean);

    public static NdArray Literal(this GraphBuilder graph, double[] values, Kind kind) =>
        new(graph, graph.Literal(values), [values.Length], kind);

    public static NdArray Filled(this GraphBuilder graph, int[] shape, double value, Kind kind) => graph.Scalar(value, kind).Filling(shape);

    public static NdArray Filling(this NdArray value, int[] shape) => value.BroadcastTo(shape).Copy().InRowMajorOrder();

    /// <summary>0, 1, 2, and so on, along the first of so many axes.</summary>
    public static NdArray Iota(this GraphBuilder graph, int length, int rank = 1) =>
        new(graph, graph.Add(new Iota(), graph.Size(length)), Shapes.Ones(rank).With(0, length), Kind.Whole);

    /// <summary>Column minus row, for each entry of a matrix: the number of its diagonal.</summary>
    public static NdArray Diagonals(this GraphBuilder graph, int rows, int columns) => graph.Iota(columns) - graph.Iota(rows, 2);

    public static NdArray Identity(this GraphBuilder graph, int order) =>
        graph.Diagonals(order, order).EqualTo(graph.Scalar(0)).As(Kind.Real);

    /// <summary>The true π, where the name pi is the double nearest to it.</summary>
    public static NdArray Pi(this GraphBuilder graph) => graph.Scalar(-1).Map(Functions.Arccos);
}
