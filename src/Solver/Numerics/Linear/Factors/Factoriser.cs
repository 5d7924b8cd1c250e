using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>
/// Factors a sequence of matrices shift·I + I − J by whichever method is predicted to cost least, or declines. It keeps what it has learnt
/// of their structure: which method served, the ordering, and while the pattern stays the same, the whole plan.
/// </summary>
internal sealed class Factoriser(int order, CancellationToken cancellation)
{
    /// <summary>
    /// The numbers that factors may hold for each unknown, but always as many as dense ones may, and never more than 880 MB.
    /// </summary>
    private const long EntriesPerUnknown = 200, EntriesAtLeast = 20_000_000, EntriesAtMost = 110_000_000;

    /// <summary>
    /// Minimum degree suits irregular graphs better than dissection, and up to this size it ends within a fifth of a second.
    /// </summary>
    private const int LargestMinimumDegreeGraph = 100_000;

    /// <summary>Ordering, planning and moving numbers cost about this for each entry of the graph.</summary>
    private const double CostPerEdge = 600;

    /// <summary>On a grid, all the fronts together cost as much as this many dense matrices of the size of the first cut.</summary>
    private const double FrontsPerFirstCut = 20;

    /// <summary>An ordering is kept for a new pattern unless it then costs this many times what it did.</summary>
    private const double WorstKeptOrdering = 2;

    /// <summary>The threshold of incomplete factors.</summary>
    private const double Incomplete = 0.01;

    private DenseLu? _dense;
    private ThresholdLu? _rows;
    private MultifrontalLu? _fronts;
    private FrontPlan? _plan;
    private int[] _plannedStarts = [], _plannedColumns = [];
    private double _costWhenOrdered;
    private bool _fillsInNaturalOrder, _fillsInBlocks;

    // What a multifrontal factorisation was last foretold to cost, if it was declined.
    private double _declinedCost;

    /// <summary>The least cost at which it is worth asking again, after it has declined. Infinite if no factors fit in memory.</summary>
    public double ForetoldCost => Math.Min(_declinedCost, DenseLu.Cost(order));

    private long MostEntries => Math.Clamp(EntriesPerUnknown * order, EntriesAtLeast, EntriesAtMost);

    /// <summary>Exact factors, valid until the next call, or null if they would cost more than this.</summary>
    public IFactors? TryFactor(CsrMatrix matrix, double shift, double mostCost)
    {
        // For a small or a full matrix, dense factors cost less than a look at its structure.
        const double CostOfLookPerEntry = 100;
        var denseCost = DenseLu.Cost(order);
        var sparse = denseCost > CostOfLookPerEntry * (matrix.Count + order)
            ? TryByRows(matrix, shift) ?? TryByFronts(matrix, shift, Math.Min(mostCost, denseCost))
            : Decline(double.PositiveInfinity);
        return sparse ?? (denseCost <= mostCost ? WithPivoting(matrix, shift) : null);
    }

    /// <summary>Dense factors, which no zero on the diagonal can spoil. Null if the matrix is too large.</summary>
    public IFactors? WithPivoting(CsrMatrix matrix, double shift)
    {
        if (order <= DenseLu.LargestOrder)
        {
            (_dense ??= new DenseLu(order, cancellation)).Factor(matrix, shift);
        }

        return _dense;
    }

    /// <summary>Incomplete factors, or null if even they fill in.</summary>
    public IFactors? TryIncomplete(CsrMatrix matrix, double shift) => TryThreshold(matrix, shift, null, Incomplete);

    private ThresholdLu? TryThreshold(CsrMatrix matrix, double shift, BlockOrder? blocks, double threshold)
    {
        // Each entry also has its column, and the arrays grow by copying.
        const int ShareOfEntries = 4;
        _rows ??= new ThresholdLu(order, cancellation);
        return _rows.TryFactor(matrix, shift, blocks, threshold, MostEntries / ShareOfEntries) ? _rows : null;
    }

    private IFactors? TryByRows(CsrMatrix matrix, double shift)
    {
        if (_fillsInBlocks)
        {
            return null;
        }

        _fillsInNaturalOrder = _fillsInNaturalOrder || TryThreshold(matrix, shift, null, ThresholdLu.Exact) is null;
        if (_fillsInNaturalOrder)
        {
            var blocks = BlockOrder.Of(matrix, cancellation);
            _fillsInBlocks = blocks.Starts.Length == 2 || TryThreshold(matrix, shift, blocks, ThresholdLu.Exact) is null;
        }

        return _rows = _fillsInBlocks ? null : _rows;
    }

    private IFactors? TryByFronts(CsrMatrix matrix, double shift, double mostCost)
    {
        if (_declinedCost > mostCost || (!IsPlanned(matrix) && !TryPlan(matrix, mostCost)))
        {
            return null;
        }

        if (_plan!.Cost > mostCost)
        {
            return Decline(_plan.Cost);
        }

        (_fronts ??= new MultifrontalLu(order, cancellation)).Factor(_plan, matrix, shift);
        return _fronts;
    }

    private bool IsPlanned(CsrMatrix matrix) => _plan is not null
        && matrix.RowStarts.AsSpan(0, order + 1).SequenceEqual(_plannedStarts)
        && matrix.ColumnIndices.AsSpan(0, matrix.Count).SequenceEqual(_plannedColumns);

    private bool TryPlan(CsrMatrix matrix, double mostCost)
    {
        var graph = new AdjacencyGraph(matrix);
        _plan = _plan is null ? null : FrontPlan.TryCreate(graph, _plan.Unknowns, MostEntries, cancellation);
        if (!(_plan?.Cost <= WorstKeptOrdering * _costWhenOrdered))
        {
            _plan = Order(graph, mostCost) is { } unknowns ? FrontPlan.TryCreate(graph, unknowns, MostEntries, cancellation) : null;
            _costWhenOrdered = _plan?.Cost ?? 0;
        }

        if (_plan is null)
        {
            // It was either foretold to cost too much, or found not to fit.
            Decline(_declinedCost > mostCost ? _declinedCost : double.PositiveInfinity);
            return false;
        }

        _plannedStarts = matrix.RowStarts[..(order + 1)];
        _plannedColumns = matrix.ColumnIndices[..matrix.Count];
        return true;
    }

    private int[]? Order(AdjacencyGraph graph, double mostCost)
    {
        var isSmall = graph.Count + graph.Nodes <= LargestMinimumDegreeGraph;
        var dissection = isSmall ? null : new NestedDissection(graph, cancellation);
        var cut = dissection?.FirstCut ?? 0;
        _declinedCost = (double)cut * cut > MostEntries
            ? double.PositiveInfinity
            : (CostPerEdge * graph.Count) + (FrontsPerFirstCut * BlockedElimination.Cost(cut, cut));
        return _declinedCost > mostCost ? null : dissection?.Finish() ?? graph.MinimumDegreeOrder();
    }

    private IFactors? Decline(double cost)
    {
        _declinedCost = cost;
        return null;
    }
}
