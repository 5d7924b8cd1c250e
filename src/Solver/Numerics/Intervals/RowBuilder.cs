using System.Numerics;
using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>Builds sparse interval rows one at a time: first a hull of rows, and then multiples of rows added to it.</summary>
internal sealed class RowBuilder(int width, Effort effort)
{
    /// <summary>At 20 bytes each. It allows five dense matrices of order 2,000.</summary>
    private const int MostEntries = 20_000_000;

    private const int FirstStore = 64, LargestStore = 1 << 20;

    /// <summary>A row at least this wide is stored whole once a quarter of it is filled, so that vector instructions can add it.</summary>
    private const int NarrowestVectorised = 8, FillOfWhole = 4;

    private const double EffortPerVectorisedEntry = 0.1;

    private readonly double[] _lower = new double[width], _upper = new double[width];
    private readonly int[] _visits = new int[width], _visited = new int[width];
    private int _visitedCount;
    private bool _isWhole;
    private long _stored;
    private RowStore _store = new(FirstStore);

    public SparseIntervalRow Unit(int column)
    {
        Visit(column);
        Set(column, 1);
        return Build(isWhole: false);
    }

    public void Include(SparseIntervalRow row)
    {
        effort.Spend(row.Count);
        for (var k = 0; k < row.Count; k++)
        {
            var column = row.Column(k);
            Set(column, Visit(column) ? row.Entry(k) : Interval.Hull(At(column), row.Entry(k)));
        }
    }

    /// <summary>Ends a hull of so many rows. Those that lack a column, or were never included, are 0 there.</summary>
    public void EndHull(int rows)
    {
        foreach (var column in _visited.AsSpan(0, _visitedCount))
        {
            Set(column, _visits[column] < rows ? Interval.Hull(At(column), 0) : At(column));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Interval factor, SparseIntervalRow row)
    {
        var isVectorised = row.Count == width && width >= NarrowestVectorised && row.IsBounded && factor.IsBounded;
        effort.Spend(row.Count * (isVectorised ? EffortPerVectorisedEntry : 1));
        for (var k = isVectorised ? AddVectors(factor, row) : 0; k < row.Count; k++)
        {
            var column = row.Column(k);
            var product = factor * row.Entry(k);
            Set(column, Visit(column) && !_isWhole ? product : At(column) + product);
        }
    }

    public SparseIntervalRow Build() =>
        Build(_isWhole || _visitedCount == width || (width >= NarrowestVectorised && FillOfWhole * _visitedCount >= width));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseIntervalRow Build(bool isWhole)
    {
        var count = isWhole ? width : _visitedCount;
        var start = Reserve(count);
        var isUnbounded = false;
        for (var k = 0; k < count; k++)
        {
            // NaN comes of an overflow.
            var column = isWhole ? k : _visited[k];
            _store.Columns[start + k] = column;
            _store.Lower[start + k] = double.IsNaN(_lower[column]) ? double.NegativeInfinity : _lower[column];
            _store.Upper[start + k] = double.IsNaN(_upper[column]) ? double.PositiveInfinity : _upper[column];
            isUnbounded |= !At(column).IsBounded;
            Set(column, 0);
            _visits[column] = 0;
        }

        _visitedCount = 0;
        _isWhole = false;
        return new SparseIntervalRow(_store, start, count, isUnbounded);
    }

    // Rounds to nearest, and then moves each end out by 4u·(|product| + |sum|), which covers the product, the sum and the move itself.
    // Returns how many columns it did.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddVectors(Interval factor, SparseIntervalRow row)
    {
        _isWhole = true;
        Vector<double> a = new(factor.Lower), b = new(factor.Upper), share = new(2 * Rounding.Epsilon), least = new(Directed.Underflow);
        ReadOnlySpan<double> lower = row.Lower, upper = row.Upper;
        var k = 0;
        for (; k + Vector<double>.Count <= width; k += Vector<double>.Count)
        {
            Vector<double> c = new(lower[k..]), d = new(upper[k..]);
            var isZero = Vector.Equals<double>(c, default) & Vector.Equals<double>(d, default);
            var low = Vector.MinNative(Vector.MinNative(a * c, a * d), Vector.MinNative(b * c, b * d));
            var high = Vector.MaxNative(Vector.MaxNative(a * c, a * d), Vector.MaxNative(b * c, b * d));
            var lowSum = new Vector<double>(_lower, k) + low;
            var highSum = new Vector<double>(_upper, k) + high;
            (lowSum - Vector.AndNot(((Vector.Abs(low) + Vector.Abs(lowSum)) * share) + least, isZero)).CopyTo(_lower, k);
            (highSum + Vector.AndNot(((Vector.Abs(high) + Vector.Abs(highSum)) * share) + least, isZero)).CopyTo(_upper, k);
        }

        return k;
    }

    private int Reserve(int count)
    {
        _stored += count;
        if (_stored > MostEntries)
        {
            throw new EffortSpentException();
        }

        if (_store.Used + count > _store.Columns.Length)
        {
            _store = new RowStore(Math.Max(count, Math.Min(2 * _store.Columns.Length, LargestStore)));
        }

        _store.Used += count;
        return _store.Used - count;
    }

    // Whether this is the first visit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Visit(int column)
    {
        if (_visits[column]++ > 0)
        {
            return false;
        }

        _visited[_visitedCount++] = column;
        return true;
    }

    private Interval At(int column) => new(_lower[column], _upper[column]);

    private void Set(int column, Interval value)
    {
        _lower[column] = value.Lower;
        _upper[column] = value.Upper;
    }
}
