using System.Net;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LpService.Api.Tests.Jobs.Clients;

/// <summary>Client jobs whose process goes away. <see cref="Answerer"/> checks that no question comes twice.</summary>
public sealed class ClientRecoveryTests(PostgresCluster postgres) : StoreTests(postgres)
{
    private static readonly string[] Roles = ["api", "worker", "worker"];

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task After_kill_9_the_open_question_stands_and_an_accepted_answer_is_kept(Store store)
    {
        var first = await LaunchAsync(store);
        var (waiting, answered) = (await Answerer.StartAsync(first.Client), await Answerer.StartAsync(first.Client));
        var before = await waiting.AnswerAsync(10);
        await answered.AnswerAsync(10);
        await answered.AnswerAsync(1, waits: false);

        await first.KillAsync();
        waiting.Client = answered.Client = (await LaunchAsync(store)).Client;

        Assert.True(JsonNode.DeepEquals(before, await waiting.PollAsync()));
        Assert.Equal(12, (await answered.PollAsync()).Whole("question.evaluation"));
        Assert.All(await Task.WhenAll(waiting.AnswerAsync(), answered.AnswerAsync()), Sample.AssertSolvesPaper);
        Assert.Equal(waiting.Asked, answered.Asked);
    }

    [PostgresFact]
    public async Task An_api_takes_the_answers_and_the_job_moves_on_when_its_worker_is_killed()
    {
        var all = await Task.WhenAll(from role in Roles select LaunchAsync(Store.Postgres, $"Role={role}"));
        var answerer = await Answerer.StartAsync(all[0].Client);
        await answerer.AnswerAsync(10);

        await all[1..].First(worker => worker.Output.Contains("Started attempt 1", StringComparison.Ordinal)).KillAsync();

        Sample.AssertSolvesPaper(await answerer.AnswerAsync());
        Assert.DoesNotContain("Started attempt", all[0].Output);
        Assert.All(all[1..], worker => Assert.Contains("Started attempt", worker.Output));
    }

    [Fact]
    public async Task A_solver_that_takes_another_path_on_replay_never_uses_a_number_again()
    {
        var first = await StartAsync(Store.Sqlite);
        var answerer = await Answerer.StartAsync(first.Client, """{"method": "ellipsoid"}""");
        await answerer.AnswerAsync(10);
        await TakeAnotherPathAsync(first);

        answerer.Client = (await StartAsync(Store.Sqlite)).Client;
        var next = await answerer.AnswerAsync(1);
        var job = await answerer.AnswerAsync();

        Assert.Equal(12, next.Whole("question.evaluation"));
        Assert.InRange(next.Whole("progress.evaluations"), 0, 10);
        await AssertWholeAsync(answerer.Client, job);
    }

    [Fact]
    public async Task An_interrupted_callback_job_is_finished_by_a_solver_that_takes_a_shorter_path()
    {
        var first = await StartAsync(Store.Sqlite);
        var map = await ServeMapAsync();
        map.HoldCall(201);
        var id = await first.Client.SubmitAsync(map.Request("""{"method": "ellipsoid"}"""));
        await first.Client.WaitForProgressAsync(id, 200);
        await TakeAnotherPathAsync(first);

        var client = (await StartAsync(Store.Sqlite)).Client;
        var job = await client.WaitForEndAsync(id);

        Assert.InRange(job.Whole("result.evaluations"), 1, 199);
        await AssertWholeAsync(client, job);
    }

    [Fact]
    public async Task A_job_whose_steps_keep_killing_their_process_fails()
    {
        var first = await StartAsync(Store.Sqlite);
        var answerer = await Answerer.StartAsync(first.Client);
        await answerer.AnswerAsync(3);
        await first.Services.GetRequiredService<Database>().WriteAsync(
            tables => tables.Jobs.ExecuteUpdateAsync(set => set.SetProperty(job => job.LostAttempts, 3)));
        await first.DisposeAsync();

        answerer.Client = (await StartAsync(Store.Sqlite)).Client;
        var job = await answerer.AnswerAsync(1);

        Assert.Equal("failed", job.Text("status"));
        Assert.Contains("3 attempts", job.Text("error"));
    }

    [Fact]
    public void A_point_that_is_asked_again_has_a_key_for_each_asking_and_a_replay_finds_the_same()
    {
        double[][] points = [[1], [2], [1], [1]];

        var (keys, replayed) = (Name(new()), Name(new()));

        Assert.Equal(points.Length, keys.Distinct().Count());
        Assert.Equal(keys, replayed);

        List<string> Name(JournalKeys journal) => [.. points.Select(point => Convert.ToHexString(journal.Next(point)))];
    }

    /// <summary>Stops the service and changes its job's method, which to a replay is what a new version of the solver is.</summary>
    private static async Task TakeAnotherPathAsync(TestService service)
    {
        await service.Services.GetRequiredService<Database>().WriteAsync(tables => tables.Requests
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Json, row => row.Json.Replace("ellipsoid", "auto"))));
        await service.DisposeAsync();
    }

    private static async Task AssertWholeAsync(HttpClient client, JsonNode job)
    {
        var rows = (await client.GetAsync(job.Text("links.trace")).ExpectAsync(HttpStatusCode.OK)).Items("rows");
        Sample.AssertSolvesPaper(job);
        Assert.Equal(job.Whole("result.evaluations"), rows.Count);
        Assert.All(rows, row => Assert.Equal(Sample.PaperMap(row.Vector("point")), row.Vector("image")));
        Assert.DoesNotContain(rows, row => row.Text("source") == "ellipsoid");
    }
}
