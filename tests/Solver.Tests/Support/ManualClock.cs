namespace LpService.Solver.Tests;

internal sealed class ManualClock : TimeProvider
{
    public int Hours { get; set; }

    public override long GetTimestamp() => Hours * 3600 * TimestampFrequency;
}
