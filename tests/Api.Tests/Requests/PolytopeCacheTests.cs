using LpService.Solver;

namespace LpService.Api.Tests.Requests;

public sealed class PolytopeCacheTests : IDisposable
{
    private readonly Intake _intake = new();

    public void Dispose() => _intake.Dispose();

    [Fact]
    public void A_polytope_is_made_once_and_never_mistaken_for_another()
    {
        var interval = Build("[[1], [-1]]", "[1, 1]").Domain;

        Assert.Same(interval, Build("[[1.0], [-1.0]]", "[1, 1]").Domain);
        Assert.NotSame(interval, Build("[[1], [-1]]", "[1, 2]").Domain);
        Assert.NotSame(interval, Build("[[2], [-1]]", "[1, 1]").Domain);
    }

    [Fact]
    public void Jobs_that_share_a_polytope_at_once_search_as_one_alone_does()
    {
        var options = new SolverOptions { Method = SolverMethod.CuttingPlane };
        var problems = Enumerable.Range(0, 5).Select(_ => Build("[[1, 1], [-1, 0], [0, -1]]", "[1, 0, 0]")).ToList();

        var together = problems.Skip(1).AsParallel().Select(problem => FixedPoint.Solve(problem, options)).ToList();
        var alone = FixedPoint.Solve(problems[0], options);

        Assert.Equal(Outcome.FixedPoint, alone.Outcome);
        Assert.All(together, result => Assert.Equal(alone.Point, result.Point));
    }

    private Problem Build(string a, string b) =>
        _intake.Build($$"""{{{Intake.Halving}}, "domain": {"type": "polytope", "a": {{a}}, "b": {{b}} } }""").Problem;
}
