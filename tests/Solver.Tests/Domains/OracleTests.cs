using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using static LpService.Solver.Tests.Domains.Samples;

namespace LpService.Solver.Tests.Domains;

public class OracleTests
{
    private static readonly Dictionary<string, (Func<CountingOracle> Oracle, Domain Same, double Within)> Sets = new()
    {
        ["ball away from the origin"] = (() => CountingOracle.Ball([3, -4, 1], 1), Domain.Ball([3, -4, 1], 1), 1e-10),
        ["ball that touches the origin"] = (() => CountingOracle.Ball([1, 0], 1), Domain.Ball([1, 0], 1), 1e-10),
        ["tiny ball"] = (() => CountingOracle.Ball([3, -4, 1], 1e-7), Domain.Ball([3, -4, 1], 1e-7), 1e-10),
        ["corner at the origin"] = Polytope(Rows.Corner(5)),
        ["interval"] = Polytope(Rows.Cube(1, 2, 3)),
        ["diamond"] = Polytope(Rows.Diamond(3).Moved([2, 2, 2])),
        ["sliver"] = Polytope(Rows.Sliver(1e-10).Moved([3, 1])),
        ["flat within a tolerance"] = Polytope(Rows.Birkhoff(3), 1e-12),
        ["exactly pinned"] = Polytope(Rows.Corner(3).AndEqual([0, 0, 1], 0.3)),
        ["exactly diagonal"] = Polytope(Rows.Cube(3, 0, 1).AndEqual([1, -1, 0], 0)),
        ["exact simplex"] = Polytope(Rows.Corner(4).And([-1, -1, -1, -1], -1)),
    };

    public static TheoryData<string> Names => [.. Sets.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_oracle_gives_what_the_set_written_out_gives(string name)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var (oracle, same, within) = (Sets[name].Oracle(), Sets[name].Same.Set(), Sets[name].Within);
            var (set, random) = (Domain.FromOracle(oracle, same.Dimension, 10).Set(), new Random(seed));
            Assert.True(oracle.Accepts(set.Centre));
            Assert.True(same.Lower.Minus(set.Lower).Min() > -1e-14 && set.Upper.Minus(same.Upper).Min() > -1e-14);
            for (var trial = 0; trial < 6; trial++)
            {
                var metric = random.Metric(set.Dimension, 1, dense: trial % 2 == 1);
                var far = same.Centre.Plus(random.Vector(set.Dimension, 3));
                var foot = same.Projected(far, metric);

                var x = set.Projected(foot.Plus(far.Minus(foot), 1e-7), metric);

                Assert.True(oracle.Accepts(x));
                AssertNear(foot, x, within);
                Assert.False(set.Escapes(x, foot));
                Assert.Equal(!same.Contains(far), set.Escapes(x, foot.Plus(far.Minus(foot), 1e-6)));
                var normal = new double[set.Dimension];
                Assert.True(!set.Separate(far, normal) || Dot(normal, far.Minus(same.Least(normal.Times(-1)))) > 0);
            }

            var direction = random.Vector(set.Dimension);
            Assert.Equal(Dot(direction, same.Least(direction)), Dot(direction, set.Least(direction)), within);
        }
    }

    [Fact]
    public void An_exactly_flat_set_is_found_whatever_the_radius()
    {
        for (var dimension = 2; dimension <= 7; dimension++)
        {
            for (var radius = 1.0; radius < 30; radius *= 1.3)
            {
                var oracle = Rows.Corner(dimension).And([.. Enumerable.Repeat(-1.0, dimension)], -1).Oracle();

                Assert.True(oracle.Accepts(Domain.FromOracle(oracle, dimension, radius).Set().Centre));
            }
        }
    }

    [Fact]
    public void Nothing_is_asked_before_a_solve_nor_twice_nor_when_a_cut_answers()
    {
        List<string> asked = [];
        var oracle = new CountingOracle(x =>
        {
            asked.Add(Geometry.Describe(x));
            return Vectors.Length(x) <= 1 ? null : x;
        });
        var domain = Domain.FromOracle(oracle, 2, 4);
        Assert.Empty(asked);

        var set = domain.Set();
        var x = set.Projected([3, 0.1]);
        var calls = oracle.Calls;

        Assert.True(set.Contains(x) && !set.Escapes(x, x) && !set.Contains([1.5, 0]) && set.Separate([1.5, 0], new double[2]));
        Assert.Equal(calls, oracle.Calls);
        Assert.Equal(asked.Distinct(), asked);
    }

    [Fact]
    public void A_face_once_found_costs_one_call_a_projection()
    {
        var oracle = Rows.Corner(3).Oracle();
        var set = Domain.FromOracle(oracle, 3, 2).Set();
        set.Projected([1, 1, 1]);
        var calls = oracle.Calls;

        AssertNear([0.4, 0.3, 0.3], set.Projected([1.1, 1, 1]), 4e-15);
        Assert.Equal(calls + 1, oracle.Calls);
    }

    [Fact]
    public void A_set_of_many_dimensions_about_the_origin_is_opened_with_one_call()
    {
        var oracle = CountingOracle.Ball(new double[600], 1);
        var set = Domain.FromOracle(oracle, 600, 2).Set();
        Assert.Equal(1, oracle.Calls);

        var direction = new Random(1).Vector(600);
        var foot = direction.Times(1 / Vectors.Length(direction));

        AssertNear(foot, set.Projected(foot.Times(1.001)), 1e-10);
    }

    [Theory]
    [InlineData("inward", "contradicts itself: it accepts [0, 0]")]
    [InlineData("zero", "finite and not zero")]
    [InlineData("NaN", "finite and not zero")]
    [InlineData("too large", "beyond the radius 4")]
    [InlineData("empty", "accepted no point")]
    [InlineData("too far", "accepted no point")]
    public void An_oracle_that_cannot_be_right_is_named_as_the_cause(string fault, string words)
    {
        var oracle = fault switch
        {
            "too large" => CountingOracle.Ball([0, 0], 9),
            "empty" => Rows.Cube(2, 1, -1).Oracle(),
            "too far" => CountingOracle.Ball([50, 50], 1),
            _ => new(x => Vectors.Length(x) <= 1 ? null : x.Times(fault == "inward" ? -1 : fault == "zero" ? 0 : double.NaN)),
        };

        var error = Assert.Throws<MapException>(() => Domain.FromOracle(oracle, 2, 4).Set().Escapes([0, 0], [5, 0]));

        Assert.Contains(words, error.Message);
        Assert.InRange(oracle.Calls, 1, 400);
    }

    [Fact]
    public void Cancelling_stops_the_calls()
    {
        using var cancellation = new CancellationTokenSource();
        var oracle = CountingOracle.Ball([1, 1], 1);
        var set = Domain.FromOracle(oracle, 2, 4).Open(cancellation.Token);
        var calls = oracle.Calls;

        cancellation.Cancel();

        Assert.Throws<OperationCanceledException>(() => set.Projected([3, 3]));
        Assert.Equal(calls, oracle.Calls);
    }

    private static (Func<CountingOracle>, Domain, double) Polytope(Rows rows, double tolerance = 0) =>
        (() => rows.Oracle(tolerance), rows.Domain, 1e-13 + (20 * tolerance));
}
