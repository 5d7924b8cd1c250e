using System.Net;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

public sealed class ShapeTests(TestService service) : IClassFixture<TestService>
{
    private const string Transposing = """
        {"map": {"type": "expression", "expression": "cos(x.T) / 2 + B", "parameters": {"B": [[0, 1], [2, 3]]}}}
        """;

    [Fact]
    public async Task A_continuation_takes_its_shape_and_its_start_from_the_earlier_job()
    {
        var stopped = await service.Client.SolveAsync(Transposing.With("""{"start": [[0, 0], [0, 0]], "maxEvaluations": 2}"""));

        var job = await service.Client.SolveAsync(Transposing.ContinuedFrom(stopped.Text("id")));

        Assert.Equal([2, 2], job.Vector("shape"));
        var x = job.Vector("result.point");
        Assert.Equal((Math.Cos(x[2]) / 2) + 1, x[1], 1e-9);
        var first = (await service.Client.GetJsonAsync(job.Text("links.trace"))).Items("rows")[0];
        Assert.Equal(stopped.Vector("result.point"), first.Vector("point"));
    }

    [Fact]
    public async Task With_no_earlier_job_to_give_the_shape_that_is_the_only_fault()
    {
        var problem = await service.Client.PostJobAsync(Transposing.ContinuedFrom("gone")).ExpectAsync(HttpStatusCode.BadRequest);

        Assert.Equal("continueFrom", Assert.Single(problem["errors"]!.AsObject()).Key);
    }

    [Fact]
    public async Task An_evaluation_with_no_point_is_still_checked_in_the_shape_of_its_start()
    {
        var problem = await service.Client.SendAsync(HttpMethod.Post, "/v1/evaluate", Transposing.With("""{"start": [[0, 0, 0]]}"""))
            .ExpectAsync(HttpStatusCode.BadRequest);

        Assert.Equal(["map.expression", "x"], problem["errors"]!.AsObject().Select(fault => fault.Key));
    }

    [Fact]
    public async Task Another_shape_is_another_map()
    {
        const string Halving = """{"map": {"type": "expression", "expression": "x / 2"}, "start": [[1, 2]]}""";
        var job = await service.Client.SolveAsync(Halving);

        var problem = await service.Client.PostJobAsync(Halving.With("""{"start": [[1], [2]]}""").ContinuedFrom(job.Text("id")))
            .ExpectAsync(HttpStatusCode.BadRequest);

        Assert.Contains("another map", problem.Text("detail"));
    }

    [Theory]
    [InlineData("""{"x": [[0, 0], [0, 0]]}""")]
    [InlineData("""{"x": [0, 0, 0, 0], "start": [[9, 9], [9, 9]]}""")]
    public async Task An_evaluation_takes_its_shape_from_x_or_the_start(string fields)
    {
        var answer = await service.Client.SendAsync(HttpMethod.Post, "/v1/evaluate", Transposing.With(fields))
            .ExpectAsync(HttpStatusCode.OK);

        Assert.Equal([0.5, 1.5, 2.5, 3.5], answer.Vector("fx"));
    }

    [Fact]
    public async Task A_client_job_has_a_shape_and_flat_questions()
    {
        var job = await service.Client.PostJobAsync("""{"map": {"type": "client"}, "start": [[1], [2]]}""", ("Prefer", "wait=100"))
            .ExpectAsync(HttpStatusCode.Accepted);

        var next = await service.Client
            .SendAsync(HttpMethod.Post, job.Text("links.answer"), """{"evaluation": 1, "fx": [0, 1]}""", ("Prefer", "wait=100"))
            .ExpectAsync(HttpStatusCode.OK);

        Assert.Equal([1, 2], job.Vector("question.x"));
        Assert.Equal([2, 1], next.Vector("shape"));
    }
}
