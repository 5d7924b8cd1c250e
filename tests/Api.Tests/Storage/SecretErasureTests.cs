using System.Text;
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
        var ids = new string[150];
        for (var i = 0; i < ids.Length; i++)
        {
            var request = map.RequestWithSecret($"{Secret}{i}{new string('x', i * 37 % 500)}");
            ids[i] = await service.Client.SubmitAsync(request.With("""{"maxEvaluations": 2}"""));
        }

        await hold.Reached;
        Assert.True(FilesHoldSecret());
        Assert.DoesNotContain(Secret, await service.Client.GetStringAsync($"/v1/jobs/{ids[1]}/request"), StringComparison.Ordinal);
        await Task.WhenAll(ids.Where((_, i) => i % 3 == 1).Select(service.Client.CancelAsync));
        await Task.WhenAll(ids.Where((_, i) => i % 3 == 2).Select(id => service.Client.DeleteAsync($"/v1/jobs/{id}")));
        hold.Release();
        await Task.WhenAll(ids.Where((_, i) => i % 3 == 0).Select(service.Client.WaitForEndAsync));

        await Eventually.TrueAsync(() => !FilesHoldSecret());
        Assert.DoesNotContain(Secret, service.Output, StringComparison.Ordinal);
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

    private bool FilesHoldSecret() => Directory.GetFiles(DataDirectory, $"{SqliteDatabase.FileName}*").Any(path =>
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var reader = new StreamReader(file, Encoding.Latin1);
        return reader.ReadToEnd().Contains(Secret, StringComparison.Ordinal);
    });
}
