using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using static LpService.Solver.Tests.Domains.Samples;

namespace LpService.Solver.Tests.Domains;

public class ProjectionTests
{
    private const int Seeds = 30;

    private static readonly Dictionary<string, Func<Random, Rows>> Polytopes = new()
    {
        ["corner"] = random => Rows.Corner(random.Next(1, 9)),
        ["random"] = random => Rows.Random(random, random.Next(1, 9), 20),
        ["moved"] = random => Rows.Random(random, 5, 12).Moved(random.Vector(5, 100)),
        ["large rows"] = random => Rows.Random(random, 4, 12).Rewritten(1e7),
        ["diamond"] = random => Rows.Diamond(random.Next(2, 6)),
        ["birkhoff"] = random => Rows.Birkhoff(random.Next(2, 6)),
        ["sliver"] = random => Rows.Sliver(Math.Pow(10, -random.Next(2, 13))),
        ["flat"] = random => Rows.Random(random, 6, 15).AndEqual(random.Vector(6), 0.1).AndEqual(random.Vector(6), -0.1),
        ["pinned"] = random => Rows.Random(random, 4, 10).AndEqual([0, 3, 0, 0], 0.1),
        ["cone"] = random =>
            new Rows([.. Rows.Random(random, 3, 9).A.Select(row => (double[])[.. row, -1])], new double[9]).And([0, 0, 0, 1], 1),
    };

    public static TheoryData<string> Kinds => ["box", "ball", "simplex", .. Polytopes.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_projection_is_inside_and_no_point_of_the_set_is_nearer(string kind)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var (set, holds) = Make(kind, random);
            for (var trial = 0; trial < 24; trial++)
            {
                var metric = random.Metric(set.Dimension, trial % 3 * 4, dense: trial % 2 == 1);
                var distance = new[] { 1e-13, 1e-6, 1, 1e9 }[trial / 6];
                var target = set.Projected(set.Centre.Plus(random.Vector(set.Dimension, 5))).Plus(random.Vector(set.Dimension, distance));

                var x = set.Projected(target, metric);

                Assert.True(set.Contains(x) && holds(x) && !set.Escapes(x, x), $"Outside: seed {seed}, trial {trial}.");
                AssertNearest(set, metric, target, x, $"seed {seed}, trial {trial}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_target_along_a_normal_comes_back_to_its_foot(string kind)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var (set, _) = Make(kind, random);
            for (var trial = 0; trial < 12; trial++)
            {
                var far = set.Centre.Plus(random.Vector(set.Dimension, 3));
                var metric = random.Metric(set.Dimension, 1, dense: trial % 2 == 1);
                var foot = set.Projected(far, metric);

                var x = set.Projected(foot.Plus(far.Minus(foot), Math.Pow(10, -trial - 2)), metric);

                AssertNear(foot, x, 2e-13 * Math.Max(1, Vectors.Largest(foot)));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Only_a_point_truly_outside_escapes_and_its_normal_separates(string kind)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var (set, holds) = Make(kind, random);
            var (direction, normal) = (random.Vector(set.Dimension), new double[set.Dimension]);
            var (edge, other) = (set.Least(direction), set.Least(random.Vector(set.Dimension)));
            var outside = edge.Plus(direction, -1e-7);

            Assert.True(holds(edge) && !set.Separate(edge, normal));
            Assert.False(set.Escapes(edge, edge.Times(0.3).Plus(other, 0.7)));
            Assert.False(set.Escapes(edge, edge.Minus(set.Centre).Plus(set.Centre)));
            Assert.True(set.Escapes(edge, outside) && !set.Contains(outside) && set.Separate(outside, normal));
            Assert.True(Dot(normal, outside.Minus(set.Least(normal.Times(-1)))) > 0);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_target_that_is_huge_or_not_a_number_still_lands_inside(string kind)
    {
        var random = new Random(1);
        var (set, holds) = Make(kind, random);
        foreach (var size in new[] { 1e17, 1e150, 1e308, double.PositiveInfinity, double.NaN })
        {
            var target = random.Vector(set.Dimension, size);

            Assert.False(set.Contains(target));
            Assert.True(holds(set.Projected(target)), $"{size}");
            Assert.True(holds(set.Projected(target, random.Metric(set.Dimension, 8, dense: false))), $"{size}");
            Assert.True(holds(set.Projected(target, random.Metric(set.Dimension, 8, dense: true))), $"{size}");
        }
    }

    [Fact]
    public void A_dense_metric_slides_along_the_face_of_a_box()
    {
        // (δ₀ + δ₁)² + δ₁² with δ₀ = −1 is least at δ₁ = 1/2.
        AssertNear([1, 0.75], Domain.Box(2, 0, 1).Set().Projected([2, 0.25], new([1, 1, 0, 1])), 1e-15);
    }

    [Fact]
    public void Known_projections_are_met()
    {
        AssertNear([1.6, 2.8], Domain.Ball([1, 2], 1).Set().Projected([4, 6]), 1e-15);
        AssertNear([0.75, 0.25, 0], Domain.Simplex(3).Set().Projected([1, 0.5, -1e12]), 0);
        AssertNear([0.2, 0.8], Domain.Simplex(2).Set().Projected([1, 1], new([1, 2])), 1e-15);
        AssertNear([0, 0.75, 0.25], Rows.Corner(3).Domain.Set().Projected([-1, 1, 0.5]), 1e-15);
    }

    [Fact]
    public void Thousands_of_coordinates_are_projected_without_allocating()
    {
        const int Dimension = 5000;
        foreach (var domain in new[] { Domain.Box(Dimension, 0, 1), Domain.Ball(new double[Dimension], 1), Domain.Simplex(Dimension) })
        {
            var (set, x) = (domain.Set(), new Random(1).Vector(Dimension, 0.1));
            set.Projected(x);
            var before = GC.GetAllocatedBytesForCurrentThread();

            set.Project(x);

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Dimension);
            Assert.True(set.Contains(x) && set.Contains(set.Centre));
        }
    }

    // x is nearest when no z has ⟨x − target, z − x⟩ < 0 in the metric. The test is on the gain from moving towards the worst z.
    private static void AssertNearest(ConvexSet set, Metric metric, double[] target, double[] x, string context)
    {
        var move = metric.Apply(x.Minus(target));
        var gradient = Geometry.Identity(x.Length).Select(axis => Dot(metric.Apply(axis), move)).ToArray();
        var toward = metric.Apply(set.Least(gradient).Minus(x));
        var step = Vectors.Length(toward) > 0 ? Math.Clamp(-Dot(move, toward) / Dot(toward, toward), 0, 1) : 0;
        var gain = Vectors.Length(move) - Vectors.Length(move.Plus(toward, step));
        var rounding = 1e-14 * ((Vectors.Largest(metric.Factor) * Math.Max(1, Vectors.Length(x))) + Vectors.Length(move));
        Assert.True(gain <= rounding, $"A point is nearer by {gain / rounding} roundings: {context}.");
    }

    private static (ConvexSet Set, Func<double[], bool> Holds) Make(string kind, Random random)
    {
        if (Polytopes.TryGetValue(kind, out var make))
        {
            var rows = make(random);
            return (rows.Domain.Set(), rows.Holds);
        }

        var centre = random.Vector(random.Next(2, 9));
        return kind switch
        {
            "box" => (Domain.Box(centre.Length, -1, 2).Set(), x => x.All(entry => entry is >= -1 and <= 2)),
            "ball" => (Domain.Ball(centre, 1.5).Set(), x => Vectors.Length(x.Minus(centre)) <= 1.5),
            _ => (Domain.Simplex(centre.Length).Set(), x => x.Min() >= 0 && Math.Abs(x.Sum() - 1) <= 1e-14),
        };
    }
}
