using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>Ways to see an array that share its storage, as they do in NumPy. They add nothing to the graph until they are read.</summary>
internal static class Views
{
    /// <summary>The part at one index of an axis, without that axis.</summary>
    public static NdArray At(this NdArray a, int axis, int index) =>
        a.Viewed(a.Layout.Offset + (index * a.Layout.Strides[axis]), a.Shape.With(axis), a.Layout.Strides.With(axis));

    public static NdArray Slice(this NdArray a, int axis, int start, int count, int step = 1)
    {
        var (offset, _, strides) = a.Layout;
        return a.Viewed(offset + (start * strides[axis]), a.Shape.With(axis, count), strides.With(axis, step * strides[axis]));
    }

    public static NdArray Reversed(this NdArray a, int axis) => a.Slice(axis, Math.Max(0, a.Shape[axis] - 1), a.Shape[axis], -1);

    public static NdArray Permuted(this NdArray a, IEnumerable<int> axes)
    {
        int[] order = [.. axes];
        return a.Viewed(a.Layout.Offset, [.. order.Select(axis => a.Shape[axis])], [.. order.Select(axis => a.Layout.Strides[axis])]);
    }

    public static NdArray Transposed(this NdArray a) => a.Permuted(Enumerable.Reverse(Shapes.AllAxes(a.Rank)));

    public static NdArray Swapped(this NdArray a, int first, int second) =>
        a.Permuted(Shapes.AllAxes(a.Rank).With(first, second).With(second, first));

    public static NdArray Moved(this NdArray a, int source, int destination)
    {
        var others = Shapes.AllAxes(a.Rank).With(source);
        return a.Permuted([.. others[..destination], source, .. others[destination..]]);
    }

    /// <summary>With a new axis of this length at this place, along which the entries repeat.</summary>
    public static NdArray Expanded(this NdArray a, int axis, int length = 1)
    {
        var (offset, shape, strides) = a.Layout;
        return a.Viewed(offset, [.. shape[..axis], length, .. shape[axis..]], [.. strides[..axis], 0, .. strides[axis..]]);
    }

    /// <summary>With leading axes of length 1, up to a rank.</summary>
    public static NdArray AtLeast(this NdArray a, int rank) => a.Rank >= rank ? a : a.Expanded(0).AtLeast(rank);

    /// <summary>Diagonal k of two axes, as the last axis.</summary>
    public static NdArray Diagonal(this NdArray a, int k, int rowAxis, int columnAxis)
    {
        var (offset, shape, strides) = a.Layout;
        var (row, column) = (Math.Max(0, -k), Math.Max(0, k));
        var count = Math.Max(0, Math.Min(shape[rowAxis] - row, shape[columnAxis] - column));
        int[] others = [.. Shapes.AllAxes(a.Rank).Except([rowAxis, columnAxis])];
        return a.Viewed(
            count == 0 ? offset : offset + (row * strides[rowAxis]) + (column * strides[columnAxis]),
            [.. others.Select(axis => shape[axis]), count],
            [.. others.Select(axis => strides[axis]), strides[rowAxis] + strides[columnAxis]]);
    }

    /// <summary>NumPy's reshape: a view where strides allow one, and otherwise a copy.</summary>
    public static NdArray Reshaped(this NdArray a, int[] shape, bool needsContiguous = false)
    {
        a.Graph.Size(shape);
        var keepsAxes = a.Shape.Where(length => length != 1).SequenceEqual(shape.Where(length => length != 1));
        if (!a.Storage.IsRowMajor && (needsContiguous || !keepsAxes))
        {
            var uncertain = a.Shaped(shape).InRowMajorOrder();
            uncertain.Storage.MayBe(a.Storage);
            return uncertain;
        }

        return a.Layout.Reshaped(shape) is { } view && (!needsContiguous || a.Layout.IsContiguous)
            ? a.Viewed(view.Offset, shape, view.Strides)
            : a.Shaped(shape).InRowMajorOrder();
    }

    /// <summary>a[...] = value.</summary>
    public static void Assign(this NdArray a, NdArray value) => a.Assign(a.Layout, value);

    /// <summary>Writes to some positions of the array's storage.</summary>
    public static void Assign(this NdArray a, Layout layout, NdArray value)
    {
        if (layout.Repeats)
        {
            throw a.Graph.Error("A broadcast array cannot be changed.", "Change a copy of it, made with .copy().");
        }

        a.Storage.Write(layout, a.Fitted(value, layout.Shape).Stretched(layout.Shape));
    }

    /// <summary>A value as assignment takes it: cast to the array's kind, and without surplus leading axes of length 1.</summary>
    public static NdArray Fitted(this NdArray a, NdArray value, int[] shape)
    {
        while (value.Rank > shape.Length && value.Shape[0] == 1)
        {
            value = value.At(0, 0);
        }

        return value.Kind == a.Kind ? value : value.As(a.Kind);
    }
}
