using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Storage;

/// <summary>Long vectors and large requests.</summary>
public sealed class LargeValueTests(PostgresCluster postgres) : StoreTests(postgres)
{
    /// <summary>A vector of this length is more than one piece.</summary>
    private const int Dimension = 70_000;

    private static readonly double[] Target = [.. Enumerable.Range(0, Dimension).Select(i => Math.Sin(i) / 2)];
    private static readonly object Box = new { type = "box", dimension = Dimension, lower = -1, upper = 1 };

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_wide_job_and_its_result_carry_vectors_and_its_trace_and_the_list_do_not(Store store)
    {
        var service = await StartAsync(store);
        var client = service.Client;
        var map = new { type = "expression", expression = "(x + c) / 2", parameters = new { c = Target } };
        var request = JsonSerializer.Serialize(new { map, domain = Box });
        var stopped = await client.SolveAsync(request.With("""{"maxEvaluations": 2}"""));

        var job = await client.SolveAsync(request.ContinuedFrom(stopped.Text("id")));

        Assert.Equal(Target, job.Vector("result.point"), (expected, actual) => Math.Abs(expected - actual) < 1e-9);
        Assert.True(JsonNode.DeepEquals(job["result"], await client.GetJsonAsync(job.Text("links.result"))));
        Assert.Equal(Dimension, (await client.GetJsonAsync(job.Text("links.distribution"))).Vector("mean").Length);
        Assert.Equal(Target, (await client.GetJsonAsync(job.Text("links.request"))).Vector("map.parameters.c"));
        var first = (await client.GetJsonAsync(job.Text("links.trace"))).Items("rows")[0];
        Assert.Equal(stopped.Number("result.residual"), first.Number("residual"));
        Assert.Null(first.At("point") ?? first.At("image"));
        Assert.StartsWith("evaluation,source,residual\r\n1,", await client.GetStringAsync($"{job.Text("links.trace")}?format=csv"));
        var head = await client.GetJsonAsync($"{job.Text("links.self")}?head=3");
        Assert.Equal(job.Vector("result.point")[..3], head.Vector("result.point"));
        var listed = (await client.GetJsonAsync("/v1/jobs")).Items("jobs")[0];
        Assert.Null(listed.At("result.point") ?? listed.At("result.image"));
        Assert.Equal(job.Number("result.residual"), listed.Number("result.residual"));
        Assert.Equal(0, await service.CountAsync(tables => tables.Results.Where(row => row.Result.Length > 5000)));
        Assert.Equal(0, await service.CountAsync(tables => tables.Requests.Where(row => row.Json.Length > 5000)));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_wide_client_job_asks_replays_and_keeps_its_best_point(Store store)
    {
        var first = await StartAsync(store);
        var request = JsonSerializer.Serialize(new { map = new { type = "client" }, domain = Box });
        var job = await first.Client.PostJobAsync(request, ("Prefer", "wait=100")).ExpectAsync(HttpStatusCode.Accepted);
        var asked = await AnswerAsync(first.Client, job);
        await first.DisposeAsync();
        var client = (await StartAsync(store)).Client;

        var next = await AnswerAsync(client, asked);
        var listed = (await client.GetJsonAsync("/v1/jobs")).Items("jobs")[0];
        var cancelled = await client.CancelAsync(job.Text("id"));

        Assert.Equal((3, 3), (next.Whole("question.evaluation"), listed.Whole("question.evaluation")));
        Assert.Null(listed.At("question.x"));
        Assert.Equal(Halve(cancelled.Vector("result.point")), cancelled.Vector("result.image"));
        Assert.Null((await client.GetJsonAsync(job.Text("links.trace"))).Items("rows")[1].At("point"));

        static double[] Halve(double[] x) => [.. x.Zip(Target, (a, b) => (a + b) / 2)];

        static Task<JsonNode> AnswerAsync(HttpClient client, JsonNode job) => client.SendAsync(
            HttpMethod.Post,
            job.Text("links.answer"),
            JsonSerializer.Serialize(new { evaluation = job.Whole("question.evaluation"), fx = Halve(job.Vector("question.x")) }),
            ("Prefer", "wait=100")).ExpectAsync(HttpStatusCode.OK);
    }
}
