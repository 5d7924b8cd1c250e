namespace LpService.Solver.Numerics.Intervals;

/// <summary>Storage that many rows share.</summary>
internal sealed class RowStore(int capacity)
{
    public int[] Columns { get; } = new int[capacity];

    public double[] Lower { get; } = new double[capacity];

    public double[] Upper { get; } = new double[capacity];

    public int Used { get; set; }
}

/// <summary>A row of a sparse interval matrix. Its columns are in any order, but in rising order if it has all. The default is 0.</summary>
internal readonly struct SparseIntervalRow(RowStore store, int start, int count, bool isUnbounded)
{
    public int Count => count;

    public bool IsBounded => !isUnbounded;

    public ReadOnlySpan<double> Lower => store.Lower.AsSpan(start, count);

    public ReadOnlySpan<double> Upper => store.Upper.AsSpan(start, count);

    public int Column(int k) => store.Columns[start + k];

    public Interval Entry(int k) => new(store.Lower[start + k], store.Upper[start + k]);

    public void CopyTo(Span<Interval> dense)
    {
        dense.Clear();
        for (var k = 0; k < count; k++)
        {
            dense[Column(k)] = Entry(k);
        }
    }

    /// <summary>The entry in one column, and the product of all the others with a vector.</summary>
    public (Interval Entry, Interval Others) Split(int column, Func<int, Interval> vector)
    {
        Interval entry = 0, others = 0;
        for (var k = 0; k < count; k++)
        {
            if (Column(k) == column)
            {
                entry = Entry(k);
            }
            else
            {
                others += Entry(k) * vector(Column(k));
            }
        }

        return (entry, others);
    }
}
