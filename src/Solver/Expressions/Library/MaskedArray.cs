using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>
/// a[mask], where the compiler does not know how many entries that is: the mask depends on x, or is large. It keeps all the entries
/// and the mask. That is enough for entrywise functions, for totals, and for b[mask] = it. Anything else needs the mask's values.
/// </summary>
internal sealed class MaskedArray(NdArray all, NdArray mask) : Value
{
    // A constant mask up to this long is cheap to work out when compiling, and then only the picked entries are computed.
    private const int LongestEagerMask = 1 << 16;

    private NdArray? _picked;

    private NdArray All => all;

    private NdArray Mask => mask;

    public static Value Of(NdArray array, NdArray mask, TextSpan span)
    {
        var masked = new MaskedArray(array.Copy(), mask.Copy());
        return mask.IsConstant && mask.Length <= LongestEagerMask ? masked.ToArray(array.Graph, span) : masked;
    }

    /// <summary>The value for each entry, if <paramref name="value"/> is a number or was picked by this very mask.</summary>
    public static NdArray? Spread(Value value, NdArray mask) => value switch
    {
        NdArray { Rank: 0 } number => number,
        MaskedArray { _picked: null } masked when masked.Mask.Node == mask.Node && Shapes.AreEqual(masked.Mask.Shape, mask.Shape) =>
            masked.All,
        _ => null,
    };

    /// <summary>Applies an entrywise function, if its operands are numbers and arrays under one mask.</summary>
    public static MaskedArray? TryLift(IReadOnlyList<Argument> operands, Func<NdArray[], NdArray> function)
    {
        if (operands.FirstOrDefault(operand => operand.Value is MaskedArray).Value is not MaskedArray first)
        {
            return null;
        }

        NdArray[] arrays = [.. operands.Select(operand => Spread(operand.Value, first.Mask)).OfType<NdArray>()];
        return arrays.Length == operands.Count ? new MaskedArray(function(arrays), first.Mask) : null;
    }

    /// <summary>Calls a function without the mask's values, if that can be done.</summary>
    public static Value? TryCall(Builtin function, GraphBuilder graph, IReadOnlyList<Argument> arguments)
    {
        if (function.IsEntrywise && arguments.All(argument => argument.Keyword != "out"))
        {
            return TryLift(
                arguments, arrays =>
                    (NdArray)function.Invoke(graph, [.. arguments.Zip(arrays, (old, array) => old with { Value = array })]));
        }

        return arguments is [{ Value: MaskedArray { _picked: null } only }] ? only.Total(function.Name) : null;
    }

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => _picked ??= mask.IsConstant
        ? new Selection(all, [new Subscript(mask, span)]).Read()
        : throw graph.Error(
            span,
            $"The length of {graph.Source.Quote(span)} depends on x.",
            "Keep all the entries, with where(condition, a, 0). Masked entries can only be totalled, or assigned under the same mask.");

    public override Series ToSeries(GraphBuilder graph, TextSpan span) => ToArray(graph, span).ToSeries(graph, span);

    public override string ToString() => "the entries under a mask";

    private NdArray? Total(string name)
    {
        var axes = Shapes.AllAxes(all.Rank);
        return name switch
        {
            "len" or "size" => mask.Sum(axes),
            "sum" => Over(Reduction.Sum, 0),
            "prod" => Over(Reduction.Product, 1),
            "mean" => Over(Reduction.Sum, 0) / mask.Sum(axes),
            "max" or "amax" => Over(Reduction.Max, double.NegativeInfinity).As(NdArray.Larger(all.Kind, Kind.Real)),
            "min" or "amin" => Over(Reduction.Min, double.PositiveInfinity).As(NdArray.Larger(all.Kind, Kind.Real)),
            _ => null,
        };

        NdArray Over(Reduction reduction, double neutral) => mask.Where(all, all.Graph.Scalar(neutral)).Reduced(reduction, axes);
    }
}
