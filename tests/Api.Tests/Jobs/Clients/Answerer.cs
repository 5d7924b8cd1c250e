using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs.Clients;

/// <summary>The client of one job with the paper's map. It fails the test if it is asked for a point, or by a number, twice.</summary>
internal sealed class Answerer(HttpClient client, JsonNode job)
{
    private static readonly (string, string) Wait = ("Prefer", "wait=110");

    private readonly HashSet<int> _numbers = [];

    /// <summary>By cuts alone it takes scores of evaluations.</summary>
    public static string Request { get; } = Sample.Paper.With("""{"map": {"type": "client"}, "method": "cuttingPlane"}""");

    public HttpClient Client { get; set; } = client;

    /// <summary>The job as it was last seen.</summary>
    public JsonNode Job { get; private set; } = job;

    public string Id => Job.Text("id");

    public List<double[]> Asked { get; } = [];

    /// <summary>Submits the job, and waits for its first question.</summary>
    public static async Task<Answerer> StartAsync(HttpClient client, string changes = "{}") =>
        new(client, await client.PostJobAsync(Request.With(changes), Wait).ExpectAsync(HttpStatusCode.Accepted));

    public Task<HttpResponseMessage> PostAsync(string body, params (string, string)[] headers) =>
        Client.SendAsync(HttpMethod.Post, Job.Text("links.answer"), body, headers);

    /// <summary>Answers that many questions, or all.</summary>
    public async Task<JsonNode> AnswerAsync(int count = int.MaxValue, bool waits = true)
    {
        for (var i = 0; i < count && Job.At("endedAt") is null; i++)
        {
            var evaluation = Job.Whole("question.evaluation");
            var x = Job.Vector("question.x");
            Assert.True(_numbers.Add(evaluation));
            Assert.DoesNotContain(x, Asked);
            Asked.Add(x);
            var answer = JsonSerializer.Serialize(new { evaluation, fx = Sample.PaperMap(x) });
            Job = await PostAsync(answer, waits ? [Wait] : []).ExpectAsync(HttpStatusCode.OK);
        }

        return Job;
    }

    public async Task<JsonNode> PollAsync() =>
        Job = await Client.SendAsync(HttpMethod.Get, Job.Text("links.self"), null, Wait).ExpectAsync(HttpStatusCode.OK);
}
