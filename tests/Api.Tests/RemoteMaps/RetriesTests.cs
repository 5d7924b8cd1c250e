using LpService.Api.RemoteMaps;

namespace LpService.Api.Tests.RemoteMaps;

public sealed class RetriesTests
{
    [Theory]
    [InlineData(60)]
    [InlineData(7200)]
    public void An_outage_is_waited_out_for_the_window_with_waits_that_grow_to_five_seconds(int seconds)
    {
        var clock = new SkippingClock();

        var outcome = new Retries(TimeSpan.FromSeconds(seconds), clock)
            .Run(_ => new([], new("Down.") { MayPass = true }), onRepeat: _ => { }, CancellationToken.None);

        Assert.StartsWith("Down. (Tried ", outcome.Failure?.Description);
        Assert.InRange(clock.Waits.Sum(), seconds, seconds + 5.001);
        Assert.InRange(clock.Waits.Count, seconds / 5, (seconds / 4) + 15);
        Assert.InRange(clock.Waits[0], 0, 0.2);
        Assert.Equal(5, clock.Waits.Max());
    }

    /// <summary>Every wait ends at once, with the time moved on.</summary>
    private sealed class SkippingClock : TimeProvider
    {
        private long _ticks;

        public List<double> Waits { get; } = [];

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => _ticks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Waits.Add(dueTime.TotalSeconds);
            _ticks += dueTime.Ticks;
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
