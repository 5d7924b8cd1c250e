using System.Net;
using System.Text;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

/// <summary>Enclosures and all fixed points, as they reach a client.</summary>
public sealed class ProofTests(TestService service) : IClassFixture<TestService>
{
    private const string AllOfCube = """
        {"map": {"type": "expression", "expression": "x**3"}, "domain": {"type": "box", "lower": -2, "upper": 2}, "task": "allFixedPoints"}
        """;

    [Fact]
    public async Task An_expression_needs_no_factor_for_a_distance_and_comes_with_its_enclosure()
    {
        var job = await service.Client.SolveAsync(
            """{"map": {"type": "expression", "expression": "(x + 4 / x) / 2"}, "start": [1], "distanceTolerance": 1e-12}""");

        Assert.InRange(job.Number("result.distanceBound"), Math.Abs(job.Vector("result.point")[0] - 2), 1e-12);
        Assert.InRange(2, job.Vector("result.enclosure.lower")[0], job.Vector("result.enclosure.upper")[0]);
        Assert.Null(job.At("result.fixedPoints") ?? job.At("result.undecided"));
    }

    [Fact]
    public async Task All_fixed_points_take_only_their_shape_from_a_start()
    {
        var job = await service.Client.SolveAsync(AllOfCube.With("""{"start": [[99]]}"""));

        Assert.Equal("allFixedPoints", job.Text("result.outcome"));
        Assert.Equal([-1, 0, 1], job.Items("result.fixedPoints").Select(found => Math.Round(found.Vector("point")[0], 12)));
        Assert.Empty(job.Items("result.undecided"));
        await service.Client.GetAsync(job.Text("links.distribution")).ExpectAsync(HttpStatusCode.NotFound);
        var file = await service.Client.GetByteArrayAsync($"{job.Text("links.result")}?format=npy");
        Assert.Contains("'shape': (3, 1, 1)", Encoding.ASCII.GetString(file));
    }

    [Fact]
    public async Task A_search_for_all_shows_progress_and_keeps_what_is_undecided_when_it_is_stopped()
    {
        var endless = AllOfCube.With("""
            {"map": {"type": "expression", "expression": "sin(50 * roll(x, 1))"}, "shape": [12], "maxEvaluations": 2e9}
            """);
        var id = await service.Client.SubmitAsync(endless);
        await service.Client.WaitForProgressAsync(id, 10);

        var cancelled = await service.Client.CancelAsync(id);
        var limited = await service.Client.SolveAsync(endless.With("""{"maxEvaluations": 5}"""));

        Assert.Equal(("cancelled", "evaluationLimit"), (cancelled.Text("status"), limited.Text("result.stopReason")));
        Assert.All([cancelled, limited], job => Assert.NotEmpty(job.Items("result.undecided")));
    }

    [Theory]
    [InlineData("""{"map": {"type": "client"}}""", "map")]
    [InlineData("""{"domain": {"type": "box", "lower": 0}}""", "domain")]
    [InlineData("""{"start": [0, 0], "domain": {"type": "box", "lower": [0], "upper": 1}}""", "start")]
    [InlineData("""{"operators": {"type": "constant"}}""", "operators")]
    public async Task All_fixed_points_need_an_expression_and_a_bounded_box(string changes, string path)
    {
        var problem = await service.Client.PostJobAsync(AllOfCube.With(changes)).ExpectAsync(HttpStatusCode.BadRequest);

        Assert.Equal(path, Assert.Single(problem["errors"]!.AsObject()).Key);
    }
}
