using LpService.Solver.Numerics;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

/// <summary>With exact derivatives the default method is quick on large, slow maps, and still ends where the iteration does.</summary>
public class ExactDerivativeTests
{
    private const string Diffusion = "p = pad(x, 1); y = (p[2:] + p[:-2]) / 2";

    [Fact]
    public void Jacobis_map_on_a_long_line_takes_one_jacobian()
    {
        var result = Solve($"{Diffusion}; y + 1e-7", new double[5000], new() { Tolerance = 1e-13 });

        Claims.IsNear([.. Enumerable.Range(1, 5000).Select(i => 1e-7 * i * (5001 - i))], result.Point, 1e-7);
        Assert.Equal(1, result.Jacobians);
        Assert.InRange(result.Evaluations, 1, 10);
    }

    [Theory]
    [InlineData(40, 3)]
    [InlineData(200, 3)]
    [InlineData(6000, 3)]
    [InlineData(6000, 3000)]
    public void A_bellman_operator_with_a_discount_near_one_is_solved_by_policy_iteration(int states, int reach)
    {
        var random = new Random(states);
        int[] rows = [.. Enumerable.Range(0, 6 * states).Select(k => k / 2)];
        int[] columns = [.. rows.Select(row => (row + states + random.Next(-reach, reach + 1)) % states)];
        var moves = Parameter.Sparse(3 * states, states, rows, columns, [.. rows.Select((_, k) => k % 2 == 0 ? 0.75 : 0.25)]);
        var map = Expression.Compile(
            "(R + 0.99999 * (P @ x)).reshape(3, -1).max(axis=0)",
            states,
            new Dictionary<string, Parameter> { ["P"] = moves, ["R"] = Draw(3 * states, 1) });
        var problem = new Problem(map, Domain.Unbounded(states));

        var result = FixedPoint.Solve(problem, new() { Start = new double[states], Tolerance = 1e-8 });

        Claims.IsSolved(problem, result, 1e-8);
        Assert.InRange(result.Jacobians, 1, 80);
        Assert.InRange(result.Evaluations, 1, 800);
    }

    [Theory]
    [InlineData(Preference.Iteration, 0, 1.09)]
    [InlineData(Preference.Iteration, 1.2, 1.09)]
    [InlineData(Preference.Nearest, 1.3, 1.29)]
    public void Bratus_equation_gets_its_cool_solution_unless_the_nearest_is_asked_for(Preference prefer, double height, double peak)
    {
        double[] start = [.. Enumerable.Range(1, 999).Select(i => height * Math.Sin(Math.PI * i / 1000))];

        var result = Solve($"{Diffusion}; y + 3.5e-6 / 2 * exp(x)", start, new() { Prefer = prefer, Tolerance = 1e-13 });

        Assert.Equal(peak, result.Point!.Max(), 0.01);
    }

    // u is a vector of random numbers in [0, 1].
    [Theory]
    [InlineData("1 - (1 - 0.8 * x) * exp(-0.105 * (roll(x, 1) + x[(7 * arange(len(x))) % len(x)]))", 0, 1e-4)]
    [InlineData("(x + roll(x, 1) + roll(x, -1)) / 3 + 0.25 * (x - x ** 3)", -0.01, 0.01)]
    [InlineData("y = (2 + u) * x + roll(x, 1) + roll(x, -1) + 3 * mean(x); y / norm(y)", -0.1, 0.1)]
    [InlineData("x * exp(0.2 * (0.6 + 0.6 * u - x - 0.45 * (roll(x, 1) + roll(x, -1))))", 0.001, 0.02)]
    [InlineData("x + 0.5 * sin(x) + 0.01 * (roll(x, 1) - x)", 1.6, 1.7)]
    [InlineData("sqrt(x) / 2 + 0.99 * roll(x, 1) + u", 0, 0)]
    public void With_many_variables_it_ends_where_plain_iteration_does(string text, double low, double high)
    {
        double[] start = [.. Draw(150, 2).Select(u => double.Lerp(low, high, u))];
        var limit = WantedPointTests.Limit(Compile(text, 150), start);

        Claims.IsNear(limit, Solve(text, start, new()).Point, 1e-6 * Math.Max(1, limit.Max()));
    }

    [Theory]
    [InlineData("maximum(x, maximum(a, b))", 30)]
    [InlineData("maximum(x, maximum(a, b))", 300)]
    [InlineData("where(u > 0.3, maximum(x, maximum(a, b)), minimum(a, b))", 300)]
    public void An_undiscounted_game_gets_its_least_value(string choice, int states)
    {
        var text = "i = arange(len(x)); goal = where(i % 29 == 0, 1.0, 0.0); live = where(i % 29 == 15, 0.0, 1 - goal)\n"
            + "a = (roll(x, 1) + roll(x, -1)) / 2; b = (roll(x, 2) + roll(x, -3)) / 2\n"
            + $"goal + live * {choice}";

        var result = Solve(text, new double[states], new());

        Claims.IsNear(WantedPointTests.Limit(Compile(text, states), new double[states]), result.Point, 1e-7);
        Assert.InRange(result.Jacobians, 1, 40);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-30)]
    public void A_markov_chain_keeps_its_mass(double tolerance)
    {
        var problem = new Problem(Compile("m = x * (0.1 + u / 3); x - 2 * m + roll(m, 1) + roll(m, -1)", 2000), Domain.Unbounded(2000));

        var result = FixedPoint.Solve(problem, new() { Start = Draw(2000, 3), Tolerance = tolerance, MaxEvaluations = 300 });

        Assert.InRange(result.Residual!.Value, 0, 1e-10);
        Assert.Equal(1, result.Point!.Sum() / Draw(2000, 3).Sum(), 1e-6);
    }

    [Fact]
    public void A_map_that_converges_fast_pays_for_no_jacobian() =>
        Assert.Equal(0, Solve("u + tanh(roll(x, 1)) / 3", new double[5000], new()).Jacobians);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_caller_can_supply_the_derivative(bool hasEntries)
    {
        var problem = new Problem(hasEntries ? new RodWithEntries() : new RodWithProducts(), Domain.Unbounded(400));

        var (result, sources) = Solved(problem, new() { Start = new double[400] });

        Assert.InRange(result.Jacobians, 1, 15);
        Assert.InRange(result.Evaluations, 1, 20);
        Assert.DoesNotContain(PointSource.Jacobian, sources);
    }

    [Fact]
    public void The_points_do_not_depend_on_the_second_core()
    {
        const string Text = "p = pad(x.reshape(70, 70), 1)\n"
            + "((p[2:, 1:-1] + p[:-2, 1:-1] + p[1:-1, 2:] + p[1:-1, :-2]) / 4).ravel() + 2e-4 * exp(x)";

        var alone = Solve(Text, new double[4900], new() { CoreUse = CoreUse.Never });
        var shared = Solve(Text, new double[4900], new() { CoreUse = CoreUse.Always });

        Assert.Equal(alone.Point, shared.Point);
    }

    [Fact]
    public void A_large_map_ends_soon_at_the_limit_of_precision()
    {
        var problem = new Problem(Compile("0.9999 * roll(x, 1) + u", 50_000), Domain.Unbounded(50_000));

        var result = FixedPoint.Solve(problem, new() { Start = new double[50_000], Tolerance = 1e-30 });

        Assert.Equal(StopReason.PrecisionLimit, result.StopReason);
        Assert.InRange(result.Evaluations, 1, 1000);
    }

    private static double[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }

    private static Expression Compile(string text, int dimension) =>
        Expression.Compile(text, dimension, new Dictionary<string, Parameter> { ["u"] = Draw(dimension, 1) });

    private static SolverResult Solve(string text, double[] start, SolverOptions options)
    {
        var problem = new Problem(Compile(text, start.Length), Domain.Unbounded(start.Length));
        var result = FixedPoint.Solve(problem, options with { Start = start });
        Claims.IsSolved(problem, result, options.Tolerance);
        return result;
    }

    private class Rod : IMap
    {
        protected const double Heat = 5e-6;

        public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
        {
            for (var i = 0; i < x.Length; i++)
            {
                image[i] = Mean(x, i) + (Heat * Math.Exp(x[i]));
            }
        }

        protected static double Mean(ReadOnlySpan<double> x, int i) => ((i > 0 ? x[i - 1] : 0) + (i + 1 < x.Length ? x[i + 1] : 0)) / 2;
    }

    private sealed class RodWithEntries : Rod, IJacobianMap
    {
        public void Differentiate(ReadOnlySpan<double> x, JacobianEntries entries, CancellationToken cancellationToken)
        {
            for (var i = 0; i < x.Length; i++)
            {
                entries.Add(i, i, Heat * Math.Exp(x[i]));
                if (i > 0)
                {
                    entries.Add(i, i - 1, 0.5);
                    entries.Add(i - 1, i, 0.5);
                }
            }
        }
    }

    private sealed class RodWithProducts : Rod, IJacobianProductMap
    {
        public void MultiplyJacobian(
            ReadOnlySpan<double> x, ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken)
        {
            for (var i = 0; i < x.Length; i++)
            {
                product[i] = Mean(direction, i) + (Heat * Math.Exp(x[i]) * direction[i]);
            }
        }
    }
}
