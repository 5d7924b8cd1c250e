using System.Net;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.RemoteMaps;

namespace LpService.Api.Tests.Jobs;

/// <summary>Keys, owners, limits and lanes, against real processes.</summary>
public sealed class SubmissionTests(PostgresCluster postgres) : StoreTests(postgres)
{
    private const string Alice = "alice-0123456789abcdef";
    private const string Bob = "bob-0123456789abcdef";

    private static readonly string[] Keys = [$"ApiKeys:0={Alice}", $"ApiKeys:1={Bob}"];

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task An_idempotency_key_makes_one_job_for_each_owner_however_many_post_at_once(Store store)
    {
        var services = await Task.WhenAll(Enumerable.Range(0, store == Store.Postgres ? 2 : 1).Select(_ => LaunchAsync(store, Keys)));
        var key = ("Idempotency-Key", "run 7");
        var client = services[0].Client;

        var ids = await Task.WhenAll(
            Enumerable.Range(0, 24).Select(i => services[i % services.Length].Client.SubmitAsync(Sample.Paper, key, As(Alice))));
        var other = await client.SubmitAsync(Sample.Paper, key, As(Bob));
        var clash = await client.PostJobAsync(Sample.Paper.With("""{"tolerance": 1e-6}"""), key, As(Alice))
            .ExpectAsync(HttpStatusCode.UnprocessableEntity);
        var again = await client.PostJobAsync(Sample.Paper, key, As(Alice), ("Prefer", "wait=100")).ExpectAsync(HttpStatusCode.OK);

        var id = Assert.Single(ids.Distinct());
        Assert.NotEqual(id, other);
        Assert.Contains(id, clash.Text("detail"), StringComparison.Ordinal);
        Assert.Equal(id, again.Text("id"));
        Assert.Single((await client.SendAsync(HttpMethod.Get, "/v1/jobs", null, As(Alice)).ExpectAsync(HttpStatusCode.OK)).Items("jobs"));
    }

    [Fact]
    public async Task An_idempotency_key_tells_requests_apart_by_their_headers_even_once_those_are_erased()
    {
        using var server = new ScriptedServer(_ => Reply.Of("", 401));
        var client = (await LaunchAsync(Store.Sqlite)).Client;

        var first = await PostAsync("wrong", HttpStatusCode.OK);

        Assert.Equal(first.Text("id"), (await PostAsync("wrong", HttpStatusCode.OK)).Text("id"));
        await PostAsync("right", HttpStatusCode.UnprocessableEntity);

        Task<JsonNode> PostAsync(string token, HttpStatusCode status) => client.PostJobAsync(
            Sample.Paper.With($$"""{"map": {"type": "callback", "url": "{{server.Url}}", "headers": {"X-Token": "{{token}}"} } }"""),
            ("Idempotency-Key", "run 8"),
            ("Prefer", "wait=100")).ExpectAsync(status);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task No_route_shows_or_changes_the_job_of_another_key(Store store)
    {
        var client = (await LaunchAsync(store, Keys)).Client;
        client.DefaultRequestHeaders.Authorization = new("Bearer", Alice);
        var ended = (await client.SolveAsync(Sample.Paper)).Text("id");
        var running = await client.SubmitAsync(Sample.Endless);

        foreach (var id in new[] { ended, running })
        {
            foreach (var (name, link) in (await client.GetJobAsync(id))["links"]!.AsObject())
            {
                var method = name == "cancel" ? HttpMethod.Post : HttpMethod.Get;
                await client.SendAsync(method, link!.ToString(), null, As(Bob)).ExpectAsync(HttpStatusCode.NotFound);
            }

            await client.SendAsync(HttpMethod.Delete, $"/v1/jobs/{id}", null, As(Bob)).ExpectAsync(HttpStatusCode.NotFound);
        }

        var refusal = await client.PostJobAsync(Sample.Paper.ContinuedFrom(ended), As(Bob)).ExpectAsync(HttpStatusCode.BadRequest);
        Assert.StartsWith("There is no such job", refusal.Items("errors.continueFrom")[0].ToString(), StringComparison.Ordinal);
        Assert.Empty((await client.SendAsync(HttpMethod.Get, "/v1/jobs", null, As(Bob)).ExpectAsync(HttpStatusCode.OK)).Items("jobs"));
        await client.WaitForProgressAsync(running, (await client.GetJobAsync(running)).Whole("progress.evaluations") + 20);
        Assert.Equal("running", (await client.GetJobAsync(running)).Text("status"));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Each_key_has_its_own_queue_limit(Store store)
    {
        var client = (await LaunchAsync(store, [.. Keys, "Workers=1", "Limits:QueuedJobs=3"])).Client;
        client.DefaultRequestHeaders.Authorization = new("Bearer", Alice);
        var blocker = await client.SubmitAsync(Sample.Endless);
        await client.WaitForProgressAsync(blocker, 1);

        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => client.PostJobAsync(Sample.Paper)));

        Assert.Equal(3, answers.Count(answer => answer.StatusCode == HttpStatusCode.Accepted));
        var refusal = answers.First(answer => !answer.IsSuccessStatusCode);
        var problem = await Task.FromResult(refusal).ExpectAsync(HttpStatusCode.TooManyRequests);
        Assert.Contains("LpService:Limits:QueuedJobs", problem.Text("detail"), StringComparison.Ordinal);
        Assert.NotNull(refusal.Headers.RetryAfter);
        await client.SubmitAsync(Sample.Paper, As(Bob));
        await client.CancelAsync(blocker);
        await Eventually.TrueAsync(async () => (await client.PostJobAsync(Sample.Paper)).IsSuccessStatusCode);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Slow_callbacks_do_not_hold_up_quick_jobs_and_a_backlog_runs_in_order(Store store)
    {
        var client = (await LaunchAsync(store, "Workers=1", "CallbackWorkers=2")).Client;
        var map = await ServeMapAsync();
        MapServer.Hold[] holds = [map.HoldCall(1), map.HoldCall(2)];
        var slow = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => client.SubmitAsync(map.Request())));
        await Task.WhenAll(holds.Select(hold => hold.Reached));

        List<string> quick = [await client.SubmitAsync(Sample.Endless)];
        for (var i = 0; i < 6; i++)
        {
            quick.Add(await client.SubmitAsync(Sample.Paper));
        }

        await client.CancelAsync(quick[0]);
        var ended = await Task.WhenAll(quick[1..].Select(client.WaitForEndAsync));

        Assert.All(ended, Sample.AssertSolvesPaper);
        Assert.Equal(ended, ended.OrderBy(job => job["startedAt"]!.GetValue<DateTime>()));
        Assert.Equal(2, map.Asked.Count);
        Array.ForEach(holds, hold => hold.Release());
        Assert.All(await Task.WhenAll(slow.Select(client.WaitForEndAsync)), Sample.AssertSolvesPaper);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Keys_take_turns_behind_a_backlog(Store store)
    {
        var client = (await StartAsync(store, [.. Keys, "Workers=1"])).Client;
        client.DefaultRequestHeaders.Authorization = new("Bearer", Alice);
        var blocker = await client.SubmitAsync(Sample.Endless);
        await client.WaitForProgressAsync(blocker, 1);
        List<(string Key, string Id)> posted = [];
        foreach (var key in Enumerable.Repeat(Alice, 12).Concat(Enumerable.Repeat(Bob, 3)))
        {
            posted.Add((key, await client.SubmitAsync(Sample.Paper, As(key))));
        }

        await client.CancelAsync(blocker);
        var ended = await Task.WhenAll(posted.Select(async job => (job.Key, Job: await client
            .SendAsync(HttpMethod.Get, $"/v1/jobs/{job.Id}", null, As(job.Key), ("Prefer", "wait=100")).ExpectAsync(HttpStatusCode.OK))));

        // Jobs with the same turn may run in either order.
        var order = string.Concat(ended.OrderBy(job => job.Job["startedAt"]!.GetValue<DateTime>()).Select(job => job.Key[0]));
        Assert.Matches("^a(ab|ba){3}a{8}$", order);
    }

    [Fact]
    public async Task A_cap_on_the_time_limit_refuses_more_and_binds_a_job_that_names_none()
    {
        var client = (await StartAsync(Store.Sqlite, "Limits:TimeLimitSeconds=0.2")).Client;

        var refusal = await client.PostJobAsync(Sample.Paper.With("""{"timeLimitSeconds": 1}""")).ExpectAsync(HttpStatusCode.BadRequest);
        var job = await client.SolveAsync(Sample.Endless);

        Assert.Contains("LpService:Limits:TimeLimitSeconds", refusal.Items("errors.timeLimitSeconds")[0].ToString());
        Assert.Equal("timeLimit", job.Text("result.stopReason"));
    }

    private static (string, string) As(string key) => ("Authorization", $"Bearer {key}");
}
