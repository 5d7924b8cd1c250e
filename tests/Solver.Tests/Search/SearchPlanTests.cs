using LpService.Solver.Cuts;
using LpService.Solver.Numerics;
using LpService.Solver.Search;

namespace LpService.Solver.Tests;

public class SearchPlanTests
{
    [Fact]
    public void A_centre_that_ends_with_neither_answer_nor_certificate_hands_over_to_the_ellipsoid() =>
        Assert.Equal([PointSource.CuttingPlane, PointSource.Ellipsoid], Declared(new() { P = 4 }, 2000).Select(stage => stage.Source));

    [Fact]
    public void An_unknown_p_raises_the_degree_as_far_as_fits()
    {
        Assert.Equal([2, 4, 6, 8, 10], Declared(new(), 27).Select(stage => stage.Degree));
        Assert.Equal([2, 4, 6, 8, 16, 20], Declared(new() { UnknownMatrix = true }, 2000).Select(stage => stage.Degree));
        Assert.Equal([2, 4, 6], Declared(new() { P = 6, UnknownWeights = true }, 2000).Select(stage => stage.Degree));
    }

    private static List<Stage> Declared(NormPromise norm, int mostCoefficients)
    {
        var problem = KnownMaps.Make("x / 2", 3, norm);
        var cores = new SecondCore();
        var context = new SolveContext(problem, new() { MaxCoefficients = mostCoefficients }, problem.Domain.Open(default), cores, default);
        context.Evaluator.Record([1, 1, 1], [0.5, 0.5, 0.5], PointSource.Start);
        return [.. SearchPlan.Stages(context).Where(stage => stage.IsDeclared)];
    }
}
