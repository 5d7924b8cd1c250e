using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>
/// a[mask], where the compiler does not know how many items that is: the mask depends on x, or is large. It keeps all the items and
/// the mask, which covers the first axes. That is enough for entrywise functions, totals, single items, and b[mask] = it.
/// Anything else needs the mask's values.
/// </summary>
internal sealed class MaskedArray(NdArray all, NdArray mask) : Value
{
    // A constant mask up to this long is cheap to work out when compiling, and then only the picked entries are computed.
    private const int LongestEagerMask = 1 << 16;

    private NdArray? _picked;

    private NdArray All => all;

    private NdArray Mask => mask;

    private int ItemRank => all.Rank - mask.Rank;

    /// <summary>If this is one of the arrays that nonzero(mask) gives, the axis along which it counts.</summary>
    private int? CountedAxis { get; init; }

    /// <summary>Null unless the subscripts are a mask on the first axes, with whole axes after it.</summary>
    public static Value? TryPick(NdArray array, List<Subscript> subscripts)
    {
        if (subscripts is not [{ Value: NdArray { Kind: Kind.Boolean, Rank: > 0 } mask } first, .. var rest]
            || !array.Shape.AsSpan().StartsWith(mask.Shape)
            || mask.Rank + rest.Count > array.Rank
            || !rest.TrueForAll(part => part.Value is SliceValue { IsAll: true }))
        {
            return null;
        }

        var masked = new MaskedArray(array.Copy(), mask.Copy());
        var isEager = mask.IsConstant && (mask.Length <= LongestEagerMask || mask.Rank < array.Rank);
        return isEager ? masked.ToArray(array.Graph, first.Span) : masked;
    }

    /// <summary>nonzero(mask), for a mask that depends on x.</summary>
    public static IEnumerable<Value> Places(NdArray mask) => mask.Shape.Select((length, axis) =>
        new MaskedArray(mask.Graph.Iota(length, mask.Rank - axis).BroadcastTo(mask.Shape), mask.Copy()) { CountedAxis = axis });

    /// <summary>An index that starts with all of nonzero(mask) picks what the mask does.</summary>
    public static IReadOnlyList<Subscript> WithPlacesAsMask(IReadOnlyList<Subscript> index) =>
        index is [{ Value: MaskedArray { Mask: var mask } }, ..]
        && Shapes.AllAxes(mask.Rank).All(
            axis => index.ElementAtOrDefault(axis).Value is MaskedArray places && places.CountedAxis == axis && places.IsUnder(mask))
            ? [index[0] with { Value = mask }, .. index.Skip(mask.Rank)]
            : index;

    /// <summary>The value for each item of this rank, if <paramref name="value"/> is one for all or was picked by this very mask.</summary>
    public static NdArray? Spread(Value value, NdArray mask, int itemRank) => value switch
    {
        NdArray item when item.Rank <= itemRank => item,
        MaskedArray masked when masked.IsUnder(mask) && masked.ItemRank == itemRank => masked.All,
        _ => null,
    };

    /// <summary>Applies an entrywise function, if its operands are single items and arrays under one mask.</summary>
    public static MaskedArray? TryLift(IReadOnlyList<Argument> operands, Func<NdArray[], NdArray> function)
    {
        if (operands.FirstOrDefault(operand => operand.Value is MaskedArray).Value is not MaskedArray first)
        {
            return null;
        }

        NdArray[] arrays = [.. operands.Select(operand => Spread(operand.Value, first.Mask, first.ItemRank)).OfType<NdArray>()];
        return arrays.Length == operands.Count ? new MaskedArray(function(arrays), first.Mask) : null;
    }

    /// <summary>Calls a function without the mask's values, if that can be done.</summary>
    public static Value? TryCall(Builtin function, GraphBuilder graph, IReadOnlyList<Argument> arguments)
    {
        if (function.IsEntrywise && arguments.All(argument => argument.Keyword != "out"))
        {
            return TryLift(
                arguments,
                arrays => (NdArray)function.Invoke(graph, [.. arguments.Zip(arrays, (old, array) => old with { Value = array })]));
        }

        if (arguments is not [{ Value: MaskedArray { _picked: null } masked }, ..])
        {
            return null;
        }

        var takesDdof = function.Name is "var" or "std";
        var ddof = arguments.FirstOrDefault(argument => takesDdof && argument.Keyword == "ddof").Value as NdArray;
        return arguments.Where(argument => ddof is null || argument.Keyword != "ddof").ToList() switch
        {
            [_] => masked.Total(function.Name, keepsItemAxes: graph.IsPython && function == Catalog.Instance["python.sum"], ddof),
            [_, { Keyword: null } other] when function.Name == "dot" => TryDot(masked, other.Value),

            // In max(a, 0) the 0 is not an axis.
            [_, { Value: NdArray { Rank: 0, Node.Number: 0 }, Keyword: var keyword }]
                when keyword == "axis" || (keyword is null && function.Name is "sum" or "mean" or "var" or "std") =>
                masked.Total(function.Name, keepsItemAxes: true, ddof),
            _ => null,
        };
    }

    /// <summary>The inner product, if these are two vectors under one mask.</summary>
    public static NdArray? TryDot(Value left, Value right) =>
        left is MaskedArray { ItemRank: 0, _picked: null, All.Kind: not Kind.Boolean } a
        && right is MaskedArray { ItemRank: 0 } b && b.IsUnder(a.Mask)
            ? new MaskedArray(a.All * b.All, a.Mask).Total("sum", keepsItemAxes: false)
            : null;

    /// <summary>One item, or the same slices of every item, if the mask depends on x.</summary>
    public Value? TryIndex(IReadOnlyList<Subscript> index) => index switch
    {
        _ when mask.IsConstant => null,
        [{ Value: NdArray { Rank: 0, Kind: Kind.Whole } place } only] => Item(place, only.Span),
        [{ Value: SliceValue { IsAll: true } }, ..]
            when index.All(part => part.Value is SliceValue or NdArray { Rank: 0, Kind: Kind.Whole } || part.Value == None) =>
            new MaskedArray(new Selection(all, [.. Enumerable.Repeat(index[0], mask.Rank), .. index.Skip(1)]).Read(), mask),
        _ => null,
    };

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => _picked ??= mask.IsConstant
        ? new Selection(all, [new Subscript(mask, span)]).Read()
        : throw graph.Error(
            span,
            $"The length of {graph.Source.Quote(span)} depends on x.",
            "Keep all the entries, with where(condition, a, 0). Masked entries can only be totalled, or assigned under the same mask.");

    public override Series ToSeries(GraphBuilder graph, TextSpan span) => ToArray(graph, span).ToSeries(graph, span);

    public override string ToString() => "the entries under a mask";

    private bool IsUnder(NdArray other) => _picked is null && mask.Node == other.Node && Shapes.AreEqual(mask.Shape, other.Shape);

    /// <summary>Item k stands after all the places up to which the mask has held at most k times. One out of range is NaN.</summary>
    private NdArray Item(NdArray place, TextSpan span)
    {
        var graph = all.Graph;
        var count = mask.Flat().Sum(0);
        var wanted = place.Below(graph.Scalar(0)).Where(place + count, place);
        var position = mask.Flat().Scanned(ScanKind.CumulativeSum, 0).AtMost(wanted).Sum(0);
        position = wanted.Below(graph.Scalar(0)).Where(graph.Scalar(mask.Length), position);
        return all.Shaped([mask.Length, .. all.Shape[mask.Rank..]]).Take(position, 0, span);
    }

    private NdArray? Total(string name, bool keepsItemAxes, NdArray? ddof = null)
    {
        var axes = Shapes.AllAxes(keepsItemAxes ? mask.Rank : all.Rank);
        var isPicked = mask.Shaped([.. mask.Shape, .. Shapes.Ones(ItemRank)]);
        return name switch
        {
            "len" => mask.Flat().Sum(0),
            "size" => keepsItemAxes ? null : Count(),
            "sum" => Over(all, Reduction.Sum, 0),
            "prod" => Over(all, Reduction.Product, 1),
            "any" => Over(all.As(Kind.Boolean), Reduction.Max, 0).As(Kind.Boolean),
            "all" => Over(all.As(Kind.Boolean), Reduction.Min, 1).As(Kind.Boolean),
            "mean" or "average" => Mean(),
            "var" => Variance(),
            "std" => Variance().Map(Functions.Sqrt),
            "max" or "amax" => Over(all, Reduction.Max, double.NegativeInfinity),
            "min" or "amin" => Over(all, Reduction.Min, double.PositiveInfinity),
            _ => null,
        };

        NdArray Over(NdArray a, Reduction reduction, double neutral) => isPicked.Where(a, a.Graph.Scalar(neutral)).Reduced(reduction, axes);

        NdArray Count() => isPicked.BroadcastTo(all.Shape).Sum(axes);

        NdArray Mean() => Over(all, Reduction.Sum, 0) / Count();

        NdArray Variance() => Over((all - Mean()).Map(Functions.Square), Reduction.Sum, 0)
            / (ddof is null ? Count() : (Count() - ddof).Maximum(all.Graph.Scalar(0)));
    }
}
