using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LpService.Api.Tests.Storage;

public sealed class SecretErasureTests(PostgresCluster postgres) : StoreTests(postgres)
{
    private const string Secret = "Bearer hunter2-";

    [Fact]
    public async Task No_byte_of_a_header_stays_in_the_files_however_the_job_ends()
    {
        var service = await LaunchAsync(Store.Sqlite, "CallbackWorkers=1");
        var map = await ServeMapAsync();
        var hold = map.HoldCall(1);
        var ids = new string[12];
        for (var i = 0; i < ids.Length; i++)
        {
            var request = map.RequestWithSecret($"{Secret}{i}");
            ids[i] = await service.Client.SubmitAsync(request.With("""{"maxEvaluations": 2}"""));
        }

        await hold.Reached;
        Assert.Equal(Enumerable.Range(0, ids.Length), FindSecretsInFiles());
        Assert.DoesNotContain(Secret, await service.Client.GetStringAsync($"/v1/jobs/{ids[1]}/request"), StringComparison.Ordinal);
        await Task.WhenAll(ids.Where((_, i) => i % 3 == 1).Select(service.Client.CancelAsync));
        await Task.WhenAll(ids.Where((_, i) => i % 3 == 2).Select(id => service.Client.DeleteAsync($"/v1/jobs/{id}")));
        hold.Release();
        await Task.WhenAll(ids.Where((_, i) => i % 3 == 0).Select(service.Client.WaitForEndAsync));

        await Eventually.TrueAsync(() => FindSecretsInFiles().Count == 0);
        Assert.DoesNotContain(Secret, service.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_erased_secret_leaves_no_copy_where_SQLite_had_moved_it_among_others()
    {
        using var database = new SqliteDatabase(DataDirectory);
        await database.OpenAsync(default);
        var random = new Random(1);
        var numbers = Enumerable.Range(0, 2000).ToArray();
        await database.WriteAsync(tables =>
        {
            tables.AddRange(numbers.Select(number => new JobRow { Id = Name(number), Owner = "", CreatedAt = DateTime.UnixEpoch }));
            tables.AddRange(numbers.Select(number => SecretRow.Of(Name(number), $"{new string('x', random.Next(900))}{Secret}{number}.")));
            return Task.FromResult(0);
        });
        random.Shuffle(numbers);

        for (var erased = 400; erased <= numbers.Length; erased += 400)
        {
            foreach (var number in numbers[(erased - 400)..erased])
            {
                database.Execute("DELETE FROM Secrets WHERE JobId = @p0", Name(number));
            }

            await database.ScrubAsync();
            Assert.Empty(FindSecretsInFiles().Intersect(numbers[..erased]));
        }

        static Guid Name(int number) => new(number + 1, 0, 0, new byte[8]);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task No_table_holds_a_header_once_the_job_is_cancelled_queued_or_running(Store store)
    {
        var service = await StartAsync(store, "CallbackWorkers=1");
        var database = service.Services.GetRequiredService<Database>();
        var map = await ServeMapAsync();
        var hold = map.HoldCall(2);
        var running = await service.Client.SubmitAsync(map.RequestWithSecret(Secret));
        var queued = await service.Client.SubmitAsync(map.RequestWithSecret(Secret));
        await hold.Reached;
        Assert.Equal(2, await database.ReadAsync(tables => tables.Secrets.CountAsync()));

        await service.Client.CancelAsync(queued);
        await service.Client.CancelAsync(running);

        Assert.Equal(0, await database.ReadAsync(tables => tables.Secrets.CountAsync()));
        Assert.False(await database.ReadAsync(tables => tables.Requests.AnyAsync(request => request.Json.Contains(Secret))));
    }

    private static string ReadInUse(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var reader = new StreamReader(file, Encoding.Latin1);
        return reader.ReadToEnd();
    }

    /// <summary>The numbers of the secrets that the database's files hold.</summary>
    private SortedSet<int> FindSecretsInFiles() =>
    [
        .. Directory.GetFiles(DataDirectory, $"{SqliteDatabase.FileName}*")
            .SelectMany(path => Regex.Matches(ReadInUse(path), $@"{Secret}(\d+)[.""]"))
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)),
    ];
}
