using LpService.Api.Requests;
using LpService.Api.Settings;

namespace LpService.Api.Jobs.State;

/// <summary>
/// Passes the latest large request, already unpacked, from the route that stored it to a worker of the same process. It is only a
/// short cut: a job that is not taken at once is read from the store.
/// </summary>
internal sealed class Handover : IDisposable
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(5);

    private readonly bool _hasWorkers;
    private readonly ITimer _expiry;
    private Offered? _offered;

    public Handover(ServiceSettings settings, TimeProvider clock)
    {
        _hasWorkers = settings.Role != Role.Api;
        _expiry = clock.CreateTimer(_ => _offered = null, null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void Offer(Guid jobId, JobRequest request)
    {
        if (_hasWorkers)
        {
            _offered = new(jobId, request);
            _expiry.Change(Lifetime, Timeout.InfiniteTimeSpan);
        }
    }

    public JobRequest? Take(Guid jobId)
    {
        if (_offered is not { } offered || offered.JobId != jobId)
        {
            return null;
        }

        Interlocked.CompareExchange(ref _offered, null, offered);
        return offered.Request;
    }

    public void Dispose() => _expiry.Dispose();

    private sealed record Offered(Guid JobId, JobRequest Request);
}
