using System.Globalization;

namespace LpService.Solver.Tests;

/// <summary>Seeded formulas whose truth is known by construction, whatever random part h they have.</summary>
public class PlantedFixedPointTests
{
    // Each is defined everywhere.
    private static readonly string[] Forms =
    [
        "({0} + {1})", "({0} - {1})", "({0} * {1})", "({0} / (1.5 + sin({1})))", "maximum({0}, {1})", "minimum({0}, {1})", "abs({0})",
        "sin(3 * {0})", "cos({0})", "tanh(2 * {0})", "exp(tanh({0}))", "log1p({0}**2)", "sqrt(abs({0}))", "arctan({0})", "erf({0})",
        "roll({0}, 1)", "(sum({0}) + 0 * y)", "(max({0}) + 0 * y)", "cumsum({0})", "sort({0})", "softmax({0})", "hypot({0}, {1})",
        "where({0} > 0.123, {1}, -y)", "floor({0} + 0.317)", "interp({0}, [-1, 0.2, 1], [1, -1, 0.5])", "(({0} + 1e9) - 1e9)",
        "linalg.solve(eye(len(y)) + outer(sin({0}), sin({0})), {1})",
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 6)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_planted_fixed_point_is_never_excluded(int seed)
    {
        var random = new Random(seed);
        var enclosed = 0;
        for (var trial = 0; trial < 15; trial++)
        {
            // Some coordinates are on a side of the box.
            double[] planted =
                [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Math.Clamp((2.4 * random.NextDouble()) - 1.2, -1, 1))];
            var problem = Pose("z + h(x) - h(z)", planted, random);

            var all = FixedPoint.FindAll(problem, new() { MaxEvaluations = 300 });
            var one = FixedPoint.Solve(problem, new() { Start = planted });

            Assert.True(AllFixedPointsTests.Covers(all, planted), $"{problem.Map}");
            Assert.True(one.Enclosure is null || ProofCase.Holds(one.Enclosure, planted), $"{problem.Map}");
            Assert.DoesNotContain("holds no fixed point", one.Summary, StringComparison.Ordinal);
            enclosed += one.Enclosure is null ? 0 : 1;
        }

        Assert.InRange(enclosed, 10, 15);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_near_miss_is_never_enclosed(int seed)
    {
        string[] misses =
        [
            "x + (h(x) - h(z))**2 + 1e-25", "x - abs(h(x) - h(z)) - 1e-40", "x + where(h(x) > h(z), 1e-30, -1e-30) + (h(x) - h(z))",
            "x + exp(-1000 - h(x)**2)", "x + 1e-20 * where(x > z, -1, 1) * exp(tanh(h(x)))",
        ];
        var random = new Random(100 + seed);
        foreach (var miss in misses.Concat(misses))
        {
            double[] near = [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => (2 * random.NextDouble()) - 1)];
            var problem = Pose(miss, near, random);

            var all = FixedPoint.FindAll(problem, new() { MaxEvaluations = 300 });
            var one = FixedPoint.Solve(problem, new() { Start = near, MaxEvaluations = 50 });

            Assert.True(all.FixedPoints is [] && one.Enclosure is null, $"{problem.Map}");
            Assert.DoesNotContain("does hold", one.Summary, StringComparison.Ordinal);
        }
    }

    private static Problem Pose(string result, double[] z, Random random)
    {
        var text = $"def h(y):\n    return {Formula(random, 3)}\ndef f(x):\n    return {result}";
        return new(Expression.Compile(text, z.Length, new Dictionary<string, Parameter> { ["z"] = z }), Domain.Box(z.Length, -1, 1));
    }

    private static string Formula(Random random, int depth) => depth == 0
        ? string.Create(CultureInfo.InvariantCulture, $"({(4 * random.NextDouble()) - 2:F3} * y + {random.NextDouble():F3})")
        : string.Format(
            CultureInfo.InvariantCulture, Forms[random.Next(Forms.Length)], Formula(random, depth - 1), Formula(random, depth - 1));
}
