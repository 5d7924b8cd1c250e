using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

public sealed class MemoryBudgetTests(PostgresCluster postgres) : StoreTests(postgres)
{
    /// <summary>Its estimate is above the budget.</summary>
    private const string Large = """{"domain": {"type": "box", "dimension": 30000, "lower": -1, "upper": 1}}""";

    [Fact]
    public async Task A_large_job_stays_queued_until_another_has_left_room_and_a_small_one_passes_it()
    {
        var client = (await StartAsync(Store.Sqlite, "Workers=3", "WorkerMegabytes=20")).Client;
        var map = await ServeMapAsync();
        map.HoldCall(1);
        var first = await client.SubmitAsync(Large.With($$$"""{"map": {"type": "callback", "url": "{{{map.Url}}}"}}"""));
        await Eventually.TrueAsync(async () => (await client.GetJobAsync(first)).Text("status") == "running");

        var second = await client.SubmitAsync(Large.With("""{"map": {"type": "expression", "expression": "x / 2"}}"""));
        Sample.AssertSolvesPaper(await client.SolveAsync(Sample.Paper));

        Assert.Equal("queued", (await client.GetJobAsync(second)).Text("status"));
        await client.CancelAsync(first);
        Assert.Equal("fixedPoint", (await client.WaitForEndAsync(second)).Text("result.outcome"));
    }
}
