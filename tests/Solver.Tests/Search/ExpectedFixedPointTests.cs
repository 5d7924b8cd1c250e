namespace LpService.Solver.Tests;

public class ExpectedFixedPointTests
{
    private static readonly Problem Pennies = KnownMaps.Make("where(roll(x, 1) * [-1, 1] > [0.25, 0.29], -0.5, 0.7)", 2, new());

    [Theory]
    [InlineData(0, "[1]", SolverMethod.Auto)]
    [InlineData(1, "[1, x[0], x[1]]", SolverMethod.Auto)]
    [InlineData(1, "[1, x[0], x[1]]", SolverMethod.Ellipsoid)]
    [InlineData(2, "concatenate((1, x, x^2, x[0] * x[1]))", SolverMethod.CuttingPlane)]
    [InlineData(3, "concatenate((1, x, x^2, x^3, x[0] * x[1], x[0] * x[1] * x))", SolverMethod.Auto)]
    public void Matching_pennies_has_a_mixed_fixed_point_against_polynomials(int degree, string monomials, SolverMethod method)
    {
        var problem = Pennies with { Operators = OperatorSet.Polynomial(degree) with { Bound = 3 } };

        var result = FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-9 });

        Withstands(problem, result, Expression.CompileFeatures(monomials, 2), 1e-9);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("[1, x, x^2, x^3]", SolverMethod.Auto)]
    [InlineData("[1, x, sin(3 * x), cos(3 * x)]", SolverMethod.Auto)]
    [InlineData("[1, x, abs(x)]", SolverMethod.Ellipsoid)]
    public void Separable_operators_need_no_monotonicity(string text, SolverMethod method)
    {
        var features = Expression.CompileSeparableFeatures(text);
        var problem = Pennies with { Operators = OperatorSet.Separable(features, features.OutputLength) };

        var result = FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-8 });

        Withstands(problem, result, features, 1e-8);
        Assert.Empty(result.Distribution!.MonotonicityPairs);
    }

    [Theory]
    [InlineData("[1, x[0], x[1], tanh(x[0] + x[1])]", false)]
    [InlineData("[1 + x[0], x[0] - x[1], 2 * x[1], 0, x[1]]", false)]
    [InlineData("[1, x[0]]", true)]
    public void Features_are_used_as_written_with_a_warning_if_they_miss_1_or_x(string text, bool warns)
    {
        var features = Expression.CompileFeatures(text, 2);
        var problem = Pennies with { Operators = OperatorSet.Features(features, features.OutputLength) };

        var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-7 });

        Withstands(problem, result, features, 1e-7);
        Assert.Equal(warns, result.Warnings.Any(warning => warning.Contains("do not span", StringComparison.Ordinal)));
    }

    [Fact]
    public void Pairs_from_the_inner_cutting_plane_serve_as_cuts_and_enter_the_gap()
    {
        var (features, pairs) = (Expression.CompileFeatures("concatenate((1, x, x^2, x * roll(x, 1)))", 3), 0);
        for (var k = 0; k < 60; k++)
        {
            var problem = KnownMaps.Make(
                "sin(7 * roll(x, 1) + 3 * sign(x - t))", 3, new(), ("t", (k - 29.5) / 100)) with
            { Operators = OperatorSet.Polynomial(2) };

            var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-7 });

            Withstands(problem, result, features, 1e-7);
            pairs += result.Distribution!.MonotonicityPairs.Count;
        }

        Assert.True(pairs > 0);
    }

    [Fact]
    public void Best_replies_in_rock_paper_scissors_average_to_the_equilibrium()
    {
        var map = Expression.Compile("u = roll(x, 1) - roll(x, 2) + [0, 1e-9, 2e-9]; b = where(u == max(u), 1, 0); b / sum(b)", 3);
        var problem = new Problem(map, Domain.Simplex(3)) { Operators = OperatorSet.Polynomial(1) };

        var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-8 });

        Withstands(problem, result, Expression.CompileFeatures("concatenate((1, x))", 3), 1e-8);
        Claims.IsNear([1 / 3.0, 1 / 3.0, 1 / 3.0], result.Point, 1e-6);
    }

    [Fact]
    public void A_decrease_bounds_the_unknown_potential_at_the_mean()
    {
        // It spirals in under Q = (x₀ − 0.2)² + (x₁ + 0.1)²/4, whose gradient has a matrix of norm below 3.
        var problem = KnownMaps.Make(
            "y = (x - [0.2, -0.1]) * [1, 0.5]; w = y - 0.02 * ([-y[1], y[0]] + 0.03 * y); "
            + "[0.2, -0.1] + [1, 2] * w * min(1, 0.2 / max(norm(w), 1e-300))", 2, new());
        problem = problem with { Operators = OperatorSet.Polynomial(1) with { Bound = 3, Decrease = 5e-4 } };

        var result = FixedPoint.Solve(problem, new() { Tolerance = 1e-9 });

        Assert.Equal(result.Distribution!.Gap / 5e-4, result.PotentialBound);
        Assert.InRange(Math.Pow(result.Point![0] - 0.2, 2) + (Math.Pow(result.Point[1] + 0.1, 2) / 4), 0, result.PotentialBound!.Value);
    }

    [Fact]
    public void A_map_that_leaves_the_domain_is_reported_as_such()
    {
        var result = FixedPoint.Solve(KnownMaps.Make("x + 0.5", 2, new()) with { Operators = OperatorSet.Polynomial(1) });

        Assert.Equal(Outcome.FeasibilityViolation, result.Outcome);
        Assert.InRange(result.Evaluations, 1, 200);
    }

    [Fact]
    public void A_gap_below_rounding_ends_at_the_precision_limit()
    {
        var result = FixedPoint.Solve(Pennies with { Operators = OperatorSet.Polynomial(1) }, new() { Tolerance = 1e-30 });

        Assert.Equal((Outcome.Inconclusive, StopReason.PrecisionLimit), (result.Outcome, result.StopReason));
        Assert.InRange(result.Distribution!.Gap!.Value, 0, 1e-12);
        Assert.InRange(result.Evaluations, 1, 1000);
    }

    [Fact]
    public void A_feature_with_a_jump_that_stops_the_search_is_warned_of()
    {
        var operators = OperatorSet.Separable(Expression.CompileSeparableFeatures("[1, x, sign(x)]"), 3);

        var result = FixedPoint.Solve(KnownMaps.Make("where(x > 0, -0.5, 0.7)", 1, new()) with { Operators = operators });

        Assert.Equal(Outcome.Inconclusive, result.Outcome);
        Assert.Contains(result.Warnings, warning => warning.Contains("continuous", StringComparison.Ordinal));
    }

    [Fact]
    public void A_feature_that_is_not_finite_fails_the_solve_and_is_named()
    {
        var result = FixedPoint.Solve(
            Pennies with { Operators = OperatorSet.Separable(Expression.CompileSeparableFeatures("[1, x, log(x)]"), 3) });

        Assert.Equal(StopReason.MapError, result.StopReason);
        Assert.Contains("log(x)", result.Error, StringComparison.Ordinal);
    }

    private static void Withstands(Problem problem, SolverResult result, Expression features, double tolerance)
    {
        Assert.Equal((Outcome.ExpectedFixedPoint, StopReason.Converged), (result.Outcome, result.StopReason));
        var (distribution, k, d) = (result.Distribution!, features.OutputLength, problem.Domain.Dimension);
        Claims.IsDistribution(problem, distribution);
        Claims.IsNear(distribution.Mean, result.Point, 1e-14);
        Assert.Equal(problem.Map.At(result.Point!), result.Image);
        Assert.InRange(distribution.Support.Count, 1, (k * d) + 1);
        Assert.All(distribution.MonotonicityPairs, pair => Assert.True(pair.Weight > 0));

        double Feature(IReadOnlyList<double> x, int i, int j) => features.At(problem.Operators!.IsSeparable ? [x[i]] : x, k)[j];
        var entries =
            from i in Enumerable.Range(0, d)
            from j in Enumerable.Range(0, k)
            select distribution.Support.Sum(atom => atom.Weight * (atom.Point[i] - atom.Image[i]) * Feature(atom.Point, i, j))
                + distribution.MonotonicityPairs.Sum(
                    pair => pair.Weight * (pair.X[i] - pair.Y[i]) * (Feature(pair.X, i, j) - Feature(pair.Y, i, j)));
        Assert.Equal(problem.Operators!.Bound * Math.Sqrt(entries.Sum(entry => entry * entry)), distribution.Gap!.Value, 1e-13);
        Assert.InRange(distribution.Gap.Value, 0, tolerance);
    }
}
