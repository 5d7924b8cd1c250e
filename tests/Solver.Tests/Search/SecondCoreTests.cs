using LpService.Solver.Numerics;

namespace LpService.Solver.Tests;

public class SecondCoreTests
{
    private const string Turn = "z = 0.3*sin(arange(len(x))+1); clip(z + 0.999*roll(x - z, 1), -1, 1)";

    private static readonly Dictionary<string, Problem> Families = new()
    {
        ["moments"] = KnownMaps.Make(Turn, 7, new() { P = 4 }),
        ["moments, with a shared Hessian"] = KnownMaps.Named("orbit", 70, 4),
        ["free weights"] = KnownMaps.Make(Turn, 7, new() { P = 4, UnknownWeights = true }),
        ["monomials"] = KnownMaps.Make(Turn, 7, new() { P = 4, UnknownMatrix = true }),
        ["monotone features"] = KnownMaps.Make(Turn, 3, new()) with { Operators = OperatorSet.Polynomial(1) },
        ["separable features"] = KnownMaps.Make(Turn, 3, new()) with
        {
            Operators = OperatorSet.Separable(Expression.CompileSeparableFeatures("[1, x, x^2]"), 3),
        },
    };

    public static TheoryData<string> Names => [.. Families.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_family_asks_for_the_same_points_with_and_without_the_second_core(string family)
    {
        var alone = Run(Families[family], CoreUse.Never);
        var shared = Run(Families[family], CoreUse.Always);

        Assert.Equal(0, alone.HalvesTaken);
        Assert.True(shared.HalvesTaken > 0);
        Assert.Equal(alone.Points, shared.Points);
    }

    private static (List<double[]> Points, long HalvesTaken) Run(Problem problem, CoreUse use)
    {
        var recorder = new Recorder();
        using var session = FixedPoint.Begin(
            problem, new() { Method = SolverMethod.CuttingPlane, MaxEvaluations = 500, CoreUse = use, Observer = recorder });
        session.Solve(CancellationToken.None);
        return ([.. recorder.Steps.Select(step => step.Point)], session.Cores.HalvesTaken);
    }
}
