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
    public const long LargeBytes = 16 << 20;

    private readonly ConcurrencyLimiter _megabytes = new(new() { PermitLimit = settings.WorkerMegabytes, QueueLimit = int.MaxValue });

    /// <returns>What gives the memory back, or null for a small job.</returns>
    public async ValueTask<IDisposable?> ReserveAsync(long bytes, CancellationToken cancellationToken) => bytes < LargeBytes
        ? null
        : await _megabytes.AcquireAsync((int)Math.Min(bytes >> 20, settings.WorkerMegabytes), cancellationToken);

    public void Dispose() => _megabytes.Dispose();
}
