using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>
/// The entries that an index picks, by NumPy's rules. Slices and constant numbers alone give a view. With index arrays or masks,
/// it computes a position in the storage for each entry.
/// </summary>
internal sealed class Selection
{
    private readonly NdArray _array;
    private readonly GraphBuilder _graph;
    private readonly List<int> _shape = [], _strides = [];
    private int _offset, _axis;

    // What the index arrays add to the position, broadcast together, and where among the other axes theirs go.
    private NdArray? _picks;
    private readonly int? _placeOfPicks;

    /// <summary>Each subscript is None, an ellipsis, a slice or an array.</summary>
    public Selection(NdArray array, IReadOnlyList<Subscript> subscripts)
    {
        _array = array;
        _graph = array.Graph;
        _offset = array.Layout.Offset;
        var spareAxes = array.Rank - subscripts.Sum(subscript => AxesTaken(subscript.Value));
        if (spareAxes < 0 || subscripts.Count(subscript => subscript.Value == Value.Ellipsis) > 1)
        {
            var hint = array.Rank switch { 0 => "Use it without an index.", 1 => "Give one index, or a list: x[[0, 2]].", _ => null };
            throw _graph.Error(subscripts[^1].Span, $"Too many indices for {array}.", hint);
        }

        var followsPick = false;
        foreach (var (value, span) in subscripts)
        {
            if (value is NdArray)
            {
                // The axes of index arrays stay in place if the arrays stand together, and otherwise come first.
                _placeOfPicks = _placeOfPicks is null || followsPick ? _placeOfPicks ?? _shape.Count : 0;
            }

            Add(value, span, spareAxes);
            followsPick = value is NdArray;
        }

        Keep(array.Rank - _axis);
    }

    public NdArray Read()
    {
        if (_picks is null)
        {
            return _array.Viewed(_offset, [.. _shape], [.. _strides]);
        }

        // M[k] is a view in NumPy, even if k depends on x.
        var picked = Indices.Gather(_array.Storage.ReadAll(), Positions(), _array.Kind);
        if (_picks.Rank == 0 && picked.Rank > 0)
        {
            picked.Storage.MayBe(_array.Storage);
        }

        return picked;
    }

    /// <summary>Assigns to the entries. If it adds, as numpy.add.at does, an entry that is picked twice is added to twice.</summary>
    public void Write(NdArray value, bool adds = false)
    {
        if (_array.Rank == 0)
        {
            throw _graph.Error("A number has no entries to assign to.", "Assign to its name.");
        }

        if (_picks is null)
        {
            _array.Assign(new Layout(_offset, [.. _shape], [.. _strides]), adds ? Read() + value : value);
            return;
        }

        var (storage, positions) = (_array.Storage, Positions());
        var values = _array.Fitted(value, positions.Shape).BroadcastTo(positions.Shape);
        if (positions.Length > 0)
        {
            var changed = _graph.Add(new ScatterInto(adds), storage.Length, storage.ReadAll(), positions.Node, values.Node);
            storage.Write(Layout.Run(0, storage.Length), changed);
        }
    }

    private static int AxesTaken(Value subscript) => subscript switch
    {
        NdArray { Kind: Kind.Boolean } mask => mask.Rank,
        NdArray or SliceValue => 1,
        _ => 0,
    };

    private void Add(Value subscript, TextSpan span, int spareAxes)
    {
        switch (subscript)
        {
            case NdArray index:
                Pick(index, span);
                break;
            case SliceValue slice:
                var (start, count, step) = slice.Of(_array.Shape[_axis]);
                var stride = _array.Layout.Strides[_axis++];
                _offset += start * stride;
                _shape.Add(count);
                _strides.Add(step * stride);
                break;
            case not null when subscript == Value.Ellipsis:
                Keep(spareAxes);
                break;
            default:
                _shape.Add(1);
                _strides.Add(0);
                break;
        }
    }

    private void Keep(int axes)
    {
        _shape.AddRange(_array.Shape.AsSpan(_axis, axes));
        _strides.AddRange(_array.Layout.Strides.AsSpan(_axis, axes));
        _axis += axes;
    }

    private void Pick(NdArray index, TextSpan span)
    {
        if (index.Kind == Kind.Boolean)
        {
            AddPicks(MaskOffsets(index, span), span);
            return;
        }

        var (length, stride) = (_array.Shape[_axis], _array.Layout.Strides[_axis]);
        _axis++;
        if (index.Rank == 0 && _graph.Constants.TryDecide(index.Node) is [var only])
        {
            _offset += stride * Indices.Checked(_graph, only, length, span);
        }
        else
        {
            AddPicks(Indices.Checked(index, length, span) * stride, span);
        }
    }

    private NdArray MaskOffsets(NdArray mask, TextSpan span)
    {
        var axes = _axis..(_axis + mask.Rank);
        var covered = new Layout(0, _array.Shape[axes], _array.Layout.Strides[axes]);
        if (mask.Rank == 0 || !Shapes.AreEqual(covered.Shape, mask.Shape))
        {
            throw _graph.Error(
                span, $"A mask that is {mask} does not fit {_array}.", "Give it the shape of the axes that it covers, or use where.");
        }

        _axis += mask.Rank;
        return _graph.Literal(Indices.WhereTrue(mask, span, covered.PositionOf), Kind.Whole);
    }

    private void AddPicks(NdArray offsets, TextSpan span)
    {
        if (_picks is not null && Shapes.Broadcast(_picks.Shape, offsets.Shape) is null)
        {
            throw _graph.Error(
                span,
                $"Index arrays are paired entry by entry, but these are {_picks} and {offsets}.",
                "For rows i and columns j, write M[i][:, j].");
        }

        _picks = _picks is null ? offsets : _picks + offsets;
    }

    private NdArray Positions()
    {
        var place = _placeOfPicks!.Value;
        var positions = (_picks! + _offset).Shaped([.. _picks!.Shape, .. Shapes.Ones(_shape.Count - place)]);
        for (var axis = 0; axis < _shape.Count; axis++)
        {
            var rank = _shape.Count - axis + (axis < place ? _picks.Rank : 0);
            positions += _graph.Iota(_shape[axis], rank) * _strides[axis];
        }

        return positions;
    }
}
