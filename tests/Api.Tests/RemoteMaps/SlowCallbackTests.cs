using System.Net;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.Requests;

namespace LpService.Api.Tests.RemoteMaps;

/// <summary>In a class of its own, so that other tests run while it waits.</summary>
public class SlowCallbackTests
{
    [Fact]
    public async Task Forty_callbacks_that_take_twelve_seconds_are_waited_for_side_by_side()
    {
        await using var service = new TestService { Settings = { ["LpService:Callbacks:CallsPerServer"] = "40" } };
        using var server = new ScriptedServer(_ => Reply.Of("[1, 0]") with { Delay = TimeSpan.FromSeconds(12) });
        var slow = Enumerable.Range(0, 40)
            .Select(_ => EvaluateAsync(service, $$""" "map": {"type": "callback", "url": "{{server.Url}}"} """)).ToList();
        await Eventually.TrueAsync(() => Task.FromResult(server.Calls.Count == slow.Count));
        var quick = await EvaluateAsync(service, Intake.Halving);
        Assert.Equal([0.5, 0.5], quick);
        Assert.DoesNotContain(slow, call => call.IsCompleted);
        Assert.All(await Task.WhenAll(slow), image => Assert.Equal([1, 0], image));
        Assert.Equal(slow.Count, server.Calls.Count);
    }

    private static async Task<double[]> EvaluateAsync(TestService service, string map) =>
        (await service.Client.SendAsync(HttpMethod.Post, "/v1/evaluate", $$"""{{{map}}, {{Intake.Box}}, "x": [1, 1]}""")
            .ExpectAsync(HttpStatusCode.OK)).Vector("fx");
}
