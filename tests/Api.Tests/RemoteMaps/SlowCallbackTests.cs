using LpService.Api.Tests.Requests;
using LpService.Solver;

namespace LpService.Api.Tests.RemoteMaps;

/// <summary>In a class of its own, so that other tests run while it waits.</summary>
public class SlowCallbackTests
{
    [Fact]
    public async Task A_callback_that_takes_twelve_seconds_is_waited_for()
    {
        using var server = new ScriptedServer(_ => Reply.Of("[1, 0]") with { Delay = TimeSpan.FromSeconds(12) });
        var (problem, _) = Intake.Default.Build($$"""{"map": {"type": "callback", "url": "{{server.Url}}"}, {{Intake.Box}}}""");
        var (image, _) = await Api.Requests.OwnThread.Run(() => FixedPoint.Evaluate(problem, [0, 0], CancellationToken.None));
        Assert.Equal([1, 0], image);
        Assert.Single(server.Calls);
    }
}
