using LpService.Solver.Problems.Domains;
using static LpService.Solver.Tests.Domains.Samples;

namespace LpService.Solver.Tests.Domains;

public class PolytopeTests
{
    private const int Seeds = 100;

    [Fact]
    public void A_corner_has_the_unit_box_and_its_centroid()
    {
        var set = Rows.Corner(4).Domain.Set();

        Assert.Equal([0, 0, 0, 0], set.Lower);
        AssertNear([1, 1, 1, 1], set.Upper, 1e-15);
        AssertNear([0.2, 0.2, 0.2, 0.2], set.Centre, 1e-6);
        Assert.Empty(set.FlatNormals);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-13)]
    public void A_sliver_is_not_flat(double halfWidth)
    {
        var set = Rows.Sliver(halfWidth).Domain.Set();

        Assert.Empty(set.FlatNormals);
        AssertNear([1 + (halfWidth / 2), 1 + (halfWidth / 2)], set.Upper, 2e-15);
        Assert.True(Rows.Sliver(halfWidth).Excess(set.Centre) < -halfWidth / 2);
    }

    [Fact]
    public void Equalities_that_only_three_rows_imply_are_found()
    {
        var set = Rows.Cube(3, 0, 1).And([1, -1, 0], 0).And([0, 1, -1], 0).And([-1, 0, 1], 0).Domain.Set();

        Assert.Equal(2, set.FlatNormals.Count);
        Assert.All(set.FlatNormals, normal => Assert.Equal(0, normal.Sum(), 1e-15));
        Assert.Equal(0, Dot(set.FlatNormals[0], set.FlatNormals[1]), 1e-15);
        AssertNear([0.5, 0.5, 0.5], set.Centre, 1e-6);
    }

    [Fact]
    public void Opposing_rows_that_miss_by_a_rounding_error_are_an_equality()
    {
        var set = Rows.Cube(2, 0, 1).And([1, 1], 0.3).And([-1, -1], -(0.1 + 0.2)).Domain.Set();

        AssertNear([Math.Sqrt(0.5), Math.Sqrt(0.5)], [.. Assert.Single(set.FlatNormals).Select(Math.Abs)], 1e-15);
        AssertNear([0.15, 0.15], set.Centre, 1e-6);
    }

    [Fact]
    public void The_doubly_stochastic_matrices_lose_one_dimension_for_each_independent_sum()
    {
        var set = Rows.Birkhoff(6).Domain.Set();

        Assert.Equal(11, set.FlatNormals.Count);
        Assert.All(set.Centre, entry => Assert.Equal(1.0 / 6, entry, 1e-6));
    }

    [Fact]
    public void A_single_point_is_pinned_in_every_coordinate()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var point = random.Vector(random.Next(1, 7), 10);
            var cone = Rows.Random(random, point.Length, point.Length + random.Next(1, 8));
            var rows = (cone with { B = new double[cone.B.Length] }).Moved(point);

            var set = rows.Domain.Set();

            Assert.Equal(set.Lower, set.Upper);
            Assert.Empty(set.FlatNormals);
            AssertNear(point, set.Centre, 1e-9);
            Assert.True(rows.Holds(set.Centre), $"{seed}");
        }
    }

    [Fact]
    public void Stretching_the_coordinates_stretches_the_box_and_the_centre()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var rows = (seed % 4) switch
            {
                0 => Rows.Random(random, 5, 14),
                1 => Rows.Random(random, 5, 14).AndEqual(random.Vector(5), 0.1),
                2 => Rows.Birkhoff(3),
                _ => Rows.Diamond(4),
            };
            rows = rows.Moved(random.Vector(rows.A[0].Length, 3));
            double[] scales = [.. rows.A[0].Select(_ => Math.Pow(1e6, random.Next(-1, 2)))];
            var (plain, stretched) = (rows.Domain.Set(), rows.Stretched(scales).Domain.Set());

            AssertNear(plain.Lower, Unstretch(stretched.Lower), 1e-9);
            AssertNear(plain.Upper, Unstretch(stretched.Upper), 1e-9);
            AssertNear(plain.Centre, Unstretch(stretched.Centre), 1e-4);
            Assert.Equal(plain.FlatNormals.Count, stretched.FlatNormals.Count);

            var target = plain.Centre.Plus(random.Vector(scales.Length, 4));
            double[] far = [.. target.Zip(scales, (entry, scale) => entry * scale)];
            AssertNear(plain.Projected(target), Unstretch(stretched.Projected(far, new([.. scales.Select(scale => 1 / scale)]))), 1e-12);
            Assert.InRange(rows.Excess(Unstretch(stretched.Projected(far))), stretched.Contains(far) ? -2 : -1e-12, 1e-12);

            double[] Unstretch(double[] x) => [.. x.Zip(scales, (entry, scale) => entry / scale)];
        }
    }

    [Fact]
    public void The_box_is_that_of_the_vertices()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var rows = Rows.Random(new Random(seed), 2, 9);
            var sides = rows.A.Zip(rows.B, (a, b) => (A: a, B: b)).ToArray();
            double[][] vertices = [.. sides.SelectMany(_ => sides, Meet).Where(x => double.IsFinite(x.Sum()) && rows.Excess(x) < 1e-12)];

            var set = rows.Domain.Set();

            AssertNear([vertices.Min(x => x[0]), vertices.Min(x => x[1])], set.Lower, 1e-10);
            AssertNear([vertices.Max(x => x[0]), vertices.Max(x => x[1])], set.Upper, 1e-10);
        }

        static double[] Meet((double[] A, double B) p, (double[] A, double B) q) =>
            new[] { (p.B * q.A[1]) - (q.B * p.A[1]), (q.B * p.A[0]) - (p.B * q.A[0]) }.Times(1 / ((p.A[0] * q.A[1]) - (p.A[1] * q.A[0])));
    }

    [Fact]
    public void Rows_that_say_nothing_are_harmless()
    {
        var set = Rows.Corner(2).And([0, 0], 0).And([0, 0], 5).And([1, 1], 1).And([1, 0], 1e300).And([1e-300, 0], 1e300).Domain.Set();

        AssertNear([1, 1], set.Upper, 1e-15);
        AssertNear([0.5, 0.5], set.Projected([3, 3]), 1e-15);
    }

    [Fact]
    public void A_hundred_dimensions_with_three_hundred_rows_take_a_small_part_of_the_budget()
    {
        var rows = Rows.Random(new Random(1), 100, 300);

        var shape = PolytopeShape.Measure(rows.A, rows.B, WorkBudget.Standard / 5);

        Assert.True(rows.Excess(shape.Centre) < -0.01);
    }

    [Fact]
    public void A_polytope_past_the_budget_is_refused()
    {
        var rows = Rows.Random(new Random(1), 20, 60);

        var refusal = Assert.Throws<InvalidProblemException>(() => PolytopeShape.Measure(rows.A, rows.B, 500_000));

        Assert.Contains("60 rows in 20 dimensions takes too long", refusal.Message);
    }
}
