using System.Numerics.Tensors;
using CsCheck;
using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

/// <summary>Of several fixed points, the default method ends on the one that the iteration from the start is heading for.</summary>
public class WantedPointTests
{
    private const double Open = double.PositiveInfinity;

    // u is a vector of random numbers in [0, 1], and U a matrix of them. The start is a formula too.
    [Theory]
    [InlineData("exp(1.3 * (U @ (x - 1)) / sum(U, axis=1))", "0 * u", 7, 0, 1)]
    [InlineData("1 - (1 - 0.8 * x) * exp(-0.3 * (U @ x) / sum(U, axis=1))", "u / 1000", 20, 0, 1)]
    [InlineData("x * exp(0.2 * (0.6 + 0.6 * u - 0.6 * x - 0.3 * ((U + U.T) @ x)))", "0.01 + u[::-1] / 30", 6, 0, Open)]
    [InlineData("0.7 * x + 0.3 * softmax(8 * x + 4 * (U @ x))", "u / sum(u)", 5, 0, 1)]
    [InlineData("(x + tanh((U + U.T - 1) @ x)) / 2", "(u - 0.5) / 5", 10, -1, 1)]
    [InlineData("y = (U + U.T - 1) @ x + 3 * x; y / norm(y)", "u - 0.5", 8, -1, 1)]
    [InlineData("L = U ^ 3; x * mean(L / (L @ x)[:, None], axis=0)", "0 * u + 1 / 8", 8, 0, 1)]
    [InlineData("L = U ^ 3; x * mean(L / (L @ x)[:, None], axis=0)", "0 * u + 1 / 8", 8, -Open, Open)]
    [InlineData("40 * tanh((5 + 20 * u[0]) * (x + roll(x, 1) / 5) / 40)", "u / 100", 3, -Open, Open)]
    [InlineData("(1.1 + u) * x / (1 + x / 1e5)", "0.01 + u", 1, -Open, Open)]
    public void It_ends_where_plain_iteration_does(string text, string start, int dimension, double lower, double upper) =>
        Seeded.Uniform(0, 1).Array[dimension].Array[dimension + 1].ForCases(12, rows =>
        {
            var parameters = new Dictionary<string, Parameter> { ["u"] = rows[0], ["U"] = rows[1..] };
            var map = Expression.Compile(text, dimension, parameters);
            var first = Expression.Compile(start, dimension, parameters).At(new double[dimension]);

            EndsWithIteration(new Problem(map, Domain.Box(dimension, lower, upper)), first);
        });

    [Fact]
    public void A_riccati_equation_gets_its_stabilising_solution() => Seeded.Uniform(-1.2, 1.2).Array[3].Array[4].ForCases(20, rows =>
    {
        var map = Expression.Compile(
            "P = x.reshape(3, 3); g = b @ P @ A; ([[1, 0, 0], [0, 1, 0], [0, 0, 1]] / 100 + A.T @ P @ A"
            + " - outer(A.T @ P @ b, g) / (1 + b @ P @ b)).ravel()",
            9,
            new Dictionary<string, Parameter> { ["b"] = rows[0], ["A"] = rows[1..] });

        EndsWithIteration(new Problem(map, Domain.Unbounded(9)), new double[9]);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void An_undiscounted_game_gets_its_least_value(int sign) => Gen.Int[0, 11].Array[24 * 4].ForCases(20, jumps =>
    {
        // State 23 wins and every seventh loses. A player may also stay put for ever, so any larger value is fixed too.
        var map = Map.From(x => [.. x.Select((value, i) => i switch
        {
            23 => sign,
            _ when i % 7 == 3 => 0,
            _ => sign * Math.Max(sign * value, Math.Max(Worth(x, i, 0), Worth(x, i, 2))),
        })]);

        EndsWithIteration(new Problem(map, Domain.Unbounded(24)), new double[24]);

        double Worth(double[] x, int i, int action) =>
            sign * (x[Math.Clamp(i + jumps[(4 * i) + action] - 5, 0, 23)] + x[Math.Clamp(i + jumps[(4 * i) + action + 1] - 5, 0, 23)]) / 2;
    });

    [Fact]
    public void Where_plain_iteration_overshoots_it_ends_where_a_damped_one_does()
    {
        var problem = On("x - (x ^ 3 - x + 3 * (2 * x - roll(x, 1) - roll(x, -1)))", Domain.Unbounded(6));

        Seeded.Uniform(0, 0.05).Array[6].ForCases(12, start =>
            Claims.IsNear([1, 1, 1, 1, 1, 1], Solved(problem, new() { Start = start }).Result.Point, 1e-9));
    }

    [Fact]
    public void It_does_not_wander_along_a_line_of_fixed_points() => Seeded.Uniform(0, 1).Array[12].Array[12].ForCases(8, cost =>
    {
        var map = Expression.Compile(
            "K = exp(-C / 0.1); 1 / (K.T @ (1 / (K @ x)))", 12, new Dictionary<string, Parameter> { ["C"] = cost });
        double[] start = [.. Enumerable.Repeat(1.0, 12)];

        var point = Solved(new Problem(map, Domain.Box(12, 0, 1e9)), new() { Start = start }).Result.Point!;

        Assert.InRange(point.Sum() / Limit(map, start).Sum(), 0.1, 10);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_nearest_point_may_repel_and_the_default_start_avoids_it(int dimension)
    {
        var problem = On("tanh(1.5 * x)", Domain.Box(dimension, -1, 1));
        double[] start = [.. Enumerable.Repeat(0.1, dimension)];

        Claims.IsNear(new double[dimension], Solved(problem, new() { Start = start, Prefer = Preference.Nearest }).Result.Point, 1e-9);
        Claims.IsNear(Limit(problem.Map, start), Solved(problem).Result.Point, 1e-9);
    }

    [Fact]
    public void A_false_promise_does_not_lead_to_the_repelling_point()
    {
        var problem = On("tanh(1.5 * x + roll(x, 1) / 10)", Domain.Box(3, -1, 1), new() { P = 2 });

        EndsWithIteration(problem, [0.01, 0.02, 0.03]);
    }

    private static void EndsWithIteration(Problem problem, double[] start)
    {
        var limit = Limit(problem.Map, start);

        Assert.All([problem, AsBlackBox(problem)], posed =>
        {
            var (result, _) = Solved(posed, new() { Start = start, Tolerance = 1e-10 * Math.Max(1, limit.Max()) });

            Claims.IsNear(limit, result.Point, 1e-4 * Math.Max(1, limit.Max()));
            Assert.InRange(result.Evaluations, 1, 200);
        });
    }

    internal static double[] Limit(IMap map, double[] x)
    {
        for (var k = 0; k < 200_000; k++)
        {
            var image = map.At(x);
            if (TensorPrimitives.Distance<double>(x, image) <= 1e-12 * Math.Max(1, x.Max()))
            {
                return x;
            }

            x = image;
        }

        throw new InvalidOperationException("Plain iteration does not converge.");
    }
}
