namespace LpService.Api.Storage;

internal static class Clock
{
    /// <summary>The time in whole microseconds, which is what PostgreSQL keeps, so that it reads back as it was written.</summary>
    public static DateTime Now(this TimeProvider clock)
    {
        var ticks = clock.GetUtcNow().UtcTicks;
        return new DateTime(ticks - (ticks % TimeSpan.TicksPerMicrosecond), DateTimeKind.Utc);
    }
}
