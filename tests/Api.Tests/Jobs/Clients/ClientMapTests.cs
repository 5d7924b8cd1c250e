using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs.Clients;

/// <summary>The job asks, and its client answers.</summary>
public sealed class ClientMapTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_client_is_asked_what_a_callback_is_and_the_trace_holds_it_all(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var called = await client.SolveAsync((await ServeMapAsync()).Request());
        var answerer = await Answerer.StartAsync(client);
        var first = answerer.Job;
        var events = client.FollowAsync(answerer.Id);

        var job = await answerer.AnswerAsync();

        Assert.Equal(("running", 1), (first.Text("status"), first.Whole("question.evaluation")));
        Assert.Equal("[0.0,0.0,0.0]", first.At("question.x")!.ToJsonString());
        Sample.AssertSolvesPaper(job);
        Assert.Null(job.At("question"));
        Assert.True(JsonNode.DeepEquals(called["result"], job["result"]));
        var trace = await client.GetJsonAsync(job.Text("links.trace"));
        Assert.True(JsonNode.DeepEquals(await client.GetJsonAsync(called.Text("links.trace")), trace));
        Assert.Equal(answerer.Asked, trace.Items("rows").Select(row => row.Vector("point")));
        Sample.AssertSolvesPaper((await events)[^1].Data);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task An_answer_counts_once_and_a_wrong_one_leaves_the_question_open(Store store)
    {
        const string First = """{"evaluation": 1, "fx": [0.25, NaN, null]}""";
        var client = (await StartAsync(store)).Client;
        var answerer = await Answerer.StartAsync(client, """{"name": "a \"quoted\" é"}""");
        (string Body, HttpStatusCode Status)[] refusals =
        [
            ("""{"evaluation": 1, "fx": [0.5, NaN, NaN]}""", HttpStatusCode.Conflict),
            ("""{"evaluation": 3, "fx": [0, 0, 0]}""", HttpStatusCode.Conflict),
            ("""{"evaluation": 0, "fx": [0, 0, 0]}""", HttpStatusCode.Conflict),
            ("""{"evaluation": 2, "fx": [0, 0]}""", HttpStatusCode.BadRequest),
            ("""{"evaluation": 2, "fx": [[0], [0], [0]]}""", HttpStatusCode.BadRequest),
            ("""{"evaluation": 2, "f": [0, 0, 0]}""", HttpStatusCode.BadRequest),
            ("""{"fx": [0, 0, 0]}""", HttpStatusCode.BadRequest),
            ("[0, 0, 0]", HttpStatusCode.BadRequest),
            ("", HttpStatusCode.BadRequest),
        ];

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => answerer.PostAsync(First).ExpectAsync(HttpStatusCode.OK)));
        var second = await answerer.PollAsync();
        foreach (var (body, status) in refusals)
        {
            await answerer.PostAsync(body).ExpectAsync(status);
        }

        Assert.Equal((2, 1), (second.Whole("question.evaluation"), second.Whole("progress.evaluations")));
        Assert.True(JsonNode.DeepEquals(second, await answerer.PostAsync(First).ExpectAsync(HttpStatusCode.OK)));
        Assert.True(JsonNode.DeepEquals(await answerer.AnswerAsync(3), await answerer.PollAsync()));
        Sample.AssertSolvesPaper(await answerer.AnswerAsync());
        Sample.AssertSolvesPaper(await answerer.PostAsync(First).ExpectAsync(HttpStatusCode.OK));
    }

    [Fact]
    public async Task Only_a_client_job_takes_answers_and_only_from_its_key()
    {
        const string Answer = """{"evaluation": 1, "fx": [0, 0, 0]}""";
        var service = await StartAsync(Store.Sqlite, "ApiKeys=alice,bob");
        var alice = service.Connect("alice");
        var answerer = await Answerer.StartAsync(alice);
        var formula = await alice.SolveAsync(Sample.Paper);

        await answerer.PostAsync(Answer, ("Authorization", "Bearer bob")).ExpectAsync(HttpStatusCode.NotFound);
        await answerer.PostAsync(Answer, ("Authorization", "Bearer eve")).ExpectAsync(HttpStatusCode.Unauthorized);
        await alice.SendAsync(HttpMethod.Post, $"{formula.Text("links.self")}/answer", Answer).ExpectAsync(HttpStatusCode.Conflict);
        await alice.SendAsync(HttpMethod.Post, "/v1/evaluate", Answerer.Request.With("""{"x": [0, 0, 0]}"""))
            .ExpectAsync(HttpStatusCode.BadRequest);

        Assert.Equal(1, (await answerer.PollAsync()).Whole("question.evaluation"));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_cancelled_job_keeps_its_best_point_and_is_continued_with_no_question_repeated(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var first = await Answerer.StartAsync(client);
        await first.AnswerAsync(10);

        var cancelled = await client.CancelAsync(first.Id);
        await first.PostAsync("""{"evaluation": 11, "fx": [0, 0, 0]}""").ExpectAsync(HttpStatusCode.Conflict);
        var second = await Answerer.StartAsync(client, "{}".ContinuedFrom(first.Id));
        await client.DeleteAsync(cancelled.Text("links.self"));
        var question = second.Job.At("question");
        var job = await second.AnswerAsync();

        Assert.Equal(("cancelled", 10), (cancelled.Text("status"), cancelled.Whole("result.evaluations")));
        Assert.Null(cancelled.At("question"));
        Assert.Equal(first.Job.Number("progress.residual"), cancelled.Number("result.residual"));
        Assert.Equal(Sample.PaperMap(cancelled.Vector("result.point")), cancelled.Vector("result.image"));
        Assert.True(JsonNode.DeepEquals(first.Job.At("question"), question));
        Sample.AssertSolvesPaper(job);
        Assert.Equal(10, job.Whole("result.reusedEvaluations"));
        var trace = (await client.GetJsonAsync(job.Text("links.trace"))).Items("rows");
        Assert.Equal(first.Asked.Concat(second.Asked), trace.Select(row => row.Vector("point")));
        await first.PostAsync("""{"evaluation": 1, "fx": [0, 0, 0]}""").ExpectAsync(HttpStatusCode.NotFound);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Waiting_jobs_hold_no_worker_and_those_that_are_evicted_are_replayed(Store store)
    {
        var client = (await LaunchAsync(store, "Workers=1", "CallbackWorkers=1", "SessionMegabytes=0")).Client;
        var answerers = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Answerer.StartAsync(client)));
        Sample.AssertSolvesPaper(await client.SolveAsync((await ServeMapAsync()).Request()));

        for (var round = 0; round < 5; round++)
        {
            await answerers[0].AnswerAsync(2);
            await answerers[1].AnswerAsync(2);
        }

        Sample.AssertSolvesPaper(await answerers[0].AnswerAsync());
        Assert.Equal(0, answerers[0].Job.Whole("result.reusedEvaluations"));
        string[] lines =
        [
            @"lpservice_sessions_replayed_total\{.*\} \d\d",
            @"lpservice_jobs_waiting\{.*\} 19\b",
            @"lpservice_jobs_running\{.*lane=""client"".*\} 0\b",
        ];
        await Eventually.TrueAsync(async () =>
            await client.GetStringAsync("/metrics") is var metrics && lines.All(line => Regex.IsMatch(metrics, line)));
    }

    [Fact]
    public async Task Waiting_does_not_count_towards_the_time_limit()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        await (await Answerer.StartAsync(client)).AnswerAsync();
        var answerer = await Answerer.StartAsync(client, """{"timeLimitSeconds": 2}""");

        await Task.Delay(TimeSpan.FromSeconds(2.1));

        Sample.AssertSolvesPaper(await answerer.AnswerAsync());
    }

    [Fact]
    public async Task A_client_map_can_have_an_oracle_for_its_domain()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var oracle = await ServeMapAsync();
        var domain = $$$"""{"domain": {"type": "oracle", "url": "{{{oracle.Url}}}/ball", "dimension": 3, "radius": 2}}""";

        Sample.AssertSolvesPaper(await (await Answerer.StartAsync(client, domain)).AnswerAsync());
        Assert.NotEmpty(oracle.Asked);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_question_that_nobody_answers_for_the_retention_period_cancels_its_job(Store store)
    {
        var client = (await StartAsync(store, "RetentionDays=0.00003")).Client;
        var answerer = await Answerer.StartAsync(client);

        var job = (await client.FollowAsync(answerer.Id))[^1].Data;

        Assert.Equal("cancelled", job.Text("status"));
        Assert.StartsWith("Nobody answered", job.Text("result.summary"));
    }
}
