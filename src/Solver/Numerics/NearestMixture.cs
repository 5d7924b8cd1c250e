using System.Numerics.Tensors;

namespace LpService.Solver.Numerics;

/// <summary>
/// The point nearest the origin in the convex hull of some vectors plus the cone of others, as vectors keep arriving. It is
/// Lawson and Hanson's nonnegative least squares with one more row, for Σ weight = 1, so the support is at most size + 1.
/// </summary>
/// <typeparam name="T">What a vector stands for.</typeparam>
internal sealed class NearestMixture<T>(int size)
{
    private const int MostEntries = 1 << 20;

    private readonly int _capacity = Math.Max(8 * (size + 1), MostEntries / (size + 16));
    private readonly List<Column> _pool = [], _active = [];
    private readonly UpdatedQr _factors = new(size + 1);
    private readonly double[] _residual = new double[size + 1], _trial = new double[size + 1];
    private double _unit;

    /// <param name="vector">The vector.</param>
    /// <param name="isWeighed">Whether its weight is one of those that sum to 1.</param>
    /// <param name="member">What it stands for.</param>
    public void Add(ReadOnlySpan<double> vector, bool isWeighed, T member)
    {
        // The first weighed vector sets the size of the extra row, so that it neither swamps the others nor is lost.
        _unit = _unit > 0 || !isWeighed ? _unit : Vectors.Length(vector) is var first and > 0 ? first : 1;
        double[] entries = [.. vector, isWeighed ? _unit : 0];
        var length = Vectors.Length(entries);
        if (length is > 0 and < double.PositiveInfinity)
        {
            TensorPrimitives.Divide(entries, length, entries);
            ForgetOldestIfFull();
            _pool.Add(new(entries, length, isWeighed, member));
        }
    }

    /// <summary>The members with positive weight. Empty until a weighed vector has arrived.</summary>
    public IReadOnlyList<(T Member, double Weight)> Solve()
    {
        for (var round = 0; round < 20 * (size + 2) && MostPromising() is { } column && TryEnter(column); round++)
        {
        }

        var total = _active.Where(column => column.IsWeighed).Sum(column => column.Weight / column.Length);
        return total > 0 ? [.. _active.Select(column => (column.Member, column.Weight / column.Length / total))] : [];
    }

    // The very first vector stays: a caller may rely on it for as long as the search lasts.
    private void ForgetOldestIfFull()
    {
        if (_pool.Count >= _capacity)
        {
            var stale = _pool.Skip(1).Where(column => column.Weight == 0).Take(_capacity / 4).ToHashSet();
            _pool.RemoveAll(stale.Contains);
        }
    }

    private Column? MostPromising()
    {
        _factors.Residual(_residual);
        var (best, gain) = (default(Column), 4 * Rounding.Epsilon * Vectors.Length(_residual));
        foreach (var column in _pool)
        {
            if (column.Weight == 0 && TensorPrimitives.Dot<double>(column.Entries, _residual) is var product && product > gain)
            {
                (best, gain) = (column, product);
            }
        }

        return best;
    }

    private bool TryEnter(Column column)
    {
        _factors.Append(column.Entries);
        _factors.Solve(_trial);
        if (_trial[_active.Count] is not (> 0 and < double.PositiveInfinity))
        {
            _factors.Remove(_active.Count);
            return false;
        }

        _active.Add(column);
        while (!TryReachTrial())
        {
            _factors.Solve(_trial);
        }

        return true;
    }

    // Moves towards the least-squares weights. If one reaches zero on the way, its column leaves.
    private bool TryReachTrial()
    {
        var (share, leaving) = (1.0, -1);
        for (var k = 0; k < _active.Count; k++)
        {
            if (!(_trial[k] > 0) && _active[k].Weight / (_active[k].Weight - _trial[k]) is var reach && !(reach > share))
            {
                (share, leaving) = (reach >= 0 ? reach : 0, k);
            }
        }

        for (var k = 0; k < _active.Count; k++)
        {
            _active[k].Weight = k == leaving ? 0 : Math.Max(double.Epsilon, double.Lerp(_active[k].Weight, _trial[k], share));
        }

        if (leaving >= 0)
        {
            _active.RemoveAt(leaving);
            _factors.Remove(leaving);
        }

        return leaving < 0;
    }

    private sealed class Column(double[] entries, double length, bool isWeighed, T member)
    {
        public double[] Entries => entries;

        public double Length => length;

        public bool IsWeighed => isWeighed;

        public T Member => member;

        /// <summary>Zero unless the column is active.</summary>
        public double Weight { get; set; }
    }
}
