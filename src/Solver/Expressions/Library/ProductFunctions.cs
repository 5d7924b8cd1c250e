using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>The products of arrays.</summary>
internal static class ProductFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("matmul", "a b", call => Infix(call, "@"));
        catalog.Add("dot", "a b", call => Dot(call, Math.Max(0, call["b"].Rank - 2)));
        catalog.Add("inner", "a b", call => Dot(call, call["b"].Rank - 1));
        catalog.Add("vdot", "a b", call => call["a"].Flat().MatMul(call["b"].Flat()));
        catalog.Add("outer", "a b", call => Times(call["a"].Shaped(call["a"].Length, 1), call["b"].Flat()));
        catalog.Add("tensordot", "a b axes?", TensorDot);
        catalog.Add("kron", "a b", Kronecker);
        catalog.Add("cross", "a b", Cross);
        catalog.Add("multi_dot", "arrays", call => call.Parts("arrays").Aggregate((a, b) => a.MatMul(b)));
        catalog.Add("einsum", "subscripts *operands optimize?", Einsum.Lower, "'ij,j->i', A, v");
    }

    /// <summary>The operator on the arguments a and b, which may be sparse.</summary>
    public static Value Infix(Call call, string symbol) =>
        Operators.Infix(call.Graph, symbol, new Argument(call.Raw("a"), call.SpanOf("a")), new Argument(call.Raw("b"), call.SpanOf("b")));

    private static NdArray Times(NdArray a, NdArray b) => a.Kind == Kind.Boolean && b.Kind == Kind.Boolean ? a.And(b) : a * b;

    private static NdArray Dot(Call call, int axisOfB)
    {
        var (a, b) = (call["a"], call["b"]);
        if (a.Rank == 0 || b.Rank == 0)
        {
            return Times(a, b);
        }

        return b.Rank <= 2 && axisOfB == 0 ? a.MatMul(b) : Contract(a, [a.Rank - 1], b, [axisOfB]);
    }

    private static NdArray TensorDot(Call call)
    {
        var (a, b) = (call["a"], call["b"]);
        if (!call.Has("axes") || call.Raw("axes") is NdArray { Rank: 0 })
        {
            var count = call.Count("axes", 2);
            return count <= Math.Min(a.Rank, b.Rank)
                ? Contract(a, Shapes.AllAxes(a.Rank)[^count..], b, Shapes.AllAxes(count))
                : throw call.Graph.Error($"tensordot cannot sum over {count} axes of {a} and {b}.");
        }

        var axes = call.Integers("axes");
        var half = call["axes"].Shape[0] == 2
            ? axes.Length / 2
            : throw call.Error("axes", "tensordot needs a list of axes for each array.");
        return Contract(a, Checked(axes[..half], a), b, Checked(axes[half..], b));

        int[] Checked(int[] given, NdArray array) => [.. given.Select(axis => call.CheckedAxis(axis, array.Rank, "axes")).Distinct()];
    }

    private static NdArray Contract(NdArray a, int[] axesOfA, NdArray b, int[] axesOfB)
    {
        if (!axesOfA.Select(axis => a.Shape[axis]).SequenceEqual(axesOfB.Select(axis => b.Shape[axis])))
        {
            throw a.Graph.Error($"{a.Graph.Origin.Name} cannot multiply {a} by {b}.", "The axes that it sums over must be equally long.");
        }

        var left = Shapes.AllAxes(a.Rank);
        int[] right =
            [.. Shapes.AllAxes(b.Rank).Select(axis => Array.IndexOf(axesOfB, axis) is >= 0 and var k ? axesOfA[k] : a.Rank + axis)];
        return Contraction.Of([new Labelled(a, left), new Labelled(b, right)], [.. left.Concat(right).Except(axesOfA)]);
    }

    private static NdArray Kronecker(Call call)
    {
        var rank = Math.Max(call["a"].Rank, call["b"].Rank);
        var (a, b) = (call["a"].AtLeast(rank), call["b"].AtLeast(rank));
        var blocks = a.Shaped([.. a.Shape.SelectMany(length => new[] { length, 1 })]);
        var within = b.Shaped([.. b.Shape.SelectMany(length => new[] { 1, length })]);
        return Times(blocks, within).Shaped([.. a.Shape.Zip(b.Shape, (outer, inner) => outer * inner)]);
    }

    private static NdArray Cross(Call call)
    {
        var (a, b) = (call["a"], call["b"]);
        return a.Shape is [.., 3] && b.Shape is [.., 3]
            ? (Turned(a, 1) * Turned(b, 2)) - (Turned(a, 2) * Turned(b, 1))
            : throw call.Graph.Error($"cross needs vectors of 3 entries, not {a} and {b}.");

        static NdArray Turned(NdArray v, int by) =>
            Joining.Concatenate([v.Slice(v.Rank - 1, by, 3 - by), v.Slice(v.Rank - 1, 0, by)], v.Rank - 1);
    }
}
