using System.Threading.RateLimiting;
using LpService.Api.Settings;

namespace LpService.Api.Jobs.Running;

/// <summary>
/// Has large jobs wait, in order, until their estimated memory is free in this process. One that is larger than the whole budget runs
/// with no other large job beside it.
/// </summary>
internal sealed class MemoryBudget(ServiceSettings settings) : IDisposable
{
    /// <summary>A smaller job never waits: the number of workers bounds what those take.</summary>
    private const long LargeBytes = 16 << 20;

    /// <summary>A full collection takes tens of milliseconds, which only a job and a process of this size repay.</summary>
    private const long WorthCollectingBytes = 320 << 20;

    private readonly ConcurrencyLimiter _megabytes = new(new() { PermitLimit = settings.WorkerMegabytes, QueueLimit = int.MaxValue });

    /// <returns>What gives the memory back, or null for a small job.</returns>
    public async ValueTask<IDisposable?> ReserveAsync(long bytes, CancellationToken cancellationToken) => bytes < LargeBytes
        ? null
        : await _megabytes.AcquireAsync((int)Math.Min(bytes >> 20, settings.WorkerMegabytes), cancellationToken);

    /// <summary>
    /// Call before and after a solve. Left to itself, the collector lets the arrays of several uploads and jobs pile up for as long as
    /// the machine has room, and the process would be several times the size of what it holds.
    /// </summary>
    public void Collect(long jobBytes)
    {
        if (jobBytes < WorthCollectingBytes || Environment.WorkingSet < WorthCollectingBytes)
        {
            return;
        }

        // Giving memory back to the system moves every live array, so it waits until no large job has any.
        var isIdle = _megabytes.GetStatistics()!.CurrentAvailablePermits == settings.WorkerMegabytes;
        GC.Collect(GC.MaxGeneration, isIdle ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, blocking: true, compacting: isIdle);
    }

    public void Dispose() => _megabytes.Dispose();
}
