using CsCheck;

namespace LpService.Solver.Tests;

public class ViolationTests
{
    private const string Pennies = "where(roll(x, 1) * [-1, 1] > [0.25, 0.29], -0.5, 0.7)";
    private const string HiddenJump = "[x[0] - where(x[0] > 0.25, 1e-5, -1e-5), (x[1] + 0.3) / 2]";
    private const string Steep = "clip(0.27 + 3 * (0.27 - x), -1, 1)";

    public static TheoryData<SolverMethod> Methods => StoppingTests.Methods;

    [Theory]
    [InlineData(Pennies, 4, SolverMethod.Auto)]
    [InlineData(Pennies, 2, SolverMethod.CuttingPlane)]
    [InlineData(Pennies, 8, SolverMethod.Ellipsoid)]
    [InlineData(HiddenJump, 4, SolverMethod.Auto)]
    [InlineData(HiddenJump, 6, SolverMethod.CuttingPlane)]
    [InlineData(HiddenJump, 4, SolverMethod.Ellipsoid)]
    public void A_jump_ends_with_a_stretched_pair_and_a_distribution_that_exhausts_the_search(string map, int p, SolverMethod method)
    {
        var problem = KnownMaps.Make(map, 2, new() { P = p });

        var result = FixedPoint.Solve(problem, new() { Method = method });

        Assert.Equal((Outcome.ContractionViolation, StopReason.Exhausted), (result.Outcome, result.StopReason));
        Claims.IsStretched(problem, result.ContractionViolation!, p);
        var distribution = result.Distribution!;
        Claims.IsDistribution(problem, distribution);
        Assert.InRange(distribution.Support.Count, 2, (2 * (p - 1)) + 1);
        Assert.InRange(
            distribution.Gap!.Value, Claims.GapOnGrid(distribution, -1, 1, p) - 1e-14, Claims.GapOnGrid(distribution, -1, 1, p) + 1e-5);
        Assert.True(distribution.Gap < 1e-12);
        Assert.InRange(result.Evaluations, 1, method == SolverMethod.Ellipsoid ? 3000 : 1500);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_exhausted_search_has_a_gap_near_or_below_zero(SolverMethod method) =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[1, 4], Gen.Double[-0.3, 0.3], Gen.Bool, Gen.Bool).ForCases(16, sample =>
        {
            var (dimension, half, threshold, isHidden, isBall) = sample;
            var problem = KnownMaps.Make(isHidden ? "x - where(x > t, 1e-5, -1e-5)" : "where(x > t, -0.4, 0.4)", dimension,
                new() { P = 2 * half }, ("t", threshold));
            problem = isBall ? problem with { Domain = Domain.Ball(new double[dimension], 1) } : problem;

            var result = FixedPoint.Solve(problem, new() { Method = method });

            Assert.Equal(Outcome.ContractionViolation, result.Outcome);
            Assert.True(result.Distribution!.Gap < 1e-9);
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_translation_is_caught_leaving_the_box_and_not_accused_of_stretching(SolverMethod method)
    {
        var result = FixedPoint.Solve(KnownMaps.Make("x + [2e-6, -3e-6]", 2, new() { P = 4 }), new() { Method = method });

        Assert.Equal((Outcome.FeasibilityViolation, null), (result.Outcome, result.ContractionViolation));
        Assert.All(result.FeasibilityViolation!.X, coordinate => Assert.InRange(coordinate, -1, 1));
        Assert.Contains(result.FeasibilityViolation.Fx, coordinate => Math.Abs(coordinate) > 1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_map_that_stretches_and_leads_out_of_the_box_is_a_feasibility_violation(SolverMethod method)
    {
        var result = FixedPoint.Solve(KnownMaps.Make("x + 0.3 + 0.2 * sin(9 * x)", 2, new() { P = 4 }), new() { Method = method });

        Assert.Equal(Outcome.FeasibilityViolation, result.Outcome);
        Assert.NotNull(result.ContractionViolation);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_fixed_point_is_still_the_answer_after_a_violation_unless_asked_to_stop(SolverMethod method)
    {
        var problem = KnownMaps.Make(Steep, 2, new() { P = 4, Factor = 0.5 });

        var continued = FixedPoint.Solve(problem, new() { Method = method, DistanceTolerance = 1e-3 });
        var stopped = FixedPoint.Solve(problem, new() { Method = method, OnViolation = ViolationPolicy.Stop });

        Claims.IsSolved(problem, continued, 1e-10);
        Claims.IsStretched(problem, continued.ContractionViolation!, 4);
        Assert.NotNull(continued.Enclosure);
        Assert.InRange(continued.DistanceBound!.Value, 0, 1e-3);
        Assert.Equal((Outcome.ContractionViolation, StopReason.Violation), (stopped.Outcome, stopped.StopReason));
        Claims.IsStretched(problem, stopped.ContractionViolation!, 4);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_image_outside_the_box_does_not_hide_a_fixed_point_inside(SolverMethod method)
    {
        var problem = KnownMaps.Make("z + [-1, 1] * roll(x - z, 1)", 2, new() { P = 4 }, ("z", new[] { 0.9, -0.8 }));

        var result = FixedPoint.Solve(problem, new() { Method = method });

        Claims.IsNear([0.9, -0.8], result.Point, 1e-9);
        Assert.NotNull(result.FeasibilityViolation);
    }

    [Fact]
    public void With_an_unknown_p_the_pair_refutes_every_even_p()
    {
        var problem = KnownMaps.Make(Pennies, 2, new());

        var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane });

        Assert.All(Enumerable.Range(1, 16), half => Claims.IsStretched(problem, result.ContractionViolation!, 2 * half));
    }

    [Fact]
    public void An_isometry_is_never_accused_whatever_its_scale() =>
        Gen.Select(Gen.Double[0.1, 6], Gen.Int[-6, 9], Gen.Double[-1, 1]).ForCases(60, sample =>
        {
            var (angle, magnitude, offset) = sample;
            var (radius, centre) = (Math.Pow(10, magnitude), offset * Math.Pow(10, magnitude));
            var map = Map.From(x =>
            [
                centre + (Math.Cos(angle) * (x[0] - centre)) - (Math.Sin(angle) * x[1]),
                (Math.Sin(angle) * (x[0] - centre)) + (Math.Cos(angle) * x[1]),
            ]);
            var problem = new Problem(
                map, Domain.Box([centre - radius, -radius], [centre + (2 * radius), 3 * radius]))
            { Norm = new() { P = 2 } };

            var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane, Tolerance = 1e-15 * radius });

            Assert.Null(result.ContractionViolation);
            Claims.IsNear([centre, 0], result.Point, 1e-12 * radius);
        });

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_isometry_with_large_constants_is_not_accused_near_the_origin(SolverMethod method) =>
        Gen.Double[499, 501].Array[3].ForCases(25, shift =>
        {
            var problem = KnownMaps.Make("clip(z + roll(x - z, 1), -1000, 1000)", 3, new() { P = 4 }, ("z", shift));

            var result = FixedPoint.Solve(problem with { Domain = Domain.Box(3, -1000, 1000) }, new() { Method = method });

            Assert.Equal(Outcome.FixedPoint, result.Outcome);
            Claims.IsUnaccused(result);
        });

    [Fact]
    public void A_jump_is_found_in_a_vast_box()
    {
        var problem = KnownMaps.Make("where(x > 0.3, 0, 1)", 1, new() { P = 2 }) with { Domain = Domain.Box(1, -1e18, 1e18) };

        var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane });

        Claims.IsStretched(problem, result.ContractionViolation!, 2);
    }

    [Theory]
    [InlineData(5, 2000)]
    [InlineData(100_000, 0)]
    public void Before_any_cut_the_best_point_decides_between_two_violations(int evaluations, int coefficients)
    {
        var options = new SolverOptions { MaxEvaluations = evaluations, MaxCoefficients = coefficients };

        var result = FixedPoint.Solve(KnownMaps.Make("2 * x + 5", 2, new() { P = 4 }), options);

        Assert.Equal(Outcome.FeasibilityViolation, result.Outcome);
        Assert.NotNull(result.ContractionViolation);
    }

    [Fact]
    public void Every_certificate_of_a_random_discontinuous_map_checks() =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[1, 3], Gen.Double[0.05, 0.5], Gen.Double[2, 9]).ForCases(20, sample =>
        {
            var (dimension, half, threshold, frequency) = sample;
            var problem = KnownMaps.Make(
                "sin(w * roll(x, 1) + 2 * sign(x - t))", dimension, new() { P = 2 * half }, ("t", threshold), ("w", frequency));

            var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane });

            Claims.IsDistribution(problem, result.Distribution!);
            Claims.IsStretched(problem, result.ContractionViolation!, 2 * half);
            Assert.True(result.Outcome == Outcome.FixedPoint ? result.Residual <= 1e-10 : result.Distribution!.Gap < 1e-12);
        });
}
