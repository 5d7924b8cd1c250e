using System.Net;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

/// <summary>One real process on SQLite, stopped in every way and started again.</summary>
public sealed class RecoveryTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Fact]
    public async Task After_kill_9_every_job_finishes_and_only_the_call_in_flight_is_repeated()
    {
        var map = await ServeMapAsync();
        var hold = map.HoldCall(20);
        var first = await LaunchAsync(Store.Sqlite, "Workers=1");
        var blocker = await first.Client.SubmitAsync(Sample.Endless);
        var queued = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => first.Client.SubmitAsync(Sample.Paper)));
        var id = await first.Client.SubmitAsync(map.RequestWithSecret("Bearer outlives-the-process"));
        await hold.Reached;

        await first.KillAsync();
        var client = (await LaunchAsync(Store.Sqlite, "Workers=1")).Client;
        var job = await client.WaitForEndAsync(id);
        await client.CancelAsync(blocker);

        Sample.AssertSolvesPaper(job);
        Assert.Equal((1, 19), (map.Repeats, job.Whole("result.reusedEvaluations")));
        Assert.Equal(map.Asked.Count - 1, job.Whole("result.evaluations"));
        Assert.Equal(map.Asked.Count - 1, (await client.GetJsonAsync(job.Text("links.trace"))).Items("rows").Count);
        Assert.Equal("Bearer outlives-the-process", map.LastAuthorization);
        Assert.All(await Task.WhenAll(queued.Select(client.WaitForEndAsync)), Sample.AssertSolvesPaper);
    }

    [LinuxFact]
    public async Task SIGTERM_answers_those_who_wait_and_uses_up_no_attempt()
    {
        var map = await ServeMapAsync();
        var hold = map.HoldCall(20);
        var first = await LaunchAsync(Store.Sqlite, "MaxAttempts=1");
        var posting = first.Client.PostJobAsync(map.Request(), ("Prefer", "wait=600"));
        await hold.Reached;

        Assert.Equal(0, await first.TerminateAsync());
        var id = (await posting.ExpectAsync(HttpStatusCode.Accepted)).Text("id");
        var job = await (await LaunchAsync(Store.Sqlite, "MaxAttempts=1")).Client.WaitForEndAsync(id);

        Sample.AssertSolvesPaper(job);
        Assert.Equal(1, map.Repeats);
        Assert.DoesNotMatch("WRN|ERR", first.Output);
    }

    [Fact]
    public async Task A_job_that_keeps_killing_its_process_fails_after_three_attempts_and_can_be_continued()
    {
        var map = await ServeMapAsync();
        MapServer.Hold[] holds = [map.HoldCall(10), map.HoldCall(11), map.HoldCall(12)];
        var service = await LaunchAsync(Store.Sqlite);
        var id = await service.Client.SubmitAsync(map.Request());
        await service.Client.WaitForProgressAsync(id, 9);
        var residual = (await service.Client.GetJobAsync(id)).Number("progress.residual");

        foreach (var hold in holds)
        {
            await hold.Reached;
            await service.KillAsync();
            service = await LaunchAsync(Store.Sqlite);
        }

        var job = await service.Client.WaitForEndAsync(id);
        Assert.Equal(("failed", 12), (job.Text("status"), map.Asked.Count));
        Assert.Contains("3 attempts", job.Text("error"), StringComparison.Ordinal);
        Assert.Equal(residual, job.Number("result.residual"));
        Assert.Equal(Sample.PaperMap(job.Vector("result.point")), job.Vector("result.image"));
        Assert.Equal(9, (await service.Client.SolveAsync(map.Request().ContinuedFrom(id))).Whole("result.reusedEvaluations"));
    }

    [LinuxFact]
    public async Task A_full_disk_gives_503_and_pauses_jobs_until_there_is_room()
    {
        var map = await ServeMapAsync();
        var hold = map.HoldCall(10);
        var service = await LaunchAsync(Store.Sqlite);
        var client = service.Client;
        var id = await client.SubmitAsync(map.Request());
        await hold.Reached;

        await Command.RunAsync("prlimit", $"--pid={service.Id}", "--fsize=1:");
        hold.Release();
        await Outage.AssertRefusedAsync(client);
        await Eventually.TrueAsync(() => service.Output.Contains("Paused until the database is back", StringComparison.Ordinal));
        Assert.Equal(("running", 10), ((await client.GetJobAsync(id)).Text("status"), map.Asked.Count));
        await Command.RunAsync("prlimit", $"--pid={service.Id}", "--fsize=unlimited:");

        await Outage.AssertRecoveredAsync(client, id, map);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Retention_deletes_ended_jobs_and_spares_the_rest(Store store)
    {
        var map = await ServeMapAsync();
        var hold = map.HoldCall(3);
        var client = (await LaunchAsync(store, "RetentionDays=0.00001")).Client;
        var running = await client.SubmitAsync(map.Request());
        await hold.Reached;
        var ended = await client.SubmitAsync(Sample.Paper);

        await Eventually.TrueAsync(async () => (await client.GetAsync($"/v1/jobs/{ended}")).StatusCode == HttpStatusCode.NotFound);

        Assert.Equal(running, Assert.Single((await client.GetJsonAsync("/v1/jobs")).Items("jobs")).Text("id"));
    }
}
