using System.Data.Common;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace LpService.Api.Tests.Storage;

/// <summary>
/// Each database in Fixtures was left by a released version that was killed with jobs ended, running and queued. Beside it is what
/// that version answered for the ended ones. Never make one again: when the schema or the stored JSON changes, add another.
/// </summary>
public sealed class OldDatabaseTests(PostgresCluster postgres) : StoreTests(postgres)
{
    private const string CallbackInFixture = "http://127.0.0.1:CALLBACK";

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public Task Format_0_1_0_opens_whole_and_its_unfinished_jobs_finish(Store store) => AssertOpensWholeAsync("0.1.0", store);

    /// <summary>It also has uploads, client jobs, an enclosure, all fixed points and long vectors.</summary>
    [Theory, InlineData(Store.Sqlite), PostgresData]
    public Task Format_0_2_0_opens_whole_and_its_unfinished_jobs_finish(Store store) => AssertOpensWholeAsync("0.2.0", store);

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_job_of_format_0_1_0_gets_its_shape_from_any_domain(Store store)
    {
        (string Domain, double Dimension)[] domains =
        [
            ("""{"type":"box","lower":0,"upper":1}""", 1),
            ("""{"type":"box","lower":[0,0],"upper":1}""", 2),
            ("""{"type":"box","lower":0,"upper":[1,1,1,1]}""", 4),
            ("""{"type":"ball","center":[0,0,0,0,0],"radius":1}""", 5),
            ("""{"type":"polytope","a":[[1,1,1,1,1,1]],"b":[1]}""", 6),
            ("""{"type":"simplex","dimension":7}""", 7),
        ];
        var recorded = await InstallAsync("0.1.0", store, (await ServeMapAsync()).Url);
        var ended = recorded["answers"]!.AsObject().Select(answer => answer.Key.Split('/')[3]);
        var jobs = ended.Union(recorded.Items("unfinished").Select(id => id.ToString())).Zip(domains).ToList();
        await using (var connection = await ConnectAsync(store))
        {
            await connection.ExecuteForEachAsync(new(
                """UPDATE "Requests" SET "Json" = @p1 WHERE "JobId" = @p0""",
                [.. jobs.Select(object?[] (job) => [Guid.Parse(job.First), $$"""{"name":"\u0000\\u","domain":{{job.Second.Domain}}}"""])]));
        }

        var client = (await StartAsync(store, "RetentionDays=36500")).Client;

        var migrated = await Task.WhenAll(jobs.Select(job => client.GetJobAsync(job.First)));
        Assert.Equal(domains.Select(domain => domain.Dimension), migrated.Select(job => Assert.Single(job.Vector("shape"))));
    }

    private async Task AssertOpensWholeAsync(string format, Store store)
    {
        var map = await ServeMapAsync();
        var recorded = await InstallAsync(format, store, map.Url);

        var service = await StartAsync(store, "RetentionDays=36500");
        var client = service.Client;

        foreach (var (path, answer) in recorded["answers"]!.AsObject())
        {
            AssertHolds(answer, await client.GetJsonAsync(path), path);
        }

        var unfinished = await Task.WhenAll(recorded.Items("unfinished").Select(id => client.WaitForEndAsync(id.ToString())));
        Assert.All(unfinished, Sample.AssertSolvesPaper);
        Assert.Equal(recorded.Whole("jobs"), (await client.GetJsonAsync("/v1/jobs")).Items("jobs").Count);
        Assert.Equal("Bearer fixture", map.LastAuthorization);

        // A later solver may take another path, but it must begin at the start that these jobs give.
        Assert.Equal(2, unfinished.Count(job => job.Whole("result.reusedEvaluations") > 0));
        Assert.DoesNotContain("[0.5,0.25,0]", map.Asked);
        Assert.Equal(recorded.Text("idempotent"), await client.SubmitAsync(Sample.Paper, ("Idempotency-Key", "fixture")));

        foreach (var id in recorded["waiting"]?.AsArray() ?? [])
        {
            Sample.AssertSolvesPaper(await AnswerToEndAsync(client, await client.GetJobAsync($"{id}")));
        }

        // An old journal serves a new job, and then old and new rows alike are removed.
        var resumed = unfinished.First(job => job.Whole("result.reusedEvaluations") > 0);
        var request = (await client.GetStringAsync(resumed.Text("links.request"))).Replace("***", "Bearer fixture");
        var calls = map.Asked.Count;
        Sample.AssertSolvesPaper(await client.SolveAsync(request.ContinuedFrom(resumed.Text("id"))));
        Assert.Equal(calls, map.Asked.Count);
        await Task.WhenAll((await client.GetJsonAsync("/v1/jobs")).Items("jobs").Select(job => client.DeleteAsync(job.Text("links.self"))));
        await service.WaitForJobRowsAsync(0);
    }

    private static async Task<JsonNode> AnswerToEndAsync(HttpClient client, JsonNode job)
    {
        while (job["question"] is { } question)
        {
            var fx = Sample.PaperMap(question.Vector("x"));
            var answer = JsonSerializer.Serialize(new { evaluation = question.Whole("evaluation"), fx });
            job = await client.SendAsync(HttpMethod.Post, job.Text("links.answer"), answer, ("Prefer", "wait=100"))
                .ExpectAsync(HttpStatusCode.OK);
        }

        return job;
    }

    /// <summary>Later versions may add fields, but must keep those that were there.</summary>
    private static void AssertHolds(JsonNode? expected, JsonNode? actual, string path)
    {
        switch (expected, actual)
        {
            case (JsonObject old, JsonObject present):
                Assert.All(old, member => AssertHolds(member.Value, present.At(member.Key), $"{path} {member.Key}"));
                break;
            case (JsonArray old, JsonArray present) when old.Count == present.Count:
                Assert.All(old.Zip(present), pair => AssertHolds(pair.First, pair.Second, path));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(expected, actual), $"{path} was {expected}, but is {actual}");
                break;
        }
    }

    /// <returns>What is recorded beside the database.</returns>
    private async Task<JsonNode> InstallAsync(string format, Store store, string callback)
    {
        var fixture = Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures", store == Store.Sqlite ? format : $"{format}-postgres");
        await (store == Store.Sqlite ? InstallFileAsync($"{fixture}.db", callback) : InstallDumpAsync($"{fixture}.sql", callback));
        return JsonNode.Parse((await File.ReadAllTextAsync($"{fixture}.json")).Replace(CallbackInFixture, callback))!;
    }

    private async Task<DbConnection> ConnectAsync(Store store)
    {
        DbConnection connection = store == Store.Sqlite
            ? new SqliteConnection($"Data Source={Path.Combine(DataDirectory, SqliteDatabase.FileName)};Pooling=false")
            : new NpgsqlConnection($"{await GetPostgresAsync()};Pooling=false");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>The dump has Quartz's tables too, with the names of the types that run its jobs.</summary>
    private async Task InstallDumpAsync(string fixture, string callback)
    {
        await using var connection = await ConnectAsync(Store.Postgres);
        await using var command = connection.CreateCommand(
            (await File.ReadAllTextAsync(fixture)).Replace(CallbackInFixture, callback).Replace(Hex(CallbackInFixture), Hex(callback)));
        await command.ExecuteNonQueryAsync();

        static string Hex(string text) => Convert.ToHexStringLower(Encoding.UTF8.GetBytes(text));
    }

    private async Task InstallFileAsync(string fixture, string callback)
    {
        File.Copy(fixture, Path.Combine(DataDirectory, SqliteDatabase.FileName));
        await using var connection = await ConnectAsync(Store.Sqlite);
        using var command = connection.CreateCommand(
            "UPDATE Requests SET Json = replace(Json, @p0, @p1); UPDATE Secrets SET Json = replace(Json, @p0, @p1);"
            + "UPDATE Jobs SET Error = replace(Error, @p0, @p1);"
            + "UPDATE Results SET Result = CAST(replace(CAST(Result AS TEXT), @p0, @p1) AS BLOB)",
            parameters: 2);
        await command.With(CallbackInFixture, callback).ExecuteNonQueryAsync();
    }
}
