using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using static LpService.Solver.Tests.Domains.Samples;

namespace LpService.Solver.Tests.Domains;

/// <summary>Whole solves on each kind of domain, with a map that fails the test if it is called outside.</summary>
public class SolveOnDomainTests
{
    private static readonly double[] Middle = [1, -2, 0.5];
    private static readonly Rows Plane = Rows.Cube(3, -1, 1).AndEqual([1, 2, -1], 0.5);
    private static readonly Rows Stretched = Rows.Corner(2).Stretched([1e-6, 1e3]);

    private static readonly Dictionary<string, Func<Place>> Places = new()
    {
        ["ball, inside"] = () => Ball([0.3, 0.1, -0.4]),
        ["ball, on the sphere"] = () => Ball([0.5, -1, 1]),
        ["simplex, inside"] = () => Simplex([0.1, 0.2, 0.3, 0.4]),
        ["simplex, on an edge"] = () => Simplex([0.25, 0, 0.75, 0]),
        ["simplex, at a vertex"] = () => Simplex([0, 0, 1, 0]),
        ["polytope, inside"] = () => Polytope(Rows.Corner(3), [0.1, 0.2, 0.3]),
        ["polytope, on a face"] = () => Polytope(Rows.Corner(3), [0.5, 0.125, 0.375]),
        ["polytope, on an edge"] = () => Polytope(Rows.Diamond(3), [0.25, 0, -0.75]),
        ["polytope, at a vertex"] = () => Polytope(Rows.Diamond(3), [0, -1, 0]),
        ["flat polytope, inside"] = () => Polytope(Plane, [0.25, 0.25, 0.25]),
        ["flat polytope, on its rim"] = () => Polytope(Plane, [1, -0.125, 0.25]),
        ["sliver, inside"] = () => Polytope(Rows.Sliver(1e-4), [0.4, 0.40003]),
        ["sliver, on a face"] = () => Polytope(Rows.Sliver(1e-9), [0.4, 0.4 + 1e-9]),
        ["stretched polytope, on a face"] = () => Polytope(Stretched, [0.25e-6, 750]),
        ["single point"] = () => Polytope(Rows.Corner(2).And([1, 1], 0), [0, 0]),
        ["oracle ball, inside"] = () => Oracle(CountingOracle.Ball(Middle, 1.5), Middle.Plus([0.3, 0.1, -0.4])),
        ["oracle ball, on the sphere"] = () => Oracle(CountingOracle.Ball(Middle, 1.5), Middle.Plus([0.5, -1, 1])),
        ["oracle polytope, on a face"] = () => Oracle(Rows.Corner(3).Oracle(), [0.5, 0.125, 0.375]),
        ["oracle polytope, at a vertex"] = () => Oracle(Rows.Diamond(3).Oracle(), [0, -1, 0]),
        ["oracle, thin"] = () => Oracle(Plane.Oracle(1e-12), [1, -0.125, 0.25]),
        ["oracle, flat"] = () => Oracle(Rows.Corner(3).And([-1, -1, -1], -1).Oracle(), [0.5, 0.125, 0.375]),
    };

    public static TheoryData<string, SolverMethod> Runs
    {
        get
        {
            TheoryData<string, SolverMethod> runs = [];
            foreach (var (name, method) in Places.Keys.SelectMany(_ => Enum.GetValues<SolverMethod>(), (name, method) => (name, method)))
            {
                runs.Add(name, method);
            }

            return runs;
        }
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_slow_contraction_is_solved(string name, SolverMethod method)
    {
        var place = Places[name]();

        var result = Solve(place, method, p: 4, x => x.Plus(place.Answer.Minus(x), 1e-2));

        AssertNear(place.Answer, result.Point!, 2e-10);
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_glide_at_constant_speed_is_solved(string name, SolverMethod method)
    {
        var place = Places[name]();

        var result = Solve(place, method, p: 2, x => Glide(x, place.Answer.Minus(x)));

        AssertNear(place.Answer, result.Point!, 2e-12);

        static double[] Glide(double[] x, double[] way) => x.Plus(way, Math.Min(1, 1e-6 / Vectors.Length(way)));
    }

    [Theory]
    [InlineData(5, 4)]
    [InlineData(5, 8)]
    [InlineData(8, 4)]
    public void A_slow_walk_round_a_ring_is_solved_on_the_simplex(int dimension, int p)
    {
        double[] weights = [.. new Random(1).Vector(dimension).Select(Math.Abs)];

        var result = Solve(Simplex(new double[dimension]), SolverMethod.CuttingPlane, p, Walk);

        AssertNear(Walk([.. result.Point!]), result.Point!, 1e-12);

        double[] Walk(double[] x) => Turn(x).Times(0.9999).Plus(weights, 1e-4 / weights.Sum());
    }

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.CuttingPlane)]
    [InlineData(SolverMethod.Ellipsoid)]
    public void Turning_a_set_on_itself_is_never_taken_for_leaving_it(SolverMethod method)
    {
        Place[] places =
        [
            Ball([0, 0, 0]), Simplex([0.25, 0.25, 0.25, 0.25]), Polytope(Rows.Diamond(3), [0, 0, 0]),
            Oracle(CountingOracle.Ball(Middle, 1.5), Middle),
        ];
        foreach (var place in places)
        {
            var start = place.Domain.Set().Least([.. place.Answer.Select((_, i) => i - 0.5)]);

            var result = Solve(place, method, p: 4, x => place.Answer.Plus(Turn(x.Minus(place.Answer))), start);

            var offset = result.Point!.ToArray().Minus(place.Answer);
            AssertNear(Turn(offset), offset, 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_map_that_leaves_the_set_is_shown_to(string name, SolverMethod method)
    {
        var place = Places[name]();
        var map = Map.From(x => place.Holds(x) ? [.. x.Select(entry => entry + 0.25)] : throw new InvalidOperationException("Outside."));

        var result = FixedPoint.Solve(new Problem(map, place.Domain) { Norm = new() { P = 2 } }, new() { Method = method });

        Assert.Equal(Outcome.FeasibilityViolation, result.Outcome);
        Assert.False(place.Holds([.. result.FeasibilityViolation!.Fx]));
    }

    [Fact]
    public void An_empty_oracle_ends_the_solve_with_the_cause_and_no_evaluation()
    {
        var result = FixedPoint.Solve(new Problem(Map.From(x => x), Domain.FromOracle(Rows.Cube(2, 1, -1).Oracle(), 2, 4)), new());

        Assert.Equal((StopReason.MapError, 0), (result.StopReason, result.Evaluations));
        Assert.Contains("accepted no point", result.Error);
    }

    private static SolverResult Solve(Place place, SolverMethod method, int p, Func<double[], double[]> function, double[]? start = null)
    {
        var map = Map.From(x =>
        {
            Assert.True(place.Holds(x), $"The map was called at {Geometry.Describe(x)}, outside the domain.");
            return function(x);
        });
        var budget = method == SolverMethod.Ellipsoid ? 10_000 : 600;

        var result = FixedPoint.Solve(
            new Problem(map, place.Domain) { Norm = new() { P = p } },
            new() { Method = method, Tolerance = 1e-12, MaxEvaluations = budget, Start = start });

        Assert.True(
            result.Outcome == Outcome.FixedPoint,
            $"{result.StopReason} at {result.Residual} after {result.Evaluations}. {result.Error}");
        Assert.Null(result.FeasibilityViolation);
        Assert.Null(result.ContractionViolation);
        return result;
    }

    private static double[] Turn(double[] v) => [.. v[1..], v[0]];

    private static Place Ball(double[] offset) =>
        new(Domain.Ball(Middle, 1.5), x => Vectors.Length(x.Minus(Middle)) <= 1.5 + 1e-14, Middle.Plus(offset));

    private static Place Simplex(double[] answer) =>
        new(Domain.Simplex(answer.Length), x => x.Min() >= 0 && Math.Abs(x.Sum() - 1) <= 1e-14, answer);

    private static Place Polytope(Rows rows, double[] answer) => new(rows.Domain, rows.Holds, answer);

    private static Place Oracle(CountingOracle oracle, double[] answer) =>
        new(Domain.FromOracle(oracle, answer.Length, 5), oracle.Accepts, answer);

    private sealed record Place(Domain Domain, Func<double[], bool> Holds, double[] Answer);
}
