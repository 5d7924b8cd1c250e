using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>target[index] and target[index] = value, for every kind of value. An index has one subscript for each comma.</summary>
internal static class Indexing
{
    public static Value Get(GraphBuilder graph, Argument target, IReadOnlyList<Subscript> index)
    {
        if (target.Value is Joiner joiner)
        {
            return joiner.Function.Invoke(graph, [new Argument(Sequence.Tuple(graph, index.Select(each => each.Value)), index[0].Span)]);
        }

        if (target.Value is GridMaker grid)
        {
            return grid.Of(graph, index);
        }

        if (target.Value is Mapping mapping)
        {
            return mapping.Find(KeyOf(graph, index), index[0].Span) ?? throw graph.Error(index[0].Span, "The dictionary has no such key.");
        }

        if (target.Value is MaskedArray masked && masked.TryIndex(index) is { } part)
        {
            return part;
        }

        if (target.Value is Sequence or Series or NamedTuple && index is [var only] && TryGetItems(graph, target, only) is { } items)
        {
            return items;
        }

        var array = target.Value.ToArray(graph, target.Span);
        var subscripts = Normalize(graph, array, index, isWritten: false);
        return MaskedArray.TryPick(array, subscripts) ?? new Selection(array, subscripts).Read();
    }

    public static void Set(GraphBuilder graph, Argument target, IReadOnlyList<Subscript> index, Argument value)
    {
        if (target.Value is Mapping mapping)
        {
            mapping.Set(KeyOf(graph, index), value.Value, index[0].Span);
            return;
        }

        if (target.Value is FlatEntries flat)
        {
            flat.Set(index, value);
            return;
        }

        if (target.Value is Sequence list)
        {
            var place = index is [{ Value: NdArray { Rank: 0 } number } only] && graph.Constants.TryDecide(number.Node) is [var known]
                ? Indices.Checked(graph, known, list.Items.Count, only.Span)
                : throw graph.Error(
                    index[0].Span, "Only one item of a list can be assigned, at a constant index.", "Make it an array with array(...).");
            list.Change()[place] = value.Value;
            return;
        }

        var array = target.Value.ToArray(graph, target.Span);
        var subscripts = Normalize(graph, array, index, isWritten: true);
        if (!TrySetUnderMask(array, subscripts, value.Value))
        {
            new Selection(array, subscripts).Write(value.Value.ToArray(graph, value.Span));
        }
    }

    /// <summary>Spreads a tuple over the axes, and turns lists into arrays.</summary>
    public static List<Subscript> Normalize(GraphBuilder graph, NdArray array, IReadOnlyList<Subscript> index, bool isWritten)
    {
        if (index is [{ Value: Sequence { IsTuple: true } tuple } only])
        {
            // In a plain formula (i, j) is an array, and would pick two rows. Where NumPy has another meaning, it may not be assigned to.
            var isArray = !graph.IsPython && tuple.IsWrittenOut && array.Rank <= 2 && tuple.Items.All(item => item is NdArray { Rank: 0 });
            if (isArray && isWritten && tuple.Items.Count > 1)
            {
                throw graph.Error(
                    only.Span, "A tuple of numbers is ambiguous as an index.", "Write M[i, j] for one entry, or M[[i, j]] for two rows.");
            }

            index = isArray ? index : [.. tuple.Items.Select(item => only with { Value = item })];
        }

        index = MaskedArray.WithPlacesAsMask(index);
        return [.. index.Select(part => part.Value is SliceValue || part.Value == Value.None || part.Value == Value.Ellipsis
            ? part
            : part with { Value = part.Value.ToArray(graph, part.Span) })];
    }

    private static Value KeyOf(GraphBuilder graph, IReadOnlyList<Subscript> index) =>
        index is [var only] ? only.Value : Sequence.Tuple(graph, index.Select(part => part.Value));

    private static Value? TryGetItems(GraphBuilder graph, Argument target, Subscript index)
    {
        var items = target.Value.ToSeries(graph, target.Span);
        var length = graph.Size(items.Count);
        if (index.Value is SliceValue slice)
        {
            var (start, count, step) = slice.Of(length);
            var part = new Series(() => count, i => items[start + (i * step)]);
            var list = target.Value as Sequence;
            var writtenAt = list?.WrittenAt is { } spans
                ? Enumerable.Range(0, count).Select(i => spans[start + (i * step)]).ToList()
                : null;
            return list is null ? part : new Sequence(graph, part.Items(graph, index.Span), list.IsTuple) { WrittenAt = writtenAt };
        }

        return index.Value is NdArray { Rank: 0 } number && graph.Constants.TryDecide(number.Node) is [var known]
            ? items[Indices.Checked(graph, known, length, index.Span)]
            : null;
    }

    /// <summary>a[mask] = b as where(mask, b, a), which needs no values of the mask. Whole axes may stand beside the mask.</summary>
    private static bool TrySetUnderMask(NdArray array, List<Subscript> subscripts, Value value)
    {
        var axis = subscripts.FindIndex(part => part.Value is not SliceValue { IsAll: true });
        if (axis < 0 || subscripts[axis].Value is not NdArray { Kind: Kind.Boolean, Rank: > 0 } mask
            || subscripts.Skip(axis + 1).Any(part => part.Value is not SliceValue { IsAll: true })
            || subscripts.Count - 1 + mask.Rank > array.Rank
            || !Shapes.AreEqual(mask.Shape, array.Shape.AsSpan(axis, mask.Rank))
            || MaskedArray.Spread(value, mask, axis == 0 ? array.Rank - mask.Rank : 0) is not { } values
            || (values.Rank > 0 && axis > 0))
        {
            return false;
        }

        array.Assign(mask.Shaped([.. mask.Shape, .. Shapes.Ones(array.Rank - axis - mask.Rank)]).Where(values.As(array.Kind), array));
        return true;
    }
}
