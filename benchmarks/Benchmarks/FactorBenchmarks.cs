using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using LpService.Solver.Numerics.Linear.Factors;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Benchmarks;

/// <summary>The sparse factorisations beside CSparse's LU, on 90,000 unknowns. Each side is given its ordering.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class FactorBenchmarks
{
    private const int Side = 300, Order = Side * Side;

    // Small enough for CSparse to keep its pivots on the diagonal too.
    private const double Shift = 1e-5, PivotTolerance = 1e-3;

    private readonly CsrMatrix _grid = Walk(i => [i - Side, i + Side, i % Side > 0 ? i - 1 : -1, (i + 1) % Side > 0 ? i + 1 : -1]);
    private readonly CsrMatrix _ring = Walk(i => [(i + 1) % Order, (i + 3) % Order, (i + Order - 1) % Order, (i + Order - 2) % Order]);
    private readonly CompressedColumnStorage<double> _gridColumns, _ringColumns;
    private readonly int[] _gridOrder, _ringOrder;
    private readonly MultifrontalLu _fronts = new(Order, default);
    private readonly ThresholdLu _rows = new(Order, default);
    private readonly FrontPlan _plan;

    public FactorBenchmarks()
    {
        var graph = new AdjacencyGraph(_grid);
        _plan = FrontPlan.TryCreate(graph, new NestedDissection(graph, default).Finish(), long.MaxValue, default)!;
        _gridOrder = graph.MinimumDegreeOrder();
        _ringOrder = new AdjacencyGraph(_ring).MinimumDegreeOrder();
        _gridColumns = Shifted(_grid);
        _ringColumns = Shifted(_ring);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Grid")]
    public SparseLU CSparseGrid() => SparseLU.Create(_gridColumns, _gridOrder, PivotTolerance);

    [Benchmark, BenchmarkCategory("Grid")]
    public void Multifrontal() => _fronts.Factor(_plan, _grid, Shift);

    [Benchmark(Baseline = true), BenchmarkCategory("Cyclic band")]
    public SparseLU CSparseRing() => SparseLU.Create(_ringColumns, _ringOrder, PivotTolerance);

    [Benchmark, BenchmarkCategory("Cyclic band")]
    public bool RowByRow() => _rows.TryFactor(_ring, Shift, null, ThresholdLu.Exact, long.MaxValue);

    private static CsrMatrix Walk(Func<int, int[]> neighbours)
    {
        var moves = Enumerable.Range(0, Order).SelectMany(i => neighbours(i).Where(j => j is >= 0 and < Order).Select(j => (i, j)))
            .ToList();
        return CsrMatrix.FromTriplets(
            Order, Order, [.. moves.Select(move => move.i)], [.. moves.Select(move => move.j)], [.. moves.Select(_ => 0.25)]);
    }

    private static CompressedColumnStorage<double> Shifted(CsrMatrix matrix)
    {
        var columns = matrix.Transposed;
        var walk = new SparseMatrix(Order, Order, columns.Values, columns.ColumnIndices, columns.RowStarts);
        var shifted = new SparseMatrix(Order, Order, matrix.Count + Order);
        walk.Add(-1, 1 + Shift, SparseMatrix.CreateIdentity(Order), shifted);
        return shifted;
    }
}
