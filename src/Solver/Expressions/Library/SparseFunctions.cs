using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>The methods of a sparse matrix, and the parts of scipy.sparse that make a banded one.</summary>
internal static class SparseFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("sparse.tocsr sparse.tocsc sparse.tocoo sparse.copy", "a", Matrix);
        catalog.Add("scipy.sparse.csr_matrix scipy.sparse.csr_array scipy.sparse.csc_matrix scipy.sparse.csc_array", "a", Matrix);
        catalog.Add("sparse.transpose", "a", call => Matrix(call).Transposed);
        catalog.Add("sparse.dot", "a b", call => ProductFunctions.Infix(call, call.Raw("b") is NdArray { Rank: 0 } ? "*" : "@"));
        catalog.Add("sparse.sum", "a axis?", Sum);
        catalog.Add("sparse.multiply", "a b", Multiply);
        catalog.Add("scipy.sparse.eye scipy.sparse.identity scipy.sparse.eye_array", "n * format?", Identity);
        catalog.Add("scipy.sparse.diags scipy.sparse.diags_array", "diagonals offsets? shape? * format?", Bands);
    }

    private static SparseOperator Matrix(Call call) => call.Raw("a") as SparseOperator
        ?? throw call.Error("a", $"{call.Name} needs a sparse matrix here.", "Pass the matrix as a sparse parameter.");

    private static SparseOperator Identity(Call call) => SparseOperator.Diagonal(call.Graph.Filled([call.Count("n")], 1, Kind.Real));

    private static NdArray Sum(Call call)
    {
        var matrix = call.Has("axis") && call.Axis(2, 0) == 0 ? Matrix(call).Transposed : Matrix(call);
        var sums = matrix.Times(call.Graph.Filled([matrix.Columns], 1, Kind.Real));
        return call.Has("axis") ? sums : sums.Sum(0);
    }

    private static SparseOperator Multiply(Call call)
    {
        var matrix = Matrix(call);
        var factor = call["b"].Copy();
        return factor.AtLeast(2).Shape switch
        {
            [1, 1] => matrix.Scaled(product => product * factor),
            [1, _] => matrix.Times(SparseOperator.Diagonal(factor)),
            [_, 1] => SparseOperator.Diagonal(factor).Times(matrix),
            _ => throw call.Error("b", $"A sparse matrix cannot be scaled by {factor}.", "Give a number, a row or a column."),
        };
    }

    private static SparseOperator Bands(Call call)
    {
        var offsets = call.Has("offsets") ? call.Integers("offsets") : [0];
        var bands = call.Has("offsets") && call["offsets"].Rank > 0 ? call.Parts("diagonals") : [call["diagonals"]];
        if (bands.Count != offsets.Length || (call.Has("shape") && call["shape"].Length != 2))
        {
            throw call.Graph.Error("diags needs an offset for each diagonal, and a shape of two lengths.");
        }

        var order = call.Graph.Size(bands[0].Length + Math.Abs((double)offsets[0]));
        var shape = call.Has("shape") ? call.Counts("shape") : [order, order];
        return bands.Zip(offsets, (band, offset) => Band(band, offset, shape[0], shape[1])).Aggregate((sum, band) => sum.Plus(band));
    }

    private static SparseOperator Band(NdArray entries, int offset, int rows, int columns)
    {
        var graph = entries.Graph;
        var (row, column) = (Math.Clamp(-offset, 0, rows), Math.Clamp(offset, 0, columns));
        var count = Math.Min(rows - row, columns - column);
        var weights = (entries.Length > count ? entries.Flat().Slice(0, 0, count) : entries.Flat()).BroadcastTo([count]).Shaped(count, 1);
        return new SparseOperator(graph, rows, columns, b => Shifted(b, column, row, rows), b => Shifted(b, row, column, columns));

        NdArray Shifted(NdArray b, int from, int to, int height)
        {
            var product = graph.Filled([height, b.Shape[1]], 0, Kind.Real);
            product.Slice(0, to, count).Assign(weights * b.Slice(0, from, count));
            return product;
        }
    }
}
