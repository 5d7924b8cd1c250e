using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>Matrices with a pattern.</summary>
internal static class SpecialMatrices
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("tri", "N M? k? dtype?", LowerOnes);
        catalog.Add("vander", "x N? increasing?", Vandermonde);
        catalog.Add("toeplitz", "c r?", Toeplitz);
        catalog.Add("block_diag", "*blocks", BlockDiagonal);
    }

    private static NdArray LowerOnes(Call call) => call.Graph.Diagonals(call.Count("N"), call.Count("M", call.Count("N")))
        .AtMost(call.Graph.Scalar(call.Integer("k")))
        .As(call.DataType ?? Kind.Real);

    private static NdArray Vandermonde(Call call)
    {
        var x = call.OfRank("x", 1, 1);
        var powers = call.Graph.Iota(call.Count("N", x.Length));
        return x.Expanded(1).Combine(Functions.Power, call.Flag("increasing") ? powers : powers.Reversed(0), Kind.Whole);
    }

    /// <summary>A sliding view of the first column, reversed, and then the rest of the first row.</summary>
    private static NdArray Toeplitz(Call call)
    {
        var column = call.OfRank("c", 0, 1).Flat();
        var row = call.Has("r") ? call.OfRank("r", 0, 1).Flat() : column;
        return column.Length > 0
            ? Joining.Concatenate([column.Reversed(0), SeriesFunctions.Later(row, 0)], 0)
                .Viewed(column.Length - 1, [column.Length, row.Length], [-1, 1])
                .Copy()
            : throw call.Error("c", "toeplitz needs at least one entry.");
    }

    private static NdArray BlockDiagonal(Call call)
    {
        var graph = call.Graph;
        var blocks = call.Rest.Select(block => block.Value.ToArray(graph, block.Span).AtLeast(2)).ToList();
        if (blocks.Find(block => block.Rank > 2) is { } odd)
        {
            throw graph.Error($"block_diag needs matrices, not {odd}.");
        }

        var matrix = graph.Filled([Total(0), Total(1)], 0, blocks.Max(block => block.Kind));
        var (row, column) = (0, 0);
        foreach (var block in blocks)
        {
            matrix.Slice(0, row, block.Shape[0]).Slice(1, column, block.Shape[1]).Assign(block);
            row += block.Shape[0];
            column += block.Shape[1];
        }

        return matrix;

        int Total(int axis) => graph.Size(blocks.Sum(block => (double)block.Shape[axis]));
    }
}
