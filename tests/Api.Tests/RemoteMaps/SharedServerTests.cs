using System.Collections.Concurrent;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.Requests;

namespace LpService.Api.Tests.RemoteMaps;

/// <summary>Many jobs, and one small server.</summary>
public sealed class SharedServerTests
{
    private static readonly Reply Good = Reply.Of("[1, 2]");

    [Fact]
    public async Task Eight_calls_are_in_flight_to_one_server_and_another_server_is_not_kept_waiting()
    {
        using var intake = new Intake();
        using var cancellation = new CancellationTokenSource();
        using var hanging = new ScriptedServer(_ => Reply.Silence);
        using var other = new ScriptedServer(_ => Good);
        var calls = Enumerable.Range(0, 20).Select(job => CallAsync(intake, $"{hanging.Url}/{job}", 600, 1, cancellation.Token)).ToList();

        await Eventually.TrueAsync(() => hanging.Calls.Count >= 8);
        await CallAsync(intake, other.Url, 600, 50);
        var inFlight = hanging.Calls.Count;
        await cancellation.CancelAsync();

        Assert.Equal(8, inFlight);
        await Assert.AllAsync(calls, call => Assert.ThrowsAnyAsync<OperationCanceledException>(() => call));
    }

    [Fact]
    public async Task The_time_out_begins_after_the_wait_for_a_turn()
    {
        using var intake = new Intake(settings: "LpService:Callbacks:CallsPerServer=1");
        using var server = new ScriptedServer(_ => Good with { Delay = TimeSpan.FromSeconds(0.2) }, threads: 1);

        // The last waits 8 s for its turn.
        await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => CallAsync(intake, server.Url, timeoutSeconds: 5, times: 1)));

        Assert.Equal(40, server.Calls.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_job_that_keeps_its_connection_busy_does_not_lock_the_others_out(int threads)
    {
        using var intake = new Intake();
        using var cancellation = new CancellationTokenSource();
        var served = new ConcurrentDictionary<string, bool>();
        using var server = new ScriptedServer(
            call =>
            {
                served[call.Line] = true;
                return Good with { Delay = TimeSpan.FromMilliseconds(5) };
            },
            threads);

        // Were each to keep its connection for as long as it may, the last would wait for 15 s or more.
        var jobs = Enumerable.Range(0, 8).Select(job => CallAsync(intake, $"{server.Url}/{job}", 10, int.MaxValue, cancellation.Token))
            .ToList();
        await Eventually.TrueAsync(() => served.Count == jobs.Count || jobs.Any(job => job.IsFaulted));
        await cancellation.CancelAsync();

        await Assert.AllAsync(jobs, job => Assert.ThrowsAnyAsync<OperationCanceledException>(() => job));
    }

    [Fact]
    public async Task An_idle_connection_is_closed_so_that_another_program_gets_the_server()
    {
        using var intake = new Intake();
        using var server = new ScriptedServer(_ => Good, threads: 1);
        using var another = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(30) };
        await CallAsync(intake, server.Url, 600, 1);

        Assert.Equal("[1, 2]", await another.GetStringAsync(server.Url));
    }

    private static Task CallAsync(Intake intake, string url, int timeoutSeconds, int times, CancellationToken cancellationToken = default)
    {
        var request = $$"""{"map": {"type": "callback", "url": "{{url}}", "timeoutSeconds": {{timeoutSeconds}} }, {{Intake.Box}}}""";
        var map = intake.Build(request).Problem.Map;
        return Task.Factory.StartNew(
            () =>
            {
                for (var i = 0; i < times; i++)
                {
                    map.Evaluate([0, 0], new double[2], cancellationToken);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }
}
