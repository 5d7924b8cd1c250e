using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LpService.Api.Tests.Jobs;

namespace LpService.Api.Tests.Hosting;

public sealed class ObservabilityTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Fact]
    public async Task Events_show_progress_as_it_happens_and_then_one_end()
    {
        var client = (await LaunchAsync(Store.Sqlite)).Client;
        var map = await ServeMapAsync();
        var hold = map.HoldCall(6);
        var id = await client.SubmitAsync(map.Request());

        await EventStream.AssertLiveAsync(client, id, hold, 5);

        Assert.Equal(["progress", "ended"], (await client.FollowAsync(id)).Select(item => item.EventType));
    }

    [Fact]
    public async Task An_event_source_that_reconnects_after_the_end_is_told_to_stop()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var job = await client.SolveAsync(Sample.Paper);
        var lastId = (await client.FollowAsync(job.Text("id")))[^1].EventId!;

        var again = await client.SendAsync(HttpMethod.Get, job.Text("links.events"), null, ("Last-Event-ID", lastId));

        Assert.Equal(HttpStatusCode.NoContent, again.StatusCode);
    }

    [Fact]
    public async Task Probes_and_metrics_answer_to_a_containers_name_and_the_routes_do_not()
    {
        var client = (await StartAsync(Store.Sqlite, "AllowAnonymous=true", "TrustedHosts=localhost")).Client;
        client.DefaultRequestHeaders.Host = "lpservice-worker-1:8080";

        foreach (var path in new[] { "/metrics", "/health/live", "/health/ready" })
        {
            Assert.Equal(HttpStatusCode.OK, (await client.GetAsync(path)).StatusCode);
        }

        await client.GetAsync("/v1/jobs").ExpectAsync(HttpStatusCode.Forbidden);
    }

    [Fact]
    public async Task A_callback_that_throws_shows_on_the_running_job_and_in_the_log_until_it_recovers()
    {
        var service = await StartAsync(Store.Sqlite);
        var map = await ServeMapAsync();
        map.Refusal = 500;
        map.Map = _ => null;
        var id = await service.Client.SubmitAsync(map.Request());

        await Eventually.TrueAsync(async () => (await service.Client.GetJobAsync(id)).At("lastFailure") is not null);
        var failing = await service.Client.GetJobAsync(id);
        var hold = map.HoldCall(map.Asked.Count + 20);
        map.Map = Sample.PaperMap;
        await Eventually.TrueAsync(async () => (await service.Client.GetJobAsync(id)).At("lastFailure") is null);
        hold.Release();

        Assert.Equal("running", failing.Text("status"));
        Assert.Matches("HTTP 500.*licences.*answer NaN", failing.Text("lastFailure"));
        Assert.Matches($@"WRN \[{id}\] A call is being repeated.*licences", service.Log);
        Sample.AssertSolvesPaper(await service.Client.WaitForEndAsync(id));
    }

    [Fact]
    public async Task Probes_answer_and_metrics_count_jobs_durations_and_evaluations()
    {
        var client = (await LaunchAsync(Store.Sqlite)).Client;
        var job = await client.SolveAsync(Sample.Paper);
        string[] lines =
        [
            @"lpservice_jobs_submitted_total\{.*lane=""computing"".*\} 1\b",
            @"lpservice_jobs_ended_total\{.*outcome=""fixedPoint"",status=""succeeded"".*\} 1\b",
            $@"lpservice_evaluations_total\{{.*\}} {job.Whole("result.evaluations")}\b",
            @"lpservice_job_duration_seconds_count\{.*\} 1\b",
            @"lpservice_job_wait_seconds_count\{.*\} 1\b",
            @"lpservice_jobs_running\{.*\} 0\b",
            @"lpservice_jobs_queued\{.*\} 0\b",
            @"http_server_request_duration_seconds_count\{.*http_route=""/v1/jobs",
        ];

        await Eventually.TrueAsync(async () =>
            await client.GetStringAsync("/metrics") is var metrics && lines.All(line => Regex.IsMatch(metrics, line)));

        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/health/live")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/health/ready")).StatusCode);
    }

    [Fact]
    public async Task Each_line_about_a_job_has_its_id_and_users_text_cannot_forge_one()
    {
        var service = await LaunchAsync(Store.Sqlite);
        var map = await ServeMapAsync();
        map.Map = _ => null;

        var job = await service.Client.SolveAsync(map.Request("""{"name": "a\nERR forged \u001b[2J {Name}"}"""));
        await Eventually.TrueAsync(() => service.Output.Contains("Failed after", StringComparison.Ordinal));

        var lines = service.Output.Split('\n').SkipWhile(line => !line.Contains("Queued", StringComparison.Ordinal)).ToList();
        Assert.Equal(3, lines.Count);
        Assert.All(lines, line => Assert.Matches($@"^\S+Z (INF|WRN) \[{job.Text("id")}\] \P{{Cc}}+$", line));
        Assert.Contains(@"a\u000aERR forged \u001b[2J {Name}", lines[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_json_log_has_the_job_id_as_a_property()
    {
        var service = await LaunchAsync(Store.Sqlite, "LogFormat=json");

        var job = await service.Client.SolveAsync(Sample.Paper);
        await Eventually.TrueAsync(() => service.Output.Contains("Ended as", StringComparison.Ordinal));

        Assert.Equal(3, service.Output.Split('\n').Count(line => (string?)JsonNode.Parse(line)!["JobId"] == job.Text("id")));
    }
}
