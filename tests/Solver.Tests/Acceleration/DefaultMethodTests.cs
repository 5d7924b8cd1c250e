using System.Numerics.Tensors;
using CsCheck;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

public class DefaultMethodTests
{
    private const string Replacement =
        "u = logaddexp(0.9999 * x - arange(len(x)) / (2 * len(x)), 0.9999 * x[0] - 8); (u + concatenate((u[1:], u[-1]))) / 2";

    [Fact]
    public void The_example_of_the_paper_takes_about_ten_evaluations()
    {
        var (result, _) = Solved(KnownMaps.Paper, new() { Tolerance = 1e-12 });

        Claims.IsNear(KnownMaps.PaperAnswer, result.Point, 1e-8);
        Assert.InRange(result.Evaluations, 1, 10);
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(1.0, true)]
    [InlineData(3.0, true)]
    [InlineData(double.PositiveInfinity, true)]
    public void Any_norm_is_measured_in_and_an_uncovered_one_is_warned_of(double? p, bool warns)
    {
        var (result, _) = Solved(KnownMaps.Named("drift", 3, 2) with { Norm = new() { P = p } }, new() { Tolerance = 1e-12 });

        Claims.IsNear(KnownMaps.Target(3), result.Point, 1e-11);
        Assert.Equal(warns, result.Warnings.Any(warning => warning.Contains("guarantee", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_units_of_a_coordinate_matter_little()
    {
        const string Layer = "sigmoid([3 * u[1] - u[2], 1 - 4 * u[0] + u[2], 2 * u[0] * u[1]])";
        var plain = Solved(On($"u = x; {Layer}", Domain.Box(3, 0, 1)), new() { Tolerance = 1e-14, Start = [0.5, 0.5, 0.5] }).Result;
        double[] units = [1e-6, 1e6, 1];
        var problem = On($"s = [1e-6, 1e6, 1]; u = x / s; s * {Layer}", Domain.Box([0, 0, 0], units));

        var scaled = Solved(problem, new() { Tolerance = 1e-8, Start = [.. units.Select(unit => unit / 2)] }).Result;

        Claims.IsNear(plain.Point!, [.. scaled.Point!.Zip(units, (x, unit) => x / unit)], 1e-11);
        Assert.InRange(scaled.Evaluations, 1, plain.Evaluations * 3 / 2);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(90)]
    public void Newton_solves_a_smoothed_bellman_operator_from_a_corner(int states)
    {
        var problem = On(Replacement, Domain.Box(states, -1e4, 0), new() { P = double.PositiveInfinity, Factor = 0.9999 });

        var (result, sources) = Solved(problem, new() { Start = new double[states], Tolerance = 1e-9 });

        Assert.Contains(PointSource.Newton, sources);
        Assert.InRange(result.Evaluations, 1, 10 * states);
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(5000)]
    public void A_large_easy_map_pays_for_no_jacobian_and_no_cuts(int dimension)
    {
        var problem = On("tanh(roll(x, 1)) / 2 + sin(arange(len(x)) ^ 2) / 3", Domain.Box(dimension, -1, 1), new() { P = 2 });

        var (result, sources) = Solved(AsBlackBox(problem), new() { MaxCoefficients = 5000 });

        Assert.Equal([PointSource.Start, PointSource.Iteration, PointSource.Anderson], sources.Distinct());
        Assert.InRange(result.Evaluations, 1, 45);
    }

    [Fact]
    public void A_linear_map_takes_about_as_many_evaluations_as_it_has_coordinates()
    {
        var (result, _) = Solved(On("0.9999 * roll(x, 1) + 0.0001 * (arange(40) == 0)", Domain.Box(40, 0, 1)));

        var first = 0.0001 / (1 - Math.Pow(0.9999, 40));
        Claims.IsNear([.. Enumerable.Range(0, 40).Select(i => first * Math.Pow(0.9999, i))], result.Point, 1e-6);
        Assert.InRange(result.Evaluations, 1, 48);
    }

    [Theory]
    [InlineData("drift", 2, 4)]
    [InlineData("drift", 8, 2)]
    [InlineData("drift", 12, 6)]
    [InlineData("orbit", 3, 8)]
    [InlineData("orbit", 12, 4)]
    [InlineData("swirl", 2, 4)]
    public void A_hard_map_costs_little_more_than_cuts_alone(string kind, int dimension, int p)
    {
        var (problem, options) = (KnownMaps.Named(kind, dimension, p), new SolverOptions { Tolerance = 1e-12 });
        var cutsAlone = FixedPoint.Solve(problem, options with { Method = SolverMethod.CuttingPlane }).Evaluations;

        var (result, _) = Solved(problem, options);

        Claims.IsNear(KnownMaps.Target(dimension), result.Point, 1e-6);
        Assert.InRange(result.Evaluations, 1, (2 * cutsAlone) + 20);
    }

    [Fact]
    public void A_failing_accelerator_leaves_most_evaluations_to_the_cuts()
    {
        // The residual is the same everywhere but within 1e-13 of the answer.
        var problem = KnownMaps.Make("x - clip(x - z, -1e-13, 1e-13)", 10, new() { P = 4 }, ("z", KnownMaps.Target(10)));

        var (_, sources) = Solved(problem, new() { Tolerance = 1e-15 });

        Assert.InRange(sources.Count(source => source == PointSource.CuttingPlane), sources.Count / 2, sources.Count);
    }

    [Fact]
    public void A_tighter_tolerance_only_extends_the_run()
    {
        Recorder loose = new(), tight = new();

        FixedPoint.Solve(KnownMaps.Named("orbit", 4, 4), new() { Tolerance = 3e-6, MaxEvaluations = 60, Observer = loose });
        FixedPoint.Solve(KnownMaps.Named("orbit", 4, 4), new() { Tolerance = 1e-13, Observer = tight });

        Assert.InRange(loose.Steps.Count, 5, tight.Steps.Count - 1);
        Assert.Equal(loose.Steps.Select(step => step.Point), tight.Steps.Take(loose.Steps.Count).Select(step => step.Point));
    }

    [Fact]
    public void Where_no_degree_fits_the_limit_on_coefficients_it_warns_and_runs_alone()
    {
        var (result, sources) = Solved(KnownMaps.Named("cycle", 6, 4), new() { MaxCoefficients = 5 });
        var hopeless = FixedPoint.Solve(On("where(x > 0.3, -0.5, 0.7)", Domain.Box(2, -1, 1)), new() { MaxCoefficients = 0 });

        Assert.Contains("18 coefficients, and the limit is 5. The accelerator ran alone", result.Warnings[0], StringComparison.Ordinal);
        Assert.DoesNotContain(PointSource.CuttingPlane, sources);
        Assert.Equal((Outcome.ContractionViolation, StopReason.Exhausted), (hopeless.Outcome, hopeless.StopReason));
        Assert.Contains("The accelerator ran alone", hopeless.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_success_with_no_declared_norm_is_not_warned_of_the_limit_on_coefficients() =>
        Assert.Empty(FixedPoint.Solve(On("cos(x)", Domain.Box(2, -1, 1)), new() { MaxCoefficients = 0 }).Warnings);

    [Theory]
    [InlineData("box")]
    [InlineData("pinned")]
    [InlineData("ball")]
    [InlineData("simplex")]
    [InlineData("flat")]
    public void Steep_random_maps_are_solved_without_leaving_the_domain(string shape)
    {
        var domain = shape switch
        {
            "box" => Domain.Box(4, 0, 1),
            "pinned" => Domain.Box([0, 0.25, 0, 0], [1, 0.25, 1e-3, 1]),
            "ball" => Domain.Ball([0.3, 0, 0, 0.3], 1),
            "simplex" => Domain.Simplex(4),
            _ => Domain.Polytope(
                [[1, 1, 1, 0], [-1, -1, -1, 0], [-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0], [0, 0, 0, -1], [1, 0, 0, 1]],
                [1, -1, 0, 0, 0, 0, 1]),
        };
        var (set, probes) = (domain.Open(CancellationToken.None), 0);

        Gen.Double[-8, 8].Array[20].ForCases(40, entries =>
        {
            var map = Map.From((x, image) =>
            {
                for (var i = 0; i < 4; i++)
                {
                    image[i] = 1.2 * Math.Tanh((entries[16 + i] / 4) + TensorPrimitives.Dot(entries.AsSpan(4 * i, 4), x));
                }

                set.Project(image);
            });
            foreach (var preference in Enum.GetValues<Preference>())
            {
                probes += Solved(new Problem(map, domain), new() { Prefer = preference }).Sources.Count(IsProbe);
            }
        });

        Assert.NotEqual(0, probes);

        static bool IsProbe(PointSource source) => source == PointSource.Jacobian;
    }

    [Fact]
    public void A_domain_of_one_point_is_evaluated_once()
    {
        var result = FixedPoint.Solve(On("x + 1", Domain.Box(2, 3, 3)));

        Assert.Equal((Outcome.FeasibilityViolation, 1), (result.Outcome, result.Evaluations));
    }

    [Theory]
    [InlineData("-2 * log10(1e-4 / 3.7 + 2.51e-5 * (x + 7)) - 7", 0.34939248695361, 5)]
    [InlineData("clip(x + 1e-7, -1, 1)", 1, 10)]
    [InlineData("0.3 - tanh(500 * (x - 0.3)) / 2", 0.3, 25)]
    [InlineData("x - clip(x - 0.3, -1e-6, 1e-6)", 0.3, 60)]
    [InlineData("2 * x - 0.3", 0.3, 40)]
    public void One_variable_is_quick(string text, double answer, int most)
    {
        var (result, _) = Solved(On(text, Domain.Box(1, -1, 1)));

        Claims.IsNear([answer], result.Point, 1e-9);
        Assert.InRange(result.Evaluations, 1, most);
    }
}
