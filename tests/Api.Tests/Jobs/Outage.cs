using System.Net;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

/// <summary>What a client must see of a database that goes away and comes back.</summary>
internal static class Outage
{
    public static async Task AssertRefusedAsync(HttpClient client)
    {
        var posting = client.PostJobAsync(Sample.Paper);
        await posting.ExpectAsync(HttpStatusCode.ServiceUnavailable);
        Assert.NotNull((await posting).Headers.RetryAfter);
        await client.GetAsync("/health/ready").ExpectAsync(HttpStatusCode.ServiceUnavailable);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/health/live")).StatusCode);
    }

    /// <summary>The job that was paused ends with no call repeated, and its journal is whole.</summary>
    public static async Task AssertRecoveredAsync(HttpClient client, string paused, MapServer map)
    {
        await Eventually.TrueAsync(async () => (await client.GetAsync("/health/ready")).IsSuccessStatusCode);
        var job = await client.WaitForEndAsync(paused);
        Sample.AssertSolvesPaper(job);
        var again = await client.SolveAsync(map.Request().ContinuedFrom(paused));
        Assert.Equal((job.Whole("result.evaluations"), 0), (again.Whole("result.reusedEvaluations"), map.Repeats));
    }
}
