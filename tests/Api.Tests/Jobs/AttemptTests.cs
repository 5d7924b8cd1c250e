using LpService.Api.Jobs.Running;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LpService.Api.Tests.Jobs;

public sealed class AttemptTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_worker_writes_nothing_once_a_later_attempt_has_begun(Store store)
    {
        var service = await StartAsync(store);
        var database = service.Services.GetRequiredService<Database>();
        var map = await ServeMapAsync();
        var hold = map.HoldCall(5);
        var id = Guid.Parse(await service.Client.SubmitAsync(map.Request()));
        await service.Client.WaitForProgressAsync($"{id}", 4);

        await database.WriteAsync(tables => Attempt.BeginAsync(tables, id, DateTime.UtcNow));
        hold.Release();
        await Eventually.TrueAsync(() => service.Log.Contains("Attempt 1 is dropped", StringComparison.Ordinal));
        var job = await service.Client.WaitForEndAsync($"{id}");

        // No worker stands behind the second attempt, so the housekeeper has a third made.
        Sample.AssertSolvesPaper(job);
        Assert.Equal(3, await database.ReadAsync(tables => tables.Jobs.Select(row => row.Attempt).SingleAsync()));
        Assert.InRange(job.Whole("result.reusedEvaluations"), 4, job.Whole("result.evaluations"));
    }

    [Fact]
    public async Task A_job_cancelled_between_attempts_keeps_the_best_point_of_the_first()
    {
        var first = await StartAsync(Store.Sqlite, "Workers=2");
        var blocker = await first.Client.SubmitAsync(Sample.Endless);
        var id = await first.Client.SubmitAsync(Sample.Endless);
        await first.Client.WaitForProgressAsync(id, 3);
        await first.DisposeAsync();
        var client = (await StartAsync(Store.Sqlite, "Workers=1")).Client;
        await Eventually.TrueAsync(async () => (await client.GetJobAsync(blocker)).Text("status") == "running");
        var waiting = await client.GetJobAsync(id);

        var job = await client.CancelAsync(id);

        Assert.Equal("queued", waiting.Text("status"));
        Assert.Equal(waiting.Number("progress.residual"), job.Number("result.residual"));
        Assert.Equal(40, job.Vector("result.point").Length);
    }

    [Fact]
    public async Task A_job_past_a_limit_that_was_lowered_after_it_was_accepted_fails_with_the_reason()
    {
        var first = await StartAsync(Store.Sqlite);
        var id = await first.Client.SubmitAsync(Sample.Endless);
        await first.DisposeAsync();

        var job = await (await StartAsync(Store.Sqlite, "Limits:ExpressionLength=10")).Client.WaitForEndAsync(id);

        Assert.Equal("failed", job.Text("status"));
        Assert.Contains("past the limits", job.Text("error"), StringComparison.Ordinal);
    }
}
