using System.Net;
using System.Text;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Requests;

/// <summary>On a real port, since the server has limits of its own.</summary>
public sealed class BodyTests : IAsyncLifetime, IDisposable
{
    /// <summary>Above the server's own.</summary>
    private const int Limit = 32 << 20;

    private readonly TestService _service = new() { OnPort = true, Settings = { ["LpService:Limits:BodyBytes"] = $"{Limit}" } };

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => _service.DisposeAsync().AsTask();

    public void Dispose() => _service.Dispose();

    [Fact]
    public async Task Any_content_type_is_taken()
    {
        foreach (var type in new[] { "application/x-www-form-urlencoded", "text/plain; charset=nonsense", "not a type", null })
        {
            using var body = new ByteArrayContent(Encoding.Unicode.GetBytes(Sample.Paper));
            body.Headers.TryAddWithoutValidation("Content-Type", type);
            var job = await _service.Client.PostAsync("/v1/jobs", body).ExpectAsync(HttpStatusCode.Accepted);
            Sample.AssertSolvesPaper(await _service.Client.WaitForEndAsync(job.Text("id")));
        }
    }

    [Fact]
    public async Task A_body_may_reach_the_limit_and_not_pass_it()
    {
        foreach (var framing in new (string, string)[][] { [], [("Transfer-Encoding", "chunked")] })
        {
            await _service.Client.PostJobAsync(Sample.Paper.PadRight(Limit), framing).ExpectAsync(HttpStatusCode.Accepted);
            var problem = await _service.Client.PostJobAsync(Sample.Paper.PadRight(Limit + 1), framing)
                .ExpectAsync(HttpStatusCode.RequestEntityTooLarge);
            Assert.Contains("LpService:Limits:BodyBytes", problem.Text("detail"));
        }
    }

    [Fact]
    public async Task Huge_expressions_do_not_overflow_the_stack()
    {
        var nested = await PostAsync($"{new string('(', 100_000)}x{new string(')', 100_000)}").ExpectAsync(HttpStatusCode.BadRequest);
        Assert.Contains("nested more than 200", nested.Text("detail"));
        var sum = await PostAsync(string.Join('+', Enumerable.Repeat("x", 200_000))).ExpectAsync(HttpStatusCode.OK);
        Assert.Equal([200_000, 0, 0], sum.Vector("fx"));

        Task<HttpResponseMessage> PostAsync(string expression) => _service.Client.SendAsync(
            HttpMethod.Post,
            "/v1/evaluate",
            Sample.Paper.With($$"""{"map": {"type": "expression", "expression": "{{expression}}"}, "x": [1, 0, 0]}"""));
    }
}
