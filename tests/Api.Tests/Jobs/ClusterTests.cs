using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

/// <summary>Real api and worker processes that share a real PostgreSQL.</summary>
public sealed class ClusterTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [PostgresFact]
    public async Task Waiting_progress_events_and_cancel_cross_from_a_worker_to_the_api()
    {
        var api = await LaunchAsync(Store.Postgres, "Role=api");
        var client = api.Client;
        var early = await client.PostJobAsync(Sample.Paper, ("Prefer", "wait=1")).ExpectAsync(HttpStatusCode.Accepted);
        var worker = await LaunchWorkerAsync();
        var map = await ServeMapAsync();
        var hold = map.HoldCall(8);

        Assert.Equal("queued", early.Text("status"));
        Sample.AssertSolvesPaper(await client.WaitForEndAsync(early.Text("id")));
        Sample.AssertSolvesPaper(await client.PostJobAsync(Sample.Paper, ("Prefer", "wait=100")).ExpectAsync(HttpStatusCode.OK));
        await EventStream.AssertLiveAsync(client, await client.SubmitAsync(map.Request()), hold, 7);
        var endless = await client.SubmitAsync(Sample.Endless);
        await client.WaitForProgressAsync(endless, 1);
        Assert.Equal(40, (await client.CancelAsync(endless)).Vector("result.point").Length);

        Assert.DoesNotContain("Started attempt", api.Output, StringComparison.Ordinal);
        await worker.Client.GetAsync("/v1/jobs").ExpectAsync(HttpStatusCode.NotFound);
        Assert.Equal(HttpStatusCode.OK, (await worker.Client.GetAsync("/health/ready")).StatusCode);
    }

    [PostgresFact]
    public async Task With_one_of_two_workers_killed_in_mid_job_every_job_ends_exactly_once()
    {
        var all = await Task.WhenAll(LaunchAsync(Store.Postgres, "Role=api"), LaunchWorkerAsync(), LaunchWorkerAsync());
        var (client, workers) = (all[0].Client, all[1..]);
        var (map, hold, slow) = await SubmitHangingAsync(client);
        var quick = await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => client.SubmitAsync(Sample.Paper)));

        await (await FindRunnerAsync(workers, slow)).KillAsync();
        var jobs = await Task.WhenAll(quick.Append(slow).Select(client.WaitForEndAsync));

        await hold.Abandoned;
        Assert.All(jobs, Sample.AssertSolvesPaper);
        Assert.Equal((1, 19), (map.Repeats, jobs[^1].Whole("result.reusedEvaluations")));

        // A worker that is killed between its commit and its log line leaves no line.
        Assert.All(quick.Append(slow), id => Assert.InRange(workers.Sum(worker => Regex.Count(worker.Output, $@"{id}\] Ended")), 0, 1));
    }

    [PostgresFact]
    public async Task A_frozen_worker_that_wakes_cannot_overwrite_the_result_of_its_replacement()
    {
        var all = await Task.WhenAll(LaunchAsync(Store.Postgres, "Role=api"), LaunchWorkerAsync());
        var (client, frozen) = (all[0].Client, all[1]);
        var (_, _, id) = await SubmitHangingAsync(client);
        await client.WaitForProgressAsync(id, 19);

        await frozen.SignalAsync("STOP");
        await LaunchWorkerAsync();
        var job = await client.WaitForEndAsync(id);
        await frozen.SignalAsync("CONT");
        await Eventually.TrueAsync(() => frozen.Output.Contains("Attempt 1 is dropped", StringComparison.Ordinal));

        Sample.AssertSolvesPaper(job);
        Assert.True(JsonNode.DeepEquals(job, await client.GetJobAsync(id)));
    }

    [PostgresFact]
    public async Task A_worker_that_is_told_to_stop_hands_its_job_to_another_at_no_cost_in_attempts()
    {
        var all = await Task.WhenAll(
            LaunchAsync(Store.Postgres, "Role=api"), LaunchWorkerAsync("MaxAttempts=1"), LaunchWorkerAsync("MaxAttempts=1"));
        var (map, _, id) = await SubmitHangingAsync(all[0].Client);

        Assert.Equal(0, await (await FindRunnerAsync(all[1..], id)).TerminateAsync());

        Sample.AssertSolvesPaper(await all[0].Client.WaitForEndAsync(id));
        Assert.Equal(1, map.Repeats);
    }

    [PostgresFact]
    public async Task An_outage_gives_503_and_pauses_jobs_until_the_database_is_back()
    {
        var service = await LaunchAsync(Store.Postgres);
        var (map, hold, id) = await SubmitHangingAsync(service.Client);

        await Postgres.DuringOutageAsync(async () =>
        {
            hold.Release();
            await Outage.AssertRefusedAsync(service.Client);
            await service.Client.GetAsync($"/v1/jobs/{id}").ExpectAsync(HttpStatusCode.ServiceUnavailable);
            await Eventually.TrueAsync(() => service.Output.Contains("Paused until the database is back", StringComparison.Ordinal));
            Assert.Equal(20, map.Asked.Count);
        });

        await Outage.AssertRecoveredAsync(service.Client, id, map);
    }

    [PostgresFact]
    public async Task With_the_tables_of_Quartz_dropped_for_an_upgrade_every_job_still_runs()
    {
        var api = await StartAsync(Store.Postgres, "Role=api");
        var id = await api.Client.SubmitAsync(Sample.Paper);
        await api.DisposeAsync();
        using (var database = new PostgresDatabase(PostgresAccess.Discover(await GetPostgresAsync(), null)))
        {
            database.Execute((string)database.Execute(
                @"SELECT 'DROP TABLE ' || string_agg(tablename, ', ') || ' CASCADE' FROM pg_tables WHERE tablename LIKE 'qrtz\_%'")!);
        }

        Sample.AssertSolvesPaper(await (await StartAsync(Store.Postgres)).Client.WaitForEndAsync(id));
    }

    private static async Task<ServiceProcess> FindRunnerAsync(ServiceProcess[] workers, string id)
    {
        await Eventually.TrueAsync(() => workers.Any(Runs));
        return workers.Single(Runs);

        bool Runs(ServiceProcess worker) => worker.Output.Contains($"[{id}] Started", StringComparison.Ordinal);
    }

    private Task<ServiceProcess> LaunchWorkerAsync(params string[] settings) => LaunchAsync(Store.Postgres, ["Role=worker", .. settings]);

    /// <summary>A job whose twentieth call is in flight.</summary>
    private async Task<(MapServer Map, MapServer.Hold Hold, string Id)> SubmitHangingAsync(HttpClient client)
    {
        var map = await ServeMapAsync();
        var hold = map.HoldCall(20);
        var id = await client.SubmitAsync(map.Request());
        await hold.Reached;
        return (map, hold, id);
    }
}
