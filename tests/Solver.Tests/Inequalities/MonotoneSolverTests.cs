using CsCheck;
using LpService.Solver.Cuts.Inequalities;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Tests;

public class MonotoneSolverTests
{
    public static TheoryData<string> Domains => ["box", "ball", "simplex"];

    [Theory]
    [MemberData(nameof(Domains))]
    public void A_monotone_operator_gets_a_solution(string domain) =>
        Gen.Double[-2, 2].Array[3].ForCases(15, shift =>
        {
            // A rotation is monotone but no gradient, and the cubes make it nonlinear.
            var (set, cut) = (Open(domain), new Cut(3));
            var field = new Field(x => [x[1] + Math.Pow(x[0], 3) + shift[0], x[2] - x[0] + shift[1], Math.Pow(x[2], 3) - x[1] + shift[2]]);

            new MonotoneSolver(set, field, CancellationToken.None).Solve(set.Centre, cut);

            Assert.Equal(CutKind.Response, cut.Kind);
            Assert.InRange(Gap(set, field, cut.Point), -1e-12, 1e-5);
        });

    [Theory]
    [MemberData(nameof(Domains))]
    public void An_operator_that_is_not_monotone_gets_a_pair_or_else_a_solution(string domain)
    {
        var (set, cut, random) = (Open(domain), new Cut(3), new Random(7));
        var kinds = new HashSet<CutKind>();
        for (var trial = 0; trial < 40; trial++)
        {
            var field = Swirling(random);

            new MonotoneSolver(set, field, CancellationToken.None).Solve(set.Centre, cut);

            kinds.Add(cut.Kind);
            IsAnswer(set, field, cut);
        }

        Assert.Contains(CutKind.Separation, kinds);
    }

    [Fact]
    public void The_inner_cutting_plane_is_reached_when_Newton_fails()
    {
        var (set, cut, random) = (Open("box"), new Cut(3), new Random(11));
        var innerSolves = 0;
        for (var trial = 0; trial < 40; trial++)
        {
            var field = Swirling(random);
            var inequality = new VariationalInequality(set, field, CancellationToken.None);

            inequality.Solve(cut);

            innerSolves += inequality.InnerSolves;
            IsAnswer(set, field, cut);
        }

        Assert.InRange(innerSolves, 1, 39);
    }

    private static ConvexSet Open(string domain) =>
        (domain == "box" ? Domain.Box(3, -1, 1) : domain == "ball" ? Domain.Ball([0, 0.5, 0], 1) : Domain.Simplex(3)).Open(
            CancellationToken.None);

    private static Field Swirling(Random random)
    {
        double[] c = [.. Enumerable.Range(0, 9).Select(_ => (8 * random.NextDouble()) - 4)];
        return new(x => [.. Enumerable.Range(0, 3).Select(i => Math.Sin((2 * c[i] * x[(i + 1) % 3]) + c[3 + i]) + (c[6 + i] * x[i] / 8))]);
    }

    private static void IsAnswer(ConvexSet set, Field field, Cut cut)
    {
        Assert.True(set.Contains(cut.Point));
        if (cut.Kind == CutKind.Response)
        {
            Assert.InRange(Gap(set, field, cut.Point), -1e-12, 1e-5);
            return;
        }

        Assert.True(set.Contains(cut.Partner));
        var (x, y) = (cut.Point, cut.Partner);
        Assert.True(Enumerable.Range(0, 3).Sum(i => (field.At(x)[i] - field.At(y)[i]) * (x[i] - y[i])) < 0);
    }

    private static double Gap(ConvexSet set, Field field, double[] x)
    {
        var (value, best) = (field.At(x), new double[3]);
        set.Minimise(value, best);
        return Enumerable.Range(0, 3).Sum(i => value[i] * (x[i] - best[i]));
    }

    private sealed class Field(Func<double[], double[]> function) : IOperator
    {
        public ReadOnlySpan<double> Scales => [1, 1, 1];

        public double[] At(double[] x) => function(x);

        public void Apply(ReadOnlySpan<double> x, Span<double> value) => function(x.ToArray()).CopyTo(value);
    }
}
