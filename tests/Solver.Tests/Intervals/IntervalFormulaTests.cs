using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Tests;

/// <summary>Holds the ranges and slopes of every primitive to the values of f at seeded points of boxes of all sizes.</summary>
public class IntervalFormulaTests
{
    private const int Dimension = 4;

    private const string Matrix = "A = x.reshape(2, 2) + 3 * eye(2)\n";

    public static TheoryData<string> Texts =>
    [
        "x", "x + x", "1 + x", "x - x[::-1] + x[0] * x", "x + 0.1 - sin(x[1])", "ones(4) / 3",
        "concatenate((x[2:] * x[:2], [1], [x[0]**3]))", "pad(x[:2], 1) + roll(x, 1)", "x[[3, 3, 0, 1]] / (3 + x)",
        "y = x.copy()\ny[[1, 3]] = x[:2]**2\ny", "bincount([0, 2, 2, 3], weights=x**2, minlength=4)",
        "abs(x) - maximum(x, x[::-1] / 2) + clip(2 * x, -0.3, 0.4)", "maximum(where([1, 0, 1, 0], x, -inf), x[::-1])",
        "where(x > 0.2, x**2, -x[::-1])", "where(x > 0, log(x), 0)", "floor(2 * x) + sign(x) * x", "(3 * x) % 0.7", "round(x) + x // 0.6",
        "x[argmax(x)] * x", "x[argsort(x)]", "sort(x)", "median(x) * x", "searchsorted([-0.5, 0, 0.5], x) + x",
        "x * sum(x) + prod(x)", "max(x) - min(x) * x", "max(outer(x, x), axis=0)", "cumsum(x) * cumprod(x)", "x * std(x) + mean(x)",
        "softmax(3 * x)", "x * logsumexp(concatenate((x, [-inf])))", "x * norm(x) + norm(x, 1) + norm(x, 3)",
        "interp(x, [-0.6, -0.1, 0.3, 0.8], [2, -1, 0.5, 0.5])", "interp([-2, 0.1, 1.5, 9], arange(4) + x / 3, x**2)",
        "interp(x[::-1], linspace(-0.5, 0.5, 4), x)", "(x.reshape(2, 2) @ x.reshape(2, 2).T).ravel()", "x @ outer(x, [1, 2, 3, 4])",
        "S @ tanh(x) + S.T @ x", "(S @ outer(x, [1, 2])).sum(axis=1)", "einsum('bij,bjk->bik', x.reshape(2, 2, 1), x.reshape(2, 1, 2))[0]",
        Matrix + "linalg.inv(A)", Matrix + "linalg.solve(A, x.reshape(2, 2)**2)", Matrix + "linalg.det(A[::-1]) * x",
        Matrix + "linalg.cholesky(A @ A.T)", "linalg.solve([[2, 1, 0, 0], [1, 3, 1, 0], [0, 1, 4, 1], [1, 0, 1, 5]], x)",
        "1 / x[::-1] + tan(2 * x)", "sqrt(x) + abs(x)**0.3", "(2 + x)**x[::-1]", "arctan2(x, x[::-1]) + hypot(x, x[::-1])",
        "x[0] / (exp(3 * x) + 1)", "exp(x[::-1]) / (1 + exp(x[::-1])) * 2", "x + 1 / (1 + exp(1 / (1 + exp(x[1]))))",
        "where(x < x[::-1], x[::-1], x) - where(x <= 0.1, x, 0.1) * x * x", "where(sqrt(x) > 0.5, sqrt(x), 0.5)",
        "where(0.5 < sqrt(x), 0.5, sqrt(x))", "linalg.lstsq(vstack((eye(4) * 3 + x, x**2)), concatenate((x, [1])))[0]",
        "linalg.pinv(x.reshape(2, 2, 1) + [[[3], [1]], [[2], [4]]])",
        "special.xlogy(abs(x), abs(x))", "stats.norm.cdf(x) + stats.norm.logpdf(x) + special.expit(x)",
    ];

    [Theory, MemberData(nameof(Texts))]
    public void Ranges_and_slopes_hold_at_every_pair_of_points(string text)
    {
        var sparse = Parameter.Sparse(4, 4, [0, 0, 1, 3], [1, 3, 1, 2], [0.5, -2, 3, 0.1]);
        var expression = Expression.Compile(text, Dimension, new Dictionary<string, Parameter> { ["S"] = sparse });
        var formula = new IntervalFormula(expression.Graph, new Effort(1e9, default));
        var random = new Random(5);
        var narrow = 0;
        Assert.Null(formula.WithoutRule ?? formula.Undecided);
        for (var trial = 0; trial < 150; trial++)
        {
            var width = Math.Pow(10, -(trial % 3 * (trial % 3) * 1.5));
            var box = IntervalArray.Of(Dimension, _ => Side(random, width));
            var ranges = formula.Over(box);
            var (x, other) = (PointOf(box, random), PointOf(box, random));
            var residual = formula.ResidualAt(x);
            AssertValues(expression.At(x), x, residual, ranges);
            if (ranges.IsDefined)
            {
                narrow += AssertSlopes(ranges, x, other, residual, formula.ResidualAt(other)) ? 1 : 0;
            }
        }

        Assert.True(narrow > 0, "No box had bounded slopes that were close to the true ones.");
    }

    [Theory]
    [InlineData("M @ x - 0.3 * x")]
    [InlineData("(x * x[::-1]) @ M + 1")]
    [InlineData("S @ tanh(x) - S.T @ x * x[0]")]
    public void Long_products_hold_too(string text)
    {
        const int Order = 160;
        var random = new Random(6);
        double[] entries = [.. Enumerable.Range(0, Order * Order).Select(_ => random.NextDouble() - 0.5)];
        int[] rows = [.. entries.Select((_, k) => k / Order)], columns = [.. entries.Select((_, k) => k % Order)];
        var expression = Expression.Compile(text, Order, new Dictionary<string, Parameter>
        {
            ["M"] = Parameter.FromArray(entries, [Order, Order]),
            ["S"] = Parameter.Sparse(Order, Order, rows, columns, entries),
        });
        var formula = new IntervalFormula(expression.Graph, new Effort(1e9, default));
        var box = IntervalArray.Of(Order, _ => Side(random, 1e-7));
        var (x, other) = (PointOf(box, random), PointOf(box, random));

        AssertValues(expression.At(x), x, formula.ResidualAt(x), formula.Over(box));
        Assert.True(AssertSlopes(formula.Over(box), x, other, formula.ResidualAt(x), formula.ResidualAt(other)));
    }

    [Theory]
    [InlineData("where(x < 0.5, 0.8, 0.2)", 0.49, 0.51, true)]
    [InlineData("(2 * x) % 1", 0.49, 0.51, true)]
    [InlineData("tan(x)", 1.5, 1.6, true)]
    [InlineData("1 / (x - 1)", 0.9, 1.1, true)]
    [InlineData("where(x < 0.5, 0.8, 0.5)", 0.49, 0.51, false)]
    [InlineData("floor(x)", 0.9, 1.1, false)]
    public void A_jump_is_followed_on_both_sides(string text, double lower, double upper, bool isExcluded)
    {
        var formula = new IntervalFormula(Expression.Compile(text, 1).Graph, new Effort(1e6, default));

        var ranges = formula.Over(new IntervalArray([lower], [upper]));

        Assert.False(ranges.ExcludesFixedPoint);
        Assert.Equal(isExcluded, ranges.ExcludesFixedPointByCases(2));
    }

    // Some sides have no width, and some end on a round number, where kinks are.
    private static Interval Side(Random random, double width)
    {
        var lower = random.Next(6) == 0 ? random.Next(-2, 3) / 2.0 : (2 * random.NextDouble()) - 1;
        return new(lower, random.Next(8) == 0 ? lower : lower + (width * random.NextDouble()));
    }

    private static double[] PointOf(IntervalArray box, Random random) =>
        box.ToArray(side => Math.Clamp(side.Lower + (side.Width * ((1.4 * random.NextDouble()) - 0.2)), side.Lower, side.Upper));

    private static void AssertValues(double[] image, double[] x, IntervalArray residual, BoxRanges ranges)
    {
        for (var i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(image[i]))
            {
                Assert.True(ranges.Image[i].IsPartial || !ranges.Image[i].IsBounded);
                continue;
            }

            var rounded = image[i] + Interval.Within(1e-11 * (1 + Math.Abs(image[i])));
            Assert.True(rounded.Meets(residual[i] + x[i]), $"f at {string.Join(", ", x)}");
            Assert.True(ranges.Residual[i].Meets(residual[i]) && ranges.Image[i].Meets(residual[i] + x[i]));
        }
    }

    // Also says whether the check was a sharp one.
    private static bool AssertSlopes(BoxRanges ranges, double[] x, double[] other, IntervalArray atX, IntervalArray atOther)
    {
        var steps = x.Zip(other, (a, b) => (Interval)a - b).ToArray();
        var rows = new IntervalJacobian(ranges).Rows;
        var radii = new RadiusPush(ranges).Of(Array.ConvertAll(steps, step => step.Magnitude));
        var isSharp = true;
        for (var i = 0; i < x.Length; i++)
        {
            var change = atX[i] - atOther[i];
            var predicted = rows[i].Split(-1, j => steps[j]).Others;
            Assert.True(predicted.Meets(change), $"Row {i} between {string.Join(", ", x)} and {string.Join(", ", other)}");
            Assert.True((change + steps[i]).Mignitude <= radii[i]);
            isSharp &= predicted.Width <= 1e-3 * steps.Max(step => step.Magnitude);
        }

        return isSharp;
    }
}
