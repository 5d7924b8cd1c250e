namespace LpService.Solver.Expressions.Graph;

/// <summary>
/// Where the entries of an array of any rank lie in a flat one: entry (i, j, …) is at Offset + i·Strides[0] + j·Strides[1] + ….
/// A stride of 0 repeats, and a negative one reverses. Entries are counted in row-major order. Its arrays are never changed.
/// </summary>
internal sealed record Layout(int Offset, int[] Shape, int[] Strides)
{
    public static Layout Number { get; } = new(0, [], []);

    public int Length { get; } = LengthOf(Shape);

    public int Rank => Shape.Length;

    /// <summary>Whether the entries lie side by side, in order.</summary>
    public bool IsContiguous => Length <= 1 || Compact().Strides is [1];

    /// <summary>Whether some axis is broadcast.</summary>
    public bool Repeats => Enumerable.Range(0, Rank).Any(axis => Shape[axis] > 1 && Strides[axis] == 0);

    public static int LengthOf(ReadOnlySpan<int> shape)
    {
        var length = 1;
        foreach (var extent in shape)
        {
            length *= extent;
        }

        return length;
    }

    public static Layout RowMajor(params int[] shape)
    {
        var strides = new int[shape.Length];
        for (int axis = shape.Length - 1, stride = 1; axis >= 0; stride *= shape[axis--])
        {
            strides[axis] = stride;
        }

        return shape.Length == 0 ? Number : new(0, shape, strides);
    }

    /// <summary>Evenly spaced entries.</summary>
    public static Layout Run(int offset, int length, int stride = 1) => new(offset, [length], [stride]);

    public int PositionOf(int entry)
    {
        var position = Offset;
        for (var axis = Shape.Length - 1; axis > 0; axis--)
        {
            (entry, var index) = Math.DivRem(entry, Shape[axis]);
            position += index * Strides[axis];
        }

        return Shape.Length == 0 ? position : position + (entry * Strides[0]);
    }

    /// <summary>Whether the ranges of positions overlap, which they do whenever a position is shared.</summary>
    public bool MayOverlap(Layout other) => Reach(-1) <= other.Reach(1) && other.Reach(-1) <= Reach(1);

    /// <summary>The same positions in the same order, with as few axes as possible but at least one.</summary>
    public Layout Compact()
    {
        if (Length <= 1 || Rank == 1)
        {
            return Length > 1 ? this : Run(Offset, Length);
        }

        List<int> shape = [], strides = [];
        for (var axis = 0; axis < Rank; axis++)
        {
            if (shape.Count > 0 && Shape[axis] > 1 && strides[^1] == (long)Shape[axis] * Strides[axis])
            {
                shape[^1] *= Shape[axis];
                strides[^1] = Strides[axis];
            }
            else if (Shape[axis] > 1)
            {
                shape.Add(Shape[axis]);
                strides.Add(Strides[axis]);
            }
        }

        return new(Offset, [.. shape], [.. strides]);
    }

    /// <summary>The same positions under a shape of the same length, or null if no strides give them.</summary>
    public Layout? Reshaped(int[] shape)
    {
        var compact = Compact();
        var strides = new int[shape.Length];
        var old = compact.Rank - 1;
        var covered = 1;
        for (var axis = shape.Length - 1; axis >= 0 && Length > 0; axis--)
        {
            if (covered == compact.Shape[old] && old > 0)
            {
                old--;
                covered = 1;
            }

            strides[axis] = compact.Strides[old] * covered;
            covered *= shape[axis];
            if (compact.Shape[old] % covered != 0)
            {
                return null;
            }
        }

        return new(Offset, shape, strides);
    }

    public bool Equals(Layout? other) =>
        Offset == other?.Offset && Shape.AsSpan().SequenceEqual(other.Shape) && Strides.AsSpan().SequenceEqual(other.Strides);

    public override int GetHashCode()
    {
        var hash = Offset;
        for (var axis = 0; axis < Rank; axis++)
        {
            hash = HashCode.Combine(hash, Shape[axis], Strides[axis]);
        }

        return hash;
    }

    /// <summary>The furthest position in a direction, which is 1 or −1.</summary>
    private int Reach(int direction)
    {
        var position = Offset;
        for (var axis = 0; axis < Rank; axis++)
        {
            position += Math.Sign(Strides[axis]) == direction ? (Shape[axis] - 1) * Strides[axis] : 0;
        }

        return position;
    }
}
