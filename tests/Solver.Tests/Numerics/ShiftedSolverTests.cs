using CsCheck;
using LpService.Solver.Numerics.Linear;
using LpService.Solver.Numerics.Linear.Factors;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Tests;

/// <summary>Each kind of matrix gets the method that suits it, and every solution is checked by a product of the test's own.</summary>
public class ShiftedSolverTests
{
    [Theory]
    [InlineData("ring", 5000, typeof(ThresholdLu))]
    [InlineData("shuffled chain", 5000, typeof(ThresholdLu))]
    [InlineData("square", 3600, typeof(MultifrontalLu))]
    [InlineData("square", 32400, typeof(MultifrontalLu))]
    [InlineData("ring with a hub", 30000, typeof(MultifrontalLu))]
    [InlineData("ring", 30, typeof(DenseLu))]
    [InlineData("random", 30000, null)]
    public void The_method_follows_the_structure(string kind, int order, Type? factors)
    {
        var matrix = Walk(kind, order);
        var solver = new ShiftedSolver(new Stored(matrix), order, CancellationToken.None);

        Solves(solver, matrix, stride: 1e7);

        Assert.Equal(factors, solver.LastFactors?.GetType());
    }

    [Fact]
    public void A_matrix_that_products_solve_quickly_is_never_assembled()
    {
        var stored = new Stored(Walk("random", 5000));

        Solves(new ShiftedSolver(stored, 5000, CancellationToken.None), stored.Matrix, stride: 1);

        Assert.Equal(0, stored.Assemblies);
    }

    [Fact]
    public void It_follows_a_matrix_whose_pattern_changes()
    {
        var stored = new Stored(Walk("square", 3600));
        var solver = new ShiftedSolver(stored, 3600, CancellationToken.None);
        foreach (var kind in new[] { "square", "square", "ring", "random", "square" })
        {
            stored.Matrix = Walk(kind, 3600);
            solver.Refresh();
            Solves(solver, stored.Matrix, stride: 1e6);
            Solves(solver, stored.Matrix, stride: 2e6);
        }
    }

    [Fact]
    public void Zeros_on_the_diagonal_are_no_obstacle()
    {
        // I − J only shifts the coordinates round.
        var matrix = Of(600, i => [(i, 1), ((i + 1) % 600, -1)]);

        Solves(new ShiftedSolver(new Stored(matrix), 600, CancellationToken.None), matrix, double.PositiveInfinity);
    }

    [Fact]
    public void Every_factorisation_inverts_a_random_pattern() => Gen.Int[0, 1 << 20].Array[1201].ForCases(40, draws =>
    {
        var order = 1 + (draws[^1] % 300);
        var matrix = Of(order, i => draws.Skip(4 * i).Take(draws[i] % 5).Select(draw => (draw % order, ((draw % 41) - 20) / 100.0)));
        var graph = new AdjacencyGraph(matrix);
        var dense = new DenseLu(order, default);
        dense.Factor(matrix, 0.1);
        List<IFactors> all = [dense];
        foreach (var unknowns in new[] { graph.MinimumDegreeOrder(), new NestedDissection(graph, default).Finish() })
        {
            var fronts = new MultifrontalLu(order, default);
            fronts.Factor(FrontPlan.TryCreate(graph, unknowns, 1 << 20, default)!, matrix, 0.1);
            all.Add(fronts);
        }

        var rows = new ThresholdLu(order, default);
        all.AddRange(rows.TryFactor(matrix, 0.1, BlockOrder.Of(matrix, default), ThresholdLu.Exact, 1 << 20) ? [rows] : []);

        Assert.All(all, factors =>
        {
            var solution = Right(order);
            factors.Solve(solution);
            Assert.InRange(Error(matrix, 10, solution), 0, 1e-13);
            Assert.False(factors.HasNegativeDeterminant);
        });
    });

    [Fact]
    public void Growth_is_seen_before_the_system_is_solved()
    {
        var matrix = Of(500, i => [(i, i == 7 ? 1.3 : i / 1000.0)]);
        var solver = new ShiftedSolver(new Stored(matrix), 500, CancellationToken.None);

        solver.Solve(100, Right(500), new double[500], 1e-12, mostGrowth: 0.005);

        Assert.Equal(0.3, solver.Growth, 1e-3);
    }

    [Fact]
    public void A_plan_that_would_not_fit_is_refused_and_a_factorisation_can_be_cancelled()
    {
        var matrix = Walk("square", 3600);
        var graph = new AdjacencyGraph(matrix);
        var plan = FrontPlan.TryCreate(graph, graph.MinimumDegreeOrder(), 1 << 20, default)!;

        Assert.Null(FrontPlan.TryCreate(graph, plan.Unknowns, plan.Entries - 1, default));
        Assert.Throws<OperationCanceledException>(() => new MultifrontalLu(3600, new(canceled: true)).Factor(plan, matrix, 0));
    }

    private static void Solves(ShiftedSolver solver, CsrMatrix matrix, double stride)
    {
        var solution = new double[matrix.Rows];

        Assert.InRange(solver.Solve(stride, Right(matrix.Rows), solution, 1e-6), 0, 1e-6);
        Assert.InRange(Error(matrix, stride, solution), 0, 2e-6);
    }

    private static double[] Right(int order) => [.. Enumerable.Range(0, order).Select(i => 1 + Math.Sin(i))];

    private static double Error(CsrMatrix matrix, double stride, double[] x)
    {
        var right = Right(x.Length);
        var squares = right.Select((b, i) => b - (x[i] / stride) - x[i]
            + Enumerable.Range(matrix.RowStarts[i], matrix.RowStarts[i + 1] - matrix.RowStarts[i])
                .Sum(k => matrix.Values[k] * x[matrix.ColumnIndices[k]])).Sum(residual => residual * residual);
        return Math.Sqrt(squares / right.Sum(b => b * b));
    }

    // The chances of a random walk.
    private static CsrMatrix Walk(string kind, int order)
    {
        var random = new Random(order);
        var side = (int)Math.Sqrt(order);
        int[] names = [.. Enumerable.Range(0, order)];
        random.Shuffle(names);
        var places = Enumerable.Range(0, order).OrderBy(i => names[i]).ToArray();
        return Of(order, i => kind switch
        {
            "ring" => [((i + 2) % order, 0.3), ((i + order - 1) % order, 0.7)],
            "ring with a hub" => [((i + 1) % order, 0.5), ((i + order - 1) % order, 0.49999), (0, 0.00001)],
            "shuffled chain" => Enumerable.Range(0, 3).Select(_ => (names[Math.Max(0, places[i] - random.Next(1, 30))], 1 / 3.0)),
            "square" => new[] { i - side, i + side, i % side > 0 ? i - 1 : -1, (i + 1) % side > 0 ? i + 1 : -1 }
                .Where(j => j >= 0 && j < order).Select(j => (j, 0.25)),
            _ => Enumerable.Range(0, 4).Select(_ => (random.Next(order), 0.25)),
        });
    }

    private static CsrMatrix Of(int order, Func<int, IEnumerable<(int Column, double Value)>> row)
    {
        var entries = Enumerable.Range(0, order).SelectMany(i => row(i).Select(entry => (Row: i, entry.Column, entry.Value))).ToList();
        return CsrMatrix.FromTriplets(
            order, order, [.. entries.Select(e => e.Row)], [.. entries.Select(e => e.Column)], [.. entries.Select(e => e.Value)]);
    }

    private sealed class Stored(CsrMatrix matrix) : ISquareMatrix
    {
        public CsrMatrix Matrix { get; set; } = matrix;

        public int Assemblies { get; private set; }

        public double ProductCost => 4.0 * Matrix.Count;

        public void Multiply(ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken) =>
            Matrix.Multiply(direction, product);

        public CsrMatrix? TryAssemble(long mostEntries, double mostCost, CancellationToken cancellationToken)
        {
            Assemblies++;
            return Matrix;
        }
    }
}
