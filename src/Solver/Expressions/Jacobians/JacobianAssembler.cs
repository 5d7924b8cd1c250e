using System.Diagnostics;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Sparse;
using LpService.Solver.Problems.Derivatives;

namespace LpService.Solver.Expressions.Jacobians;

/// <summary>
/// The interpreter that assembles a Jacobian. It runs the linear part of a derivative with a sparse row in place of each number,
/// starting from the identity in place of the direction. It serves one thread, and its arrays serve again at the next point.
/// </summary>
internal sealed class JacobianAssembler
{
    // A term of a sparse sum costs about as much as this many multiply-adds of a dense product.
    private const double CostPerTerm = 10;

    // The Jacobians of inner nodes may together hold this many times the budget's entries, or at least a million.
    private const int InnerAllowance = 4, LeastInnerEntries = 1 << 20;

    // A node of many rows is first tried on a few, and given up if the median one foretells twice the budget.
    private const int FewestRowsToProbe = 64, Probes = 5, ProbeMargin = 2;

    private readonly Node _result;
    private readonly int _dimension;
    private readonly Func<Node, double[]?> _slopes;
    private readonly Schedule _schedule;
    private readonly StoredRows[] _stores;
    private readonly RowSum _sum;
    private readonly List<(Rows Source, List<Rows> Parts)> _steps = [];

    /// <summary><paramref name="slopes"/> gives the arrays that the derivative reads, or null for a view that has none.</summary>
    public JacobianAssembler(Node derivative, int dimension, Func<Node, double[]?> slopes)
    {
        _result = derivative.Viewed(Layout.Run(0, derivative.Length));
        _dimension = dimension;
        _slopes = slopes;
        _schedule = new Schedule([_result], node => node.Stage != Stage.Direction && node != _result, new RowFusion());
        _stores = [.. _schedule.BufferLengths.Select(rows => new StoredRows(rows))];
        _sum = new RowSum(dimension);
    }

    public CsrMatrix? TryAssemble(AssemblyBudget budget, CancellationToken cancellationToken)
    {
        var innerEntries = Math.Max(InnerAllowance * Math.Min(budget.Entries, int.MaxValue), LeastInnerEntries);
        if (DenseWork.AtLeast(_result, _dimension, _slopes) * CostPerTerm > budget.Cost
            || _schedule.BufferLengths.Any(rows => rows > Math.Max(innerEntries, _result.Length)))
        {
            return null;
        }

        _sum.Begin((long)Math.Min(budget.Cost / CostPerTerm, long.MaxValue / 2), cancellationToken);
        Array.ForEach(_stores, store => store.Count = 0);
        long held = 0;
        for (var i = 0; i < _schedule.Steps.Count; i++)
        {
            var node = _schedule.Steps[i];
            var store = StoreOf(node);
            held -= store.Count;
            var room = node == _result ? budget.Entries : innerEntries - held;
            if (!TryFill(Prepare(i, cancellationToken), store, node.Length, Math.Min(room, Array.MaxLength - _dimension)))
            {
                return null;
            }

            held += store.Count;
        }

        var jacobian = StoreOf(_result);
        CsrMatrix.SortRows(_result.Length, jacobian.Starts, jacobian.Columns, jacobian.Values);
        return new CsrMatrix(_result.Length, _dimension, jacobian.Starts, jacobian.Columns, jacobian.Values);
    }

    private StoredRows StoreOf(Node node) => _stores[_schedule.BufferOf(node)!.Value];

    private Rows Prepare(int step, CancellationToken cancellationToken)
    {
        if (step == _steps.Count)
        {
            List<Rows> parts = [];
            _steps.Add((Build(_schedule.Steps[step], parts), parts));
        }

        foreach (var part in _steps[step].Parts)
        {
            part.Refresh(cancellationToken);
        }

        return _steps[step].Source;
    }

    private bool TryFill(Rows source, StoredRows store, int rows, long room)
    {
        if (rows >= FewestRowsToProbe && !Probe(source, store, rows, room))
        {
            return false;
        }

        var starts = store.Starts;
        store.Count = 0;
        for (var row = 0; row < rows; row++)
        {
            _sum.Append(source, row, store);
            starts[row + 1] = store.Count;
            if (store.Count > room || _sum.WorkLeft < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Says whether the rows may fit, and if so makes room for them.</summary>
    private bool Probe(Rows source, StoredRows store, int rows, long room)
    {
        Span<long> entries = stackalloc long[Probes], work = stackalloc long[Probes];
        for (var i = 0; i < Probes; i++)
        {
            var before = _sum.WorkLeft;
            store.Count = 0;
            _sum.Append(source, (int)(((2L * i) + 1) * rows / (2 * Probes)), store);
            entries[i] = store.Count;
            work[i] = before - _sum.WorkLeft;
        }

        entries.Sort();
        work.Sort();
        var foretold = entries[Probes / 2] * rows;
        if (foretold / ProbeMargin > room || work[Probes / 2] * rows / ProbeMargin > _sum.WorkLeft)
        {
            return false;
        }

        store.Reserve(Math.Min(foretold, room));
        return true;
    }

    private Rows Build(Node node, List<Rows> parts)
    {
        var inputs = node.Inputs;
        Rows rows = node.Operation switch
        {
            Entrywise add when add == Functions.Add => new AddedRows(Each(0), Each(1), 1),
            Entrywise subtract when subtract == Functions.Subtract => new AddedRows(Each(0), Each(1), -1),
            Entrywise negate when negate == Functions.Negate => new ScaledRows(new Coefficients(-1, _ => [-1]), Of(0)),
            Entrywise scale when scale == Functions.Scale => new ScaledRows(Steady(0), Each(1)),
            Choose => new ChosenRows(Steady(0), Each(1), Each(2)),
            View when node == _result => Of(0),
            View view => new ViewedRows(view.Layout, Of(0)),
            Gather => new GatheredRows(Steady(1), Of(0), inputs[0].Length),
            Place place => new PlacedRows(place, [.. inputs.Select((_, i) => Each(i))], node.Length),
            ScatterInto scatter => new ScatteredRows(Of(0), Steady(1), Of(2), scatter.Adds, node.Length),
            Reduce { Kind: Reduction.Sum } sum => new SummedRows(sum.Axis, Of(0), isCumulative: false),
            Scan { Kind: ScanKind.CumulativeSum } sums => new SummedRows(sums.Axis, Of(0), isCumulative: true),
            MatrixProduct product when inputs[0].Stage == Stage.Direction => new ProductRows(product, Steady(1), Of(0), false),
            MatrixProduct product => new ProductRows(product, Steady(0), Of(1), true),
            SparseProduct product => new SparseProductRows(product.Matrix, Of(0), product.Columns),
            Solve solve => new SolvedRows(solve, inputs[0], Steady(0), Of(1)),
            _ => throw new UnreachableException($"{node.Operation} is not linear."),
        };
        parts.Add(rows);
        return rows;

        Coefficients Steady(int input) => new(inputs[input], _slopes);

        // An input of one entry serves for every entry.
        Rows Each(int input) => inputs[input].Length == 1 ? new ViewedRows(Layout.Number, Of(input)) : Of(input);

        Rows Of(int input) => inputs[input] switch
        {
            { Stage: not Stage.Direction } => new ZeroRows(),
            { Operation: Input } => new IdentityRows(),
            var fused when _schedule.IsFused(fused) => Build(fused, parts),
            var stored => StoreOf(stored),
        };
    }
}
