namespace LpService.Solver.Tests.Domains;

public class DomainFaultTests
{
    private static readonly CountingOracle Disc = CountingOracle.Ball([0, 0], 1);

    private static readonly Dictionary<string, (Func<Domain> Make, string Field, string Words)> Refusals = new()
    {
        ["box without coordinates"] = (() => Domain.Box(0, 0, 1), "dimension", "at least 1"),
        ["box of unequal lengths"] = (() => Domain.Box([0, 0], [1]), "upper", "lower has 2 numbers and upper has 1"),
        ["box upside down"] = (() => Domain.Box([0, 2.5], [1, 1]), "lower", "lower[1] = 2.5 is above upper[1] = 1"),
        ["box with a side at the wrong infinity"] = (() => Domain.Box(5000, 0, double.NegativeInfinity), "upper", "4999 more"),
        ["box too wide"] = (() => Domain.Box(1, -1e308, 1e308), "upper", "overflows"),
        ["ball without coordinates"] = (() => Domain.Ball([], 1), "center", "at least one"),
        ["ball at NaN"] = (() => Domain.Ball([0, double.NaN], 1), "center", "center[1] is NaN"),
        ["ball inside out"] = (() => Domain.Ball([0], -1), "radius", "0 or more"),
        ["ball too wide"] = (() => Domain.Ball([0], 1e308), "radius", "overflows"),
        ["simplex without coordinates"] = (() => Domain.Simplex(-3), "dimension", "not -3"),
        ["oracle without radius"] = (() => Domain.FromOracle(Disc, 2, double.NaN), "radius", "finite"),
        ["polytope without rows"] = (() => Domain.Polytope([], []), "a", "needs rows"),
        ["polytope with a short row"] = (() => Domain.Polytope([[1, 0], [1]], [1, 1]), "a", "a[1] has 1 numbers"),
        ["polytope short of bounds"] = (() => Domain.Polytope([[1], [-1]], [1]), "b", "2 rows and b has 1"),
        ["polytope with NaN"] = (() => Domain.Polytope([[1], [double.NaN]], [1, 1]), "a", "a[1][0]"),
        ["polytope with a false zero row"] = (() => Rows.Corner(2).And([0, 0], -1).Domain, "a", "empty: a[3] is zero"),
        ["polytope of zero rows"] = (() => Domain.Polytope([[0, 0]], [1]), "a", "unbounded"),
        ["polytope that is empty"] = (() => Rows.Cube(2, 0, 1).And([0, 0], 1).And([-1, -1], -3).Domain, "b", "rows [2, 3, 5]"),
        ["polytope barely empty"] = (() => Rows.Corner(3).And([-1, -1, -1], -1 - 1e-12).Domain, "b", "rows [3, 4]"),
        ["polytope empty in a small coordinate"] =
            (() => Domain.Polytope([[1, 0], [-1, 0], [0, 1], [0, -1]], [2e6, -1e6, 1e-12, -2e-12]), "b", "rows [2, 3]"),
        ["polytope that is a quadrant"] = (() => Domain.Polytope([[-1, 0], [0, -1], [1, 0]], [0, 0, 1]), "a", "x[1] has no upper bound"),
        ["polytope that is a strip"] = (() => Domain.Polytope([[2, -1], [-2, 1]], [1, 1]), "a", "direction [-0.5, -1]"),
    };

    public static TheoryData<string> Names => [.. Refusals.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_bad_domain_is_refused_under_its_field(string name)
    {
        var (make, field, words) = Refusals[name];

        var fault = Assert.Single(Assert.Throws<InvalidProblemException>(make).Faults);

        Assert.Equal($"domain.{field}", fault.Field);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void All_faults_come_at_once()
    {
        Assert.Equal(["domain.center", "domain.radius"], Fields(() => Domain.Ball([double.NaN], -1)));
        Assert.Equal(["domain.dimension", "domain.radius"], Fields(() => Domain.FromOracle(Disc, 0, -1)));
        Assert.Equal(["domain.lower", "domain.upper", "domain.lower"], Fields(() => Domain.Box([double.NaN, 2], [0, 1, 1])));

        static IEnumerable<string> Fields(Func<Domain> make) =>
            Assert.Throws<InvalidProblemException>(make).Faults.Select(fault => fault.Field);
    }

    [Fact]
    public void A_ball_of_radius_zero_and_a_simplex_of_one_coordinate_are_points()
    {
        Assert.Equal([3, 4], Domain.Ball([3, 4], 0).Set().Projected([0, 0]));
        Assert.Equal([1], Domain.Simplex(1).Set().Projected([0]));
    }

    [Fact]
    public void A_random_polytope_is_empty_or_unbounded_just_when_it_was_made_so()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var direction = random.Vector(random.Next(2, 8));
            var rows = Rows.Random(random, direction.Length, 20).Moved(random.Vector(direction.Length, 10));
            var least = Samples.Dot(direction, rows.Domain.Set().Least(direction));
            var open = rows with { A = [.. rows.A.Select(row => row.Times(Samples.Dot(row, direction) > 0 ? -1 : 1))] };
            var along = rows.A.Select(row => (double[])[.. row, -row.Sum()]);

            Assert.Contains("empty", Refusal(() => rows.And(direction, least - 1e-9).Domain));
            Assert.Contains("unbounded", Refusal(() => open.Domain));
            Assert.Contains("unbounded", Refusal(() => Domain.Polytope([.. along], [.. rows.B.Select(Math.Abs)])));
            Assert.True(rows.Holds(rows.And(direction, least + 1e-9).Domain.Set().Centre));
            Assert.True(rows.Holds(rows.And(direction, least).Domain.Set().Centre));
        }

        static string Refusal(Func<Domain> make) => Assert.Throws<InvalidProblemException>(make).Message;
    }
}
