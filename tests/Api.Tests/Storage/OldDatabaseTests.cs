using System.Text;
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

    private async Task AssertOpensWholeAsync(string format, Store store)
    {
        var fixture = Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures", store == Store.Sqlite ? format : $"{format}-postgres");
        var map = await ServeMapAsync();
        await (store == Store.Sqlite ? InstallFileAsync($"{fixture}.db", map.Url) : InstallDumpAsync($"{fixture}.sql", map.Url));
        var recorded = JsonNode.Parse((await File.ReadAllTextAsync($"{fixture}.json")).Replace(CallbackInFixture, map.Url))!;

        var service = await StartAsync(store, "RetentionDays=36500");
        var client = service.Client;

        foreach (var (path, answer) in recorded["answers"]!.AsObject())
        {
            AssertHolds(answer, await client.GetJsonAsync(path), path);
        }

        var listed = (await client.GetJsonAsync("/v1/jobs")).Items("jobs").Where(job => job["result"]?["point"] is not null);
        Assert.All(listed, job => Assert.Equal(job.Vector("result.point").Length, job.Vector("shape").Aggregate((a, b) => a * b)));

        var unfinished = await Task.WhenAll(recorded.Items("unfinished").Select(id => client.WaitForEndAsync(id.ToString())));
        Assert.All(unfinished, Sample.AssertSolvesPaper);
        Assert.Equal(recorded.Whole("jobs"), (await client.GetJsonAsync("/v1/jobs")).Items("jobs").Count);
        Assert.Equal("Bearer fixture", map.LastAuthorization);

        // A later solver may take another path, but it must begin at the start that these jobs give.
        Assert.Equal(2, unfinished.Count(job => job.Whole("result.reusedEvaluations") > 0));
        Assert.DoesNotContain("[0.5,0.25,0]", map.Asked);
        Assert.Equal(recorded.Text("idempotent"), await client.SubmitAsync(Sample.Paper, ("Idempotency-Key", "fixture")));

        // An old journal serves a new job, and then old and new rows alike are removed.
        var resumed = unfinished.First(job => job.Whole("result.reusedEvaluations") > 0);
        var request = (await client.GetStringAsync(resumed.Text("links.request"))).Replace("***", "Bearer fixture");
        var calls = map.Asked.Count;
        Sample.AssertSolvesPaper(await client.SolveAsync(request.ContinuedFrom(resumed.Text("id"))));
        Assert.Equal(calls, map.Asked.Count);
        await Task.WhenAll((await client.GetJsonAsync("/v1/jobs")).Items("jobs").Select(job => client.DeleteAsync(job.Text("links.self"))));
        await service.WaitForJobRowsAsync(0);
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

    /// <summary>The dump has Quartz's tables too, with the names of the types that run its jobs.</summary>
    private async Task InstallDumpAsync(string fixture, string callback)
    {
        await using var connection = new NpgsqlConnection($"{await GetPostgresAsync()};Pooling=false");
        await connection.OpenAsync();
        await using var command = connection.CreateCommand(
            (await File.ReadAllTextAsync(fixture)).Replace(CallbackInFixture, callback).Replace(Hex(CallbackInFixture), Hex(callback)));
        await command.ExecuteNonQueryAsync();

        static string Hex(string text) => Convert.ToHexStringLower(Encoding.UTF8.GetBytes(text));
    }

    private async Task InstallFileAsync(string fixture, string callback)
    {
        var path = Path.Combine(DataDirectory, SqliteDatabase.FileName);
        File.Copy(fixture, path);
        using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        connection.Open();
        using var command = connection.CreateCommand(
            "UPDATE Requests SET Json = replace(Json, @p0, @p1); UPDATE Secrets SET Json = replace(Json, @p0, @p1);"
            + "UPDATE Jobs SET Error = replace(Error, @p0, @p1);"
            + "UPDATE Results SET Result = CAST(replace(CAST(Result AS TEXT), @p0, @p1) AS BLOB)",
            parameters: 2);
        await command.With(CallbackInFixture, callback).ExecuteNonQueryAsync();
    }
}
