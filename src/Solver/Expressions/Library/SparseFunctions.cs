using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>The methods of a sparse matrix, and the parts of scipy.sparse that make one.</summary>
internal static class SparseFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("sparse.tocsr sparse.tocsc sparse.tocoo sparse.copy", "a", Matrix);
        catalog.Add("sparse.diagonal", "a", call => Matrix(call).MainDiagonal());
        catalog.Add("sparse.transpose", "a", call => Matrix(call).Transposed);
        catalog.Add("sparse.dot", "a b", call => ProductFunctions.Infix(call, call.Raw("b") is NdArray { Rank: 0 } ? "*" : "@"));
        catalog.Add("sparse.sum", "a axis?", Sum);
        catalog.Add("sparse.multiply", "a b", Multiply);
        AddMaker("csr_matrix csr_array csc_matrix csc_array coo_matrix coo_array", "a shape?", Convert);
        AddMaker("eye eye_array", "m n? k? * format?", Identity);
        AddMaker("identity", "m|n * format?", Identity);
        AddMaker("diags diags_array", "diagonals offsets? shape? * format?", Bands);
        catalog.Add("scipy.sparse.kron", "A B format?", call => Kronecker(call.Graph, Operand(call, "A"), Operand(call, "B")));

        void AddMaker(string names, string signature, Func<Call, SparseOperator> make) => catalog.Add(
            string.Join(' ', names.Split(' ').Select(name => $"scipy.sparse.{name}")),
            signature,
            call => call.DataType is null or Kind.Real
                ? make(call).AsType(isMatrixType: !call.Name.EndsWith("_array", StringComparison.Ordinal))
                : throw call.Error("dtype", "A sparse matrix holds real numbers.", "Leave out the dtype."));
    }

    private static SparseOperator Matrix(Call call) => call.Raw("a") as SparseOperator
        ?? throw call.Error("a", $"{call.Name} needs a sparse matrix here.", "Pass the matrix as a sparse parameter.");

    private static SparseOperator Identity(Call call) =>
        Band(call.Graph.Scalar(1, Kind.Real), call.Integer("k"), call.Count("m"), call.Count("n", call.Count("m")));

    private static SparseOperator Operand(Call call, string slot)
    {
        if (call.Raw(slot) is SparseOperator sparse)
        {
            return sparse;
        }

        var dense = call.OfRank(slot, 2, 2).As(Kind.Real);
        return new SparseOperator(call.Graph, dense.Shape[0], dense.Shape[1], dense.MatMul, dense.Transposed().MatMul)
        {
            IsMatrixType = true,
            DiagonalRule = () => dense.Diagonal(0, 0, 1),
        };
    }

    private static SparseOperator Convert(Call call) =>
        call.Raw("a") is Sequence { IsTuple: true, Items: [var data, Sequence { Items: [var row, var column] }] }
            ? FromTriplets(call, [.. new[] { data, row, column }.Select(part => part.ToArray(call.Graph, call.SpanOf("a")).Flat())])
            : Operand(call, "a");

    /// <summary>A product gathers the rows that the entries need, and adds each term where it belongs.</summary>
    private static SparseOperator FromTriplets(Call call, NdArray[] triplets)
    {
        var (graph, span) = (call.Graph, call.SpanOf("a"));
        var (data, row, column) = (triplets[0].As(Kind.Real), triplets[1] + 0, triplets[2] + 0);
        var shape = call.Has("shape") ? call.Counts("shape") : [LengthFor(row), LengthFor(column)];
        if (shape.Length != 2 || row.Length != data.Length || column.Length != data.Length)
        {
            throw graph.Error($"{call.Name} needs a row and a column for each value, and a shape of two lengths.");
        }

        return new SparseOperator(graph, shape[0], shape[1], b => Times(b, column, row, shape[0]), b => Times(b, row, column, shape[1]))
        {
            DiagonalRule = () => Summed(row.EqualTo(column).Where(data, graph.Scalar(0)), row, [shape[0]]).Slice(0, 0, shape.Min()),
        };

        int LengthFor(NdArray indices) =>
            graph.Size(Math.Max(0, graph.Constants.WholeNumber(indices.Reduced(Reduction.Max, [0]), span, "The largest index") + 1));

        NdArray Times(NdArray b, NdArray from, NdArray to, int height) =>
            Summed(data.Expanded(1) * b.Take(from, 0, span), to, [height, b.Shape[1]]);

        NdArray Summed(NdArray terms, NdArray places, int[] size)
        {
            var sums = graph.Filled(size, 0, Kind.Real);
            new Selection(sums, [new Subscript(places, span)]).Write(terms, adds: true);
            return sums;
        }
    }

    /// <summary>(A ⊗ B)·v is A·V·Bᵀ, where V is v cut into rows.</summary>
    private static SparseOperator Kronecker(GraphBuilder graph, SparseOperator a, SparseOperator b)
    {
        var rows = graph.Size((double)a.Rows * b.Rows);
        var columns = graph.Size((double)a.Columns * b.Columns);
        return new SparseOperator(graph, rows, columns, v => Times(a, b, v), v => Times(a.Transposed, b.Transposed, v))
        {
            IsMatrixType = a.IsMatrixType,
            DiagonalRule = b.Rows == b.Columns ? () => a.MainDiagonal().Expanded(1) * b.MainDiagonal() : null,
        };

        NdArray Times(SparseOperator outer, SparseOperator inner, NdArray v)
        {
            var count = v.Shape[1];
            var half = AlongFirstAxis(outer, v.Shaped(outer.Columns, inner.Columns, count));
            return AlongFirstAxis(inner, half.Swapped(0, 1)).Swapped(0, 1).Shaped(outer.Rows * inner.Rows, count);
        }

        static NdArray AlongFirstAxis(SparseOperator matrix, NdArray v) =>
            matrix.Times(v.Shaped(v.Shape[0], v.Shape[1] * v.Shape[2])).Shaped(v.Shape.With(0, matrix.Rows));
    }

    private static NdArray Sum(Call call)
    {
        var matrix = call.Has("axis") && call.Axis(2, 0) == 0 ? Matrix(call).Transposed : Matrix(call);
        var sums = matrix.Times(call.Graph.Filled([matrix.Columns], 1, Kind.Real));
        if (!call.Has("axis"))
        {
            return sums.Sum(0);
        }

        return matrix.IsMatrixType ? sums.Expanded(call.Axis(2, 0)) : sums;
    }

    private static SparseOperator Multiply(Call call)
    {
        var matrix = Matrix(call);
        var factor = call["b"].Copy();
        return factor.AtLeast(2).Shape switch
        {
            [1, 1] => matrix.Scaled(product => product * factor),
            [1, _] => matrix.Times(SparseOperator.Diagonal(factor)),
            [_, 1] => SparseOperator.Diagonal(factor).Times(matrix).AsType(matrix.IsMatrixType),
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
        return new SparseOperator(graph, rows, columns, b => Shifted(b, column, row, rows), b => Shifted(b, row, column, columns))
        {
            DiagonalRule = () => offset == 0 ? weights.As(Kind.Real) : graph.Filled([Math.Min(rows, columns)], 0, Kind.Real),
        };

        NdArray Shifted(NdArray b, int from, int to, int height)
        {
            var product = graph.Filled([height, b.Shape[1]], 0, Kind.Real);
            product.Slice(0, to, count).Assign(weights * b.Slice(0, from, count));
            return product;
        }
    }
}
