using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>An array whose axes are named by numbers, as einsum names them by letters.</summary>
internal sealed record Labelled(NdArray Array, int[] Labels)
{
    public NdArray InOrder(IEnumerable<int> labels) => Array.Permuted(labels.Select(label => System.Array.IndexOf(Labels, label)));

    public int[] LengthsOf(IEnumerable<int> labels) => [.. labels.Select(label => Array.Shape[System.Array.IndexOf(Labels, label)])];
}

/// <summary>Sums of products, which all come down to batches of matrix products.</summary>
internal static class Contraction
{
    /// <summary>a @ b.</summary>
    public static NdArray MatMul(this NdArray a, NdArray b)
    {
        var graph = a.Graph;
        if (a.Rank == 0 || b.Rank == 0 || a.Shape[^1] != b.Shape[Math.Max(0, b.Rank - 2)])
        {
            throw graph.Error($"A matrix product cannot multiply {a} by {b}.", MismatchHint(a, b));
        }

        var left = a.AtLeast(2);
        var right = b.Rank == 1 ? b.Expanded(1) : b;
        var batch = Broadcasting.CommonShape(graph, left.Shape[..^2], right.Shape[..^2]);
        int[] shape = [.. batch, .. a.Rank > 1 ? a.Shape[^2..^1] : [], .. b.Rank > 1 ? b.Shape[^1..] : []];
        graph.Size(shape);
        var (depth, columns) = (right.Shape[^2], right.Shape[^1]);
        if (right.Rank == 2)
        {
            return Product(left, right, new MatrixProduct(1, Layout.LengthOf(left.Shape.AsSpan(..^1)), depth, columns), shape);
        }

        var product = new MatrixProduct(Layout.LengthOf(batch), left.Shape[^2], depth, columns);
        return Product(left.BroadcastTo([.. batch, .. left.Shape[^2..]]), right.BroadcastTo([.. batch, depth, columns]), product, shape);
    }

    /// <summary>
    /// Multiplies the operands, and sums over each label that is not in the output. Axes with one label have one length.
    /// It takes the first operand with whichever other gives the smallest result, and so on.
    /// </summary>
    public static NdArray Of(IEnumerable<Labelled> operands, int[] output)
    {
        var rest = operands.ToList();
        var graph = rest[0].Array.Graph;
        var areConditions = rest.TrueForAll(operand => operand.Array.Kind == Kind.Boolean);
        var result = rest[0];
        rest.RemoveAt(0);
        while (rest.Count > 0)
        {
            var next = Enumerable.Range(0, rest.Count).MinBy(SizeWith);
            var needed = NeededBeside(next);
            result = Pair(Summed(result, [.. needed, .. rest[next].Labels]), Summed(rest[next], [.. needed, .. result.Labels]), needed);
            rest.RemoveAt(next);
        }

        var array = Summed(result, output).InOrder(output);
        return areConditions && array.Kind != Kind.Boolean ? array.As(Kind.Boolean) : array;

        int[] NeededBeside(int taken) => [.. output.Concat(rest.Where((_, i) => i != taken).SelectMany(other => other.Labels)).Distinct()];

        double SizeWith(int taken)
        {
            graph.SpendSteps(rest.Count);
            var needed = NeededBeside(taken);
            return result.LengthsOf(result.Labels.Intersect(needed))
                .Concat(rest[taken].LengthsOf(rest[taken].Labels.Except(result.Labels).Intersect(needed)))
                .Aggregate(1.0, (size, length) => size * length);
        }
    }

    private static Labelled Summed(Labelled a, int[] needed)
    {
        int[] axes = [.. Shapes.AllAxes(a.Labels.Length).Where(axis => !needed.Contains(a.Labels[axis]))];
        return axes.Length == 0 ? a : new Labelled(a.Array.Sum(axes), [.. a.Labels.Where(needed.Contains)]);
    }

    private static Labelled Pair(Labelled a, Labelled b, int[] needed)
    {
        int[] shared = [.. a.Labels.Intersect(b.Labels)], rows = [.. a.Labels.Except(shared)], columns = [.. b.Labels.Except(shared)];
        int[] batch = [.. shared.Intersect(needed)], summed = [.. shared.Except(needed)];
        int[] shape = [.. a.LengthsOf(batch), .. a.LengthsOf(rows), .. b.LengthsOf(columns)];
        a.Array.Graph.Size(shape);
        var product = new MatrixProduct(Size(a, batch), Size(a, rows), Size(a, summed), Size(b, columns));
        var result = Product(a.InOrder([.. batch, .. rows, .. summed]), b.InOrder([.. batch, .. summed, .. columns]), product, shape);
        return new Labelled(result, [.. batch, .. rows, .. columns]);

        static int Size(Labelled operand, int[] labels) => Layout.LengthOf(operand.LengthsOf(labels));
    }

    private static NdArray Product(NdArray a, NdArray b, MatrixProduct product, int[] shape)
    {
        var graph = a.Graph;
        var kind = NdArray.Larger(a.Kind, b.Kind);
        var (batch, rows, depth, columns) = product;
        if (depth == 0)
        {
            return graph.Filled(shape, 0, kind);
        }

        // K.T @ v is v @ K, and v @ K.T is K @ v, so the transpose is never made.
        var length = batch * rows * columns;
        var node = product switch
        {
            { Batch: 1, Columns: 1 } when IsTransposed(a, rows) =>
                graph.Add(new MatrixProduct(1, 1, depth, rows), length, b.Node, a.Transposed().Node),
            { Batch: 1, Rows: 1 } when IsTransposed(b, depth) =>
                graph.Add(new MatrixProduct(1, columns, depth, 1), length, b.Transposed().Node, a.Node),
            _ => graph.Add(product, length, a.Node, b.Node),
        };
        var sums = new NdArray(graph, node, shape, NdArray.Larger(kind, Kind.Whole));
        return kind == Kind.Boolean ? sums.As(kind) : sums;

        static bool IsTransposed(NdArray matrix, int rows) =>
            matrix.Rank == 2 && matrix.Shape[0] == rows && !matrix.Layout.IsContiguous && matrix.Transposed().Layout.IsContiguous;
    }

    private static string MismatchHint(NdArray a, NdArray b) => (a.Shape, b.Shape) switch
    {
        ([], _) or (_, []) => "Multiply by a number with *.",
        ([var rows, _], [var first, ..]) when rows == first => "Transpose the matrix with .T.",
        ([.., var last], [_, var columns]) when last == columns => "Transpose the matrix with .T.",
        _ => "The last length on the left must equal the first of each matrix on the right.",
    };
}
