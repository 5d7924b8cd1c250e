using CsCheck;

namespace LpService.Solver.Tests;

public class KnownAnswerTests
{
    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.CuttingPlane)]
    [InlineData(SolverMethod.Ellipsoid)]
    public void The_papers_example_has_the_papers_answer(SolverMethod method)
    {
        var result = FixedPoint.Solve(KnownMaps.Paper, new() { Method = method, Tolerance = 1e-12 });

        Claims.IsSolved(KnownMaps.Paper, result, 1e-12);
        Claims.IsUnaccused(result);
        Claims.IsNear(KnownMaps.PaperAnswer, result.Point, 1e-8);
        Assert.InRange(result.DistanceBound!.Value, result.Residual!.Value / 2, 2e-11);
    }

    [Theory]
    [InlineData("orbit", 8, 4, 60)]
    [InlineData("orbit", 40, 4, 60)]
    [InlineData("orbit", 4, 6, 60)]
    [InlineData("orbit", 3, 32, 200)]
    [InlineData("drift", 5, 2, 60)]
    [InlineData("drift", 60, 2, 60)]
    [InlineData("drift", 4, 16, 200)]
    [InlineData("cycle", 8, 4, 60)]
    [InlineData("swirl", 2, 4, 450)]
    public void The_analytic_centre_needs_a_few_evaluations_for_each_coordinate(string kind, int dimension, int p, int perCoordinate)
    {
        var (problem, recorder) = (KnownMaps.Named(kind, dimension, p), new Recorder());

        var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane, Tolerance = 1e-12, Observer = recorder });

        Claims.IsSolved(problem, result, 1e-12);
        Claims.IsNear(KnownMaps.Target(dimension), result.Point, kind == "swirl" ? 1e-7 : 1e-9);
        Assert.InRange(result.Evaluations, 1, perCoordinate * dimension);
        Assert.All(recorder.Steps, step => Assert.Equal(PointSource.CuttingPlane, step.Source));
        Assert.InRange(result.Distribution!.Support.Count, 1, (dimension * (p - 1)) + 1);
    }

    [Theory]
    [InlineData("orbit", 2, 8)]
    [InlineData("drift", 1, 2)]
    [InlineData("drift", 4, 2)]
    [InlineData("cycle", 3, 4)]
    [InlineData("swirl", 2, 4)]
    public void The_ellipsoid_reaches_twelve_digits_in_its_moving_frame(string kind, int dimension, int p)
    {
        var (problem, recorder) = (KnownMaps.Named(kind, dimension, p), new Recorder());

        var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.Ellipsoid, Tolerance = 1e-12, Observer = recorder });

        Claims.IsSolved(problem, result, 1e-12);
        Claims.IsNear(KnownMaps.Target(dimension), result.Point, kind == "swirl" ? 1e-7 : 1e-9);
        Assert.All(recorder.Steps, step => Assert.Equal(PointSource.Ellipsoid, step.Source));
    }

    [Theory]
    [InlineData("line", 5, 4, 1000)]
    [InlineData("line", 12, 2, 1000)]
    [InlineData("corner", 6, 8, 300)]
    [InlineData("face", 4, 8, 300)]
    public void Needles_and_boundaries_do_not_slow_the_cuts(string kind, int dimension, int p, int most)
    {
        var problem = KnownMaps.Named(kind, dimension, p);

        var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane, Tolerance = 1e-12 });

        Claims.IsSolved(problem, result, 1e-12);
        Claims.IsUnaccused(result);
        Assert.InRange(result.Evaluations, 1, most);
    }

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.CuttingPlane)]
    [InlineData(SolverMethod.Ellipsoid)]
    public void A_random_nonexpansive_map_is_solved_inside_its_box_and_never_accused(SolverMethod method) =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[1, 3], Gen.Int).ForCases(60, sample =>
        {
            var (dimension, half, seed) = sample;
            var random = new Random(seed);
            var (low, high) = (random.NextDouble() * -5, 0.1 + (random.NextDouble() * 5));
            var problem = new Problem(
                RandomNonexpansive(random, dimension, low, high), Domain.Box(dimension, low, high))
            { Norm = new() { P = 2 * half } };

            var result = FixedPoint.Solve(problem, new() { Method = method });

            Claims.IsSolved(problem, result, 1e-10);
            Claims.IsUnaccused(result);
        });

    [Fact]
    public void A_plain_delegate_serves_as_the_map()
    {
        var result = FixedPoint.Solve(new Problem(x => [Math.Cos(x[0])], Domain.Box(1, 0, 1)));

        Assert.Equal(0.7390851332151607, result.Point![0], 1e-9);
    }

    [Theory]
    [InlineData(SolverMethod.CuttingPlane)]
    [InlineData(SolverMethod.Ellipsoid)]
    public void Pinned_coordinates_stay_pinned(SolverMethod method)
    {
        var map = Map.From(x => [0.25, (x[0] + x[1]) / 2]);

        var line = FixedPoint.Solve(new(map, Domain.Box([0.25, -1], [0.25, 1])) { Norm = new() { P = 4 } }, new() { Method = method });
        var point = FixedPoint.Solve(new(map, Domain.Box(2, 0.25, 0.25)), new() { Method = method });

        Claims.IsNear([0.25, 0.25], line.Point, 1e-9);
        Assert.Equal((Outcome.FixedPoint, 1), (point.Outcome, point.Evaluations));
    }

    // A mixture of two signed permutations has norm at most 1 for every p, and so have abs and clamping.
    private static IMap RandomNonexpansive(Random random, int dimension, double low, double high)
    {
        var layers = Enumerable.Range(0, 2).Select(_ => Enumerable.Range(0, dimension).OrderBy(_ => random.Next())
            .Select(from => (From: from, Sign: random.Next(2) == 0 ? 1 : -1, Folds: random.Next(4) == 0, Shift: random.NextDouble() - 0.5))
                .ToArray()).ToArray();
        var (share, pace) = (random.Next(2) == 0 ? 1 : random.NextDouble(), Math.Pow(10, -random.Next(4)));
        return Map.From(x =>
        {
            Assert.All(x, coordinate => Assert.InRange(coordinate, low, high));
            double Layer(int k, int i) =>
                (layers[k][i].Sign * (layers[k][i].Folds ? Math.Abs(x[layers[k][i].From]) : x[layers[k][i].From])) + layers[k][i].Shift;
            return [.. x.Select(
                (xi, i) => xi + (pace * (Math.Clamp((share * Layer(0, i)) + ((1 - share) * Layer(1, i)), low, high) - xi)))];
        });
    }
}
