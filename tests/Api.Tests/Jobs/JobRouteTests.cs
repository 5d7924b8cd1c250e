using System.Net;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

public sealed class JobRouteTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_posted_job_is_accepted_then_polled_to_its_answer(Store store)
    {
        var client = (await StartAsync(store)).Client;

        var posting = client.PostJobAsync(Sample.Paper.With("""{"name": "<b>=1+1</b> '\"; --"}"""));
        var accepted = await posting.ExpectAsync(HttpStatusCode.Accepted);
        var job = await client.WaitForEndAsync(accepted.Text("id"));

        Assert.Equal(job.Text("links.self"), (await posting).Headers.Location!.ToString());
        Assert.Equal("queued", accepted.Text("status"));
        Assert.All(["startedAt", "endedAt", "result", "error", "progress.residual"], field => Assert.Null(accepted.At(field)));
        Sample.AssertSolvesPaper(job);
        Assert.Equal("<b>=1+1</b> '\"; --", job.Text("name"));
        Assert.Equal(accepted.Text("createdAt"), job.Text("createdAt"));
        Assert.All(["createdAt", "startedAt", "endedAt"], field => Assert.EndsWith("Z", job.Text(field), StringComparison.Ordinal));
        Assert.Equal((job.Whole("result.evaluations"), 1.0), (job.Whole("progress.evaluations"), job.Number("progress.fraction")));
        Assert.Null(job.At("result.certificates.contractionViolation"));
        Assert.False(job["result"]!.AsObject().ContainsKey("distribution"));
        Assert.True(JsonNode.DeepEquals(job["result"], await client.GetJsonAsync(job.Text("links.result"))));
        var support = (await client.GetJsonAsync(job.Text("links.distribution"))).Items("support");
        Assert.Equal(1, support.Sum(point => point.Number("weight")), 1e-12);
        Assert.Equal("M @ tanh(x) + b", (await client.GetJsonAsync(job.Text("links.request"))).Text("map.expression"));
        Assert.Null((await client.GetAsync(job.Text("links.self"))).Headers.RetryAfter);
    }

    [Fact]
    public async Task Prefer_wait_gives_200_if_the_job_ends_in_time_and_202_if_not()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var map = await ServeMapAsync();
        map.HoldCall(1);

        Sample.AssertSolvesPaper(
            await client.PostJobAsync(Sample.Paper, ("Prefer", "respond-async, WAIT=100")).ExpectAsync(HttpStatusCode.OK));
        var posting = client.PostJobAsync(map.Request(), ("Prefer", "wait=0.05"));

        Assert.Null((await posting.ExpectAsync(HttpStatusCode.Accepted)).At("endedAt"));
        Assert.NotNull((await posting).Headers.RetryAfter);
        await client.PostJobAsync(Sample.Paper, ("Prefer", "wait=-1")).ExpectAsync(HttpStatusCode.Accepted);
        await client.PostJobAsync(Sample.Paper, ("Prefer", $"wait={new string('9', 400)}")).ExpectAsync(HttpStatusCode.OK);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_running_job_shows_progress_and_when_cancelled_keeps_its_best_point(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var map = await ServeMapAsync();
        var hold = map.HoldCall(11);
        var id = await client.SubmitAsync(map.Request());
        await hold.Reached;
        await client.WaitForProgressAsync(id, 10);

        var polling = client.GetAsync($"/v1/jobs/{id}");
        var running = await polling.ExpectAsync(HttpStatusCode.OK);
        var trace = (await client.GetJsonAsync($"/v1/jobs/{id}/trace")).Items("rows");
        await client.GetAsync($"/v1/jobs/{id}/result").ExpectAsync(HttpStatusCode.Conflict);
        await client.GetAsync($"/v1/jobs/{id}/distribution").ExpectAsync(HttpStatusCode.Conflict);
        var job = await client.CancelAsync(id);

        var best = trace.MinBy(row => row.Number("residual"))!;
        Assert.Equal(("running", 10), (running.Text("status"), trace.Count));
        Assert.NotNull((await polling).Headers.RetryAfter);
        Assert.Equal(best.Number("residual"), running.Number("progress.residual"));
        Assert.Equal(("cancelled", "cancelled"), (job.Text("status"), job.Text("result.stopReason")));
        Assert.Equal(best.Vector("point"), job.Vector("result.point"));
        Assert.True(JsonNode.DeepEquals(job, await client.CancelAsync(id)));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_job_cancelled_in_the_queue_never_runs(Store store)
    {
        var client = (await StartAsync(store, "Workers=1")).Client;
        var blocker = await client.SubmitAsync(Sample.Endless);
        await client.WaitForProgressAsync(blocker, 1);
        var id = await client.SubmitAsync(Sample.Paper);

        await client.CancelAsync(id);
        Assert.NotNull((await client.CancelAsync(blocker)).At("result.point"));
        Sample.AssertSolvesPaper(await client.SolveAsync(Sample.Paper));

        var job = await client.GetJobAsync(id);
        Assert.Equal(("cancelled", "inconclusive", 0), (job.Text("status"), job.Text("result.outcome"), job.Whole("result.evaluations")));
        Assert.Null(job.At("startedAt"));
        Assert.Null(job.At("result.point"));
        await client.GetAsync($"/v1/jobs/{id}/distribution").ExpectAsync(HttpStatusCode.NotFound);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_broken_callback_fails_its_own_job_with_the_cause_and_the_best_point(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var map = await ServeMapAsync();
        map.Map = x => map.Asked.Count > 5 ? null : Sample.PaperMap(x);

        var job = await client.SolveAsync(map.Request());

        Assert.Equal(("failed", "mapError"), (job.Text("status"), job.Text("result.stopReason")));
        Assert.Contains("licences", job.Text("error"), StringComparison.Ordinal);
        Assert.Equal(Sample.PaperMap(job.Vector("result.point")), job.Vector("result.image"));
        Sample.AssertSolvesPaper(await client.SolveAsync(Sample.Paper));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Deleting_a_running_job_stops_it_and_answers_those_who_wait(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var map = await ServeMapAsync();
        var hold = map.HoldCall(4);
        var id = await client.SubmitAsync(map.Request());
        await hold.Reached;
        var waiting = client.SendAsync(HttpMethod.Get, $"/v1/jobs/{id}", null, ("Prefer", "wait=600"));

        Assert.Equal(HttpStatusCode.NoContent, (await client.DeleteAsync($"/v1/jobs/{id}")).StatusCode);

        await hold.Abandoned;
        await waiting.ExpectAsync(HttpStatusCode.NotFound);
        await client.DeleteAsync($"/v1/jobs/{id}").ExpectAsync(HttpStatusCode.NotFound);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task The_list_is_newest_first_and_its_pages_hold_while_jobs_come_and_go(Store store)
    {
        var client = (await StartAsync(store)).Client;
        List<string> ids = [];
        for (var i = 0; i < 5; i++)
        {
            ids.Insert(0, (await client.SolveAsync(Sample.Paper)).Text("id"));
        }

        var first = await client.GetJsonAsync("/v1/jobs?limit=2&status=&cursor=");
        await client.DeleteAsync($"/v1/jobs/{ids[1]}");
        var cancelled = (await client.CancelAsync(await client.SubmitAsync(Sample.Endless))).Text("id");
        var rest = await client.GetJsonAsync($"/v1/jobs?limit=3&cursor={first.Text("nextCursor")}");

        Assert.Equal(ids, first.Items("jobs").Concat(rest.Items("jobs")).Select(job => job.Text("id")));
        Assert.Null(rest.At("nextCursor"));
        Assert.All(rest.Items("jobs"), Sample.AssertSolvesPaper);
        var filtered = await client.GetJsonAsync("/v1/jobs?status=Cancelled&limit=99999");
        Assert.Equal(cancelled, Assert.Single(filtered.Items("jobs")).Text("id"));
    }

    [Fact]
    public async Task Every_refusal_is_a_problem_that_names_what_is_wrong()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        client.DefaultRequestHeaders.Accept.ParseAdd("text/html");
        var id = (await client.SolveAsync(Sample.Paper)).Text("id");

        var list = await client.GetAsync("/v1/jobs?status=2&limit=0&cursor=9223372036854775807-0").ExpectAsync(HttpStatusCode.BadRequest);
        var trace = await client.GetAsync($"/v1/jobs/{id}/trace?format=xml&limit=ten&cursor=-1").ExpectAsync(HttpStatusCode.BadRequest);
        var method = await client.PutAsync("/v1/jobs", null).ExpectAsync(HttpStatusCode.MethodNotAllowed);

        Assert.Equal(["cursor", "limit", "status"], list["errors"]!.AsObject().Select(error => error.Key).Order());
        Assert.Equal(["cursor", "format", "limit"], trace["errors"]!.AsObject().Select(error => error.Key).Order());
        Assert.Contains("POST", method.Text("detail"), StringComparison.Ordinal);
        await client.GetAsync("/v1/jobs/not-an-id").ExpectAsync(HttpStatusCode.NotFound);
        await client.GetAsync("/v2/jobs").ExpectAsync(HttpStatusCode.NotFound);
        await client.PostJobAsync("{}").ExpectAsync(HttpStatusCode.BadRequest);
        Assert.Single((await client.GetJsonAsync("/v1/jobs")).Items("jobs"));
    }
}
