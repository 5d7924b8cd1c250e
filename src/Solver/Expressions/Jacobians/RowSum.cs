namespace LpService.Solver.Expressions.Jacobians;

/// <summary>The Jacobian of one node, which has a sparse row for each of its entries.</summary>
internal abstract class Rows
{
    /// <summary>Adds a multiple of one row to the row that is being summed.</summary>
    public abstract void AddTo(RowSum sum, int row, double weight);

    /// <summary>Prepares for a new point.</summary>
    public virtual void Refresh(CancellationToken cancellationToken)
    {
    }
}

/// <summary>Rows that have been written out, in arrays that grow as needed and serve again. Their columns are in no order.</summary>
internal sealed class StoredRows(int rows) : Rows
{
    private int[]? _starts;

    public int[] Starts => _starts ??= new int[rows + 1];

    public int[] Columns { get; private set; } = [];

    public double[] Values { get; private set; } = [];

    public int Count { get; set; }

    public void Reserve(long capacity)
    {
        if (capacity > Columns.Length)
        {
            var columns = GC.AllocateUninitializedArray<int>((int)Math.Min(capacity, Array.MaxLength));
            var values = GC.AllocateUninitializedArray<double>(columns.Length);
            Array.Copy(Columns, columns, Count);
            Array.Copy(Values, values, Count);
            Columns = columns;
            Values = values;
        }
    }

    public override void AddTo(RowSum sum, int row, double weight)
    {
        var (first, end) = (_starts![row], _starts[row + 1]);
        if (sum.Spend(end - first))
        {
            for (var k = first; k < end; k++)
            {
                sum.Add(Columns[k], weight * Values[k]);
            }
        }
    }
}

/// <summary>Sums sparse rows into a store, one row after another (Gustavson's method), and keeps count of the work.</summary>
internal sealed class RowSum(int dimension)
{
    private const int WorkBetweenChecks = 1 << 16;
    private const int LeastCapacity = 16;

    // Where each column was last stored. It is never cleared: a place counts only if it is in this row and holds that column.
    private readonly int[] _places = new int[dimension];
    private StoredRows _target = new(0);
    private CancellationToken _cancellationToken;
    private int _rowStart;
    private long _nextCheck;

    /// <summary>How many more terms may be summed. Once it is negative, the sums are incomplete.</summary>
    public long WorkLeft { get; private set; }

    public void Begin(long work, CancellationToken cancellationToken)
    {
        WorkLeft = _nextCheck = work;
        _cancellationToken = cancellationToken;
    }

    /// <summary>Appends one row of the source to the target.</summary>
    public void Append(Rows source, int row, StoredRows target)
    {
        if (_target != target)
        {
            _target = target;
        }

        _rowStart = target.Count;
        source.AddTo(this, row, 1);
        Spend(1 + target.Count - _rowStart);
    }

    /// <summary>Counts some terms, and says whether they are within the budget.</summary>
    public bool Spend(int terms)
    {
        if ((WorkLeft -= terms) < _nextCheck)
        {
            _cancellationToken.ThrowIfCancellationRequested();
            _nextCheck = WorkLeft - WorkBetweenChecks;
        }

        return WorkLeft >= 0;
    }

    public void Add(int column, double value)
    {
        var target = _target;
        var place = _places[column];
        if (place >= _rowStart && place < target.Count && target.Columns[place] == column)
        {
            target.Values[place] += value;
            return;
        }

        if (target.Count == target.Columns.Length)
        {
            target.Reserve(Math.Max(LeastCapacity, 2L * target.Count));
        }

        place = _places[column] = target.Count++;
        target.Columns[place] = column;
        target.Values[place] = value;
    }
}
