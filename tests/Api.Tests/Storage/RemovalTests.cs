using System.Security.Cryptography;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Tests.Storage;

/// <summary>What is stored once, what is shared, and how it goes again.</summary>
public sealed class RemovalTests(PostgresCluster postgres) : StoreTests(postgres)
{
    private const int BytesOfVector = 8000;

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task An_evaluation_is_stored_once_for_a_chain_of_jobs_and_goes_with_the_last_that_reads_it(Store store)
    {
        var service = await StartAsync(store);
        var map = await ServeMapAsync();
        var loose = await service.Client.SolveAsync(map.Request("""{"tolerance": 1e-3}"""));
        var tight = await service.Client.SolveAsync(map.Request().ContinuedFrom(loose.Text("id")));
        var trace = await service.Client.GetStringAsync(tight.Text("links.trace"));

        await service.Client.DeleteAsync(loose.Text("links.self"));
        await Eventually.TrueAsync(async () => await service.CountAsync(tables => tables.Requests) == 1);

        Assert.Equal(map.Asked.Count, await service.CountAsync(tables => tables.Journal));
        Assert.Equal(map.Asked.Count, await service.CountAsync(tables => tables.Trace));
        Assert.Equal(0, await service.CountAsync(tables => tables.Trace.Where(row => row.Point.Length >= sizeof(double))));
        Assert.Equal(trace, await service.Client.GetStringAsync(tight.Text("links.trace")));
        await service.Client.DeleteAsync(tight.Text("links.self"));
        await service.WaitForJobRowsAsync(0);
        Assert.Equal(0, await service.CountAsync(tables => tables.Journal));
    }

    [Fact]
    public async Task Two_jobs_that_continue_one_do_not_see_each_others_answers()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var map = await ServeMapAsync();
        var loose = await client.SolveAsync(map.Request("""{"tolerance": 1e-3}"""));
        map.Map = _ => [0.5, 0.5, 0.5];
        await client.SolveAsync(map.Request("""{"maxEvaluations": 100}""").ContinuedFrom(loose.Text("id")));
        map.Map = Sample.PaperMap;

        var job = await client.SolveAsync(map.Request().ContinuedFrom(loose.Text("id")));

        Sample.AssertSolvesPaper(job);
        Assert.Equal(loose.Whole("result.evaluations"), job.Whole("result.reusedEvaluations"));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_large_job_is_removed_in_many_small_transactions(Store store)
    {
        using Database database = store == Store.Sqlite
            ? new SqliteDatabase(DataDirectory)
            : new PostgresDatabase(PostgresAccess.Discover(await GetPostgresAsync(), null));
        await database.OpenAsync(default);
        var job = new JobRow { Id = Guid.NewGuid(), Owner = "", CreatedAt = DateTime.UnixEpoch, Turn = DateTime.UnixEpoch };
        await database.WriteAsync(tables => Task.FromResult(tables.Jobs.Add(job)));
        await FillJournalAsync(database, job.Id, 1000);
        await database.WriteAsync(tables => tables.Jobs.HideAsync(DateTime.UnixEpoch));

        List<int> left = [1000];
        while (await database.WriteAsync(tables => Removal.RemoveBatchAsync(tables, job.Id)))
        {
            left.Add(await database.ReadAsync(tables => tables.Journal.CountAsync()));
        }

        Assert.All(left.Append(0).Skip(1).Zip(left), step => Assert.InRange((step.Second - step.First) * 2 * BytesOfVector, 1, 3 << 20));
        Assert.False(await database.ReadAsync(tables => tables.Jobs.IgnoreQueryFilters().AnyAsync()));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("0.1.0.db")]
    public async Task The_file_shrinks_when_a_job_is_deleted(string? fixture)
    {
        var file = Path.Combine(DataDirectory, SqliteDatabase.FileName);
        if (fixture is not null)
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures", fixture), file);
        }

        var service = await StartAsync(Store.Sqlite);
        var job = await service.Client.SolveAsync(Sample.Paper);
        await FillJournalAsync(service.GetDatabase(), Guid.Parse(job.Text("id")), 2000);
        await Eventually.TrueAsync(async () =>
        {
            await service.GetDatabase().ScrubAsync();
            return new FileInfo(file).Length > 30 << 20;
        });

        await service.Client.DeleteAsync(job.Text("links.self"));

        await Eventually.TrueAsync(() => Directory.GetFiles(DataDirectory).Sum(path => new FileInfo(path).Length) < 4 << 20);
    }

    [Fact]
    public async Task A_backup_finishes_while_a_job_writes_and_a_service_runs_from_it()
    {
        var service = await StartAsync(Store.Sqlite);
        var map = await ServeMapAsync();
        var ended = await service.Client.SolveAsync(map.Request());
        await FillJournalAsync(service.GetDatabase(), Guid.Parse(ended.Text("id")), 500);
        var running = await service.Client.SubmitAsync(Sample.Endless);
        await service.Client.WaitForProgressAsync(running, 1);
        using var copy = new TempFolder();

        await using (var connection = new SqliteConnection($"Data Source={Path.Combine(DataDirectory, "lpservice.db")};Pooling=false"))
        {
            await connection.OpenAsync();
            await using var backup = connection.CreateCommand("VACUUM INTO @p0", parameters: 1);
            await backup.With(Path.Combine(copy.Path, "lpservice.db")).ExecuteNonQueryAsync();
        }

        await using var restored = new TestService { Settings = { ["LpService:DataDirectory"] = copy.Path } };
        Sample.AssertSolvesPaper(await restored.Client.GetJobAsync(ended.Text("id")));
        Assert.Null((await restored.Client.GetJobAsync(running)).At("endedAt"));
    }

    private static Task<bool> FillJournalAsync(Database database, Guid id, int rows) => database.WriteAsync(tables =>
    {
        tables.Journal.AddRange(Enumerable.Range(0, rows).Select(number => new JournalRow
        {
            JobId = id,
            PointHash = SHA256.HashData(BitConverter.GetBytes(number)),
            Point = new byte[BytesOfVector],
            Image = new byte[BytesOfVector],
        }));
        return Task.FromResult(true);
    });
}
