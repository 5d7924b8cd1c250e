using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>
/// Gaussian elimination row by row that drops small entries, as in Saad's ILUT. It needs no analysis, and gives up as soon as the rows
/// fill in. With a threshold below rounding it is the quickest exact method for narrow bands, cyclic ones too, and for nearly triangular
/// matrices. With a larger one it is a preconditioner.
/// </summary>
internal sealed class ThresholdLu(int order, CancellationToken cancellation) : IFactors
{
    /// <summary>Far below rounding. It ends the fill that decays along the border of a cyclic band, before that turns subnormal.</summary>
    public const double Exact = 1e-30;

    /// <summary>
    /// The multiply-adds that a row may take on average, and the entries that it may leave, beside some for each of its own.
    /// </summary>
    private const int WorkPerRow = 200, WorkPerEntry = 8, FillPerRow = 16, FillPerEntry = 2;

    /// <summary>The rows so far may use up the allowance of this share of all the rows in advance.</summary>
    private const double Advance = 0.05;

    private const double CostPerRow = 60, CostPerTerm = 8, SolveCostPerRow = 25, SolveCostPerEntry = 4;

    // L has the pivots and U a unit diagonal. Row i has its part of L from _starts[i], and its part of U from _upperStarts[i].
    // Entries in the columns of earlier blocks stay as they are, with L.
    private readonly int[] _starts = new int[order + 1], _upperStarts = new int[order];
    private readonly double[] _inversePivots = new double[order];
    private int[] _columns = [];
    private double[] _values = [];

    // The row in hand, dense, with its columns left of the diagonal in falling order, and the rest in none.
    private readonly double[] _row = new double[order];
    private readonly int[] _lastRowIn = new int[order], _pending = new int[order], _upper = new int[order];
    private int _pendingCount, _upperCount, _count;
    private long _work;
    private BlockOrder? _blocks;

    public double FactorCost => (CostPerRow * order) + (CostPerTerm * (_work + _count));

    public double SolveCost => (SolveCostPerRow * order) + (SolveCostPerEntry * _count);

    public bool HasNegativeDeterminant { get; private set; }

    /// <summary>False if the rows fill in.</summary>
    /// <param name="matrix">J.</param>
    /// <param name="shift">What is added to the diagonal of I − J.</param>
    /// <param name="blocks">The order of elimination, or null for the natural one.</param>
    /// <param name="threshold">An entry is dropped below this share of the largest that its row began with.</param>
    /// <param name="mostEntries">The most that the factors may hold.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor(CsrMatrix matrix, double shift, BlockOrder? blocks, double threshold, long mostEntries)
    {
        _blocks = blocks;
        _work = _count = 0;
        HasNegativeDeterminant = false;
        Array.Fill(_lastRowIn, -1);
        Reserve(2L * matrix.Count);
        var workPerRow = WorkPerRow + ((double)WorkPerEntry * matrix.Count / order);
        mostEntries = Math.Min(mostEntries, ((long)FillPerRow * order) + ((long)FillPerEntry * matrix.Count));
        var starts = blocks?.Starts ?? [0, order];
        for (var block = 0; block + 1 < starts.Length; block++)
        {
            for (var i = starts[block]; i < starts[block + 1]; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                var least = threshold * Load(matrix, shift, i, starts[block]);
                if (!TryEliminate(i, least, workPerRow * (i + (Advance * order))) || _count > mostEntries)
                {
                    return false;
                }

                StoreUpper(i, least);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> vector)
    {
        if (_blocks is not var (unknowns, _, starts))
        {
            SolveBlock(vector, 0, order);
            return;
        }

        for (var i = 0; i < order; i++)
        {
            _row[i] = vector[unknowns[i]];
        }

        for (var block = 0; block + 1 < starts.Length; block++)
        {
            SolveBlock(_row, starts[block], starts[block + 1]);
        }

        for (var i = 0; i < order; i++)
        {
            vector[unknowns[i]] = _row[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBlock(Span<double> x, int from, int to)
    {
        for (var i = from; i < to; i++)
        {
            x[i] = Reduced(x[i], x, _starts[i], _upperStarts[i]) * _inversePivots[i];
        }

        for (var i = to - 1; i >= from; i--)
        {
            x[i] = Reduced(x[i], x, _upperStarts[i], _starts[i + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Reduced(double value, ReadOnlySpan<double> x, int from, int to)
    {
        for (var k = from; k < to; k++)
        {
            value -= _values[k] * x[_columns[k]];
        }

        return value;
    }

    // Returns the largest magnitude in the row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Load(CsrMatrix matrix, double shift, int i, int blockStart)
    {
        var unknown = _blocks?.Unknowns[i] ?? i;
        _pendingCount = _upperCount = 0;
        _lastRowIn[i] = i;
        _row[i] = 1;
        var largest = 0.0;
        for (var k = matrix.RowStarts[unknown + 1] - 1; k >= matrix.RowStarts[unknown]; k--)
        {
            var column = _blocks?.Positions[matrix.ColumnIndices[k]] ?? matrix.ColumnIndices[k];
            if (column < blockStart)
            {
                Append(column, -matrix.Values[k]);
                continue;
            }

            Add(i, column, -matrix.Values[k]);
            largest = double.MaxNative(largest, Math.Abs(_row[column]));
        }

        _row[i] += shift;
        return double.MaxNative(largest, Math.Abs(_row[i]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryEliminate(int i, double least, double mostWork)
    {
        while (_pendingCount > 0 && _work <= mostWork)
        {
            var above = _pending[--_pendingCount];
            var multiplier = _row[above];
            if (!(Math.Abs(multiplier) <= least))
            {
                Append(above, multiplier);
                var end = _starts[above + 1];
                _work += 1 + end - _upperStarts[above];
                for (var k = _upperStarts[above]; k < end; k++)
                {
                    Add(i, _columns[k], -multiplier * _values[k]);
                }
            }
        }

        return _pendingCount == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreUpper(int i, double least)
    {
        var inverse = _inversePivots[i] = 1 / BlockedElimination.Usable(_row[i]);
        HasNegativeDeterminant ^= inverse < 0;
        _upperStarts[i] = _count;
        for (var k = 0; k < _upperCount; k++)
        {
            if (!(Math.Abs(_row[_upper[k]]) <= least))
            {
                Append(_upper[k], inverse * _row[_upper[k]]);
            }
        }

        _starts[i + 1] = _count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int i, int column, double value)
    {
        if (_lastRowIn[column] == i)
        {
            _row[column] += value;
            return;
        }

        _lastRowIn[column] = i;
        _row[column] = value;
        if (column > i)
        {
            _upper[_upperCount++] = column;
            return;
        }

        var place = _pendingCount++;
        for (; place > 0 && _pending[place - 1] < column; place--, _work++)
        {
            _pending[place] = _pending[place - 1];
        }

        _pending[place] = column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int column, double value)
    {
        if (_count == _columns.Length)
        {
            Reserve(order + (3L * _count / 2));
        }

        _columns[_count] = column;
        _values[_count++] = value;
    }

    private void Reserve(long entries)
    {
        if (entries > _columns.Length)
        {
            // The spare room saves growing again for a slightly fuller matrix.
            Array.Resize(ref _columns, (int)(entries + order));
            Array.Resize(ref _values, _columns.Length);
        }
    }
}
