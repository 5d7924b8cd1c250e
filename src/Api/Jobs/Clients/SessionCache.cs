using LpService.Api.Jobs.State;
using LpService.Api.Settings;

namespace LpService.Api.Jobs.Clients;

/// <summary>
/// The sessions of waiting jobs, within a budget of memory. The one that has waited longest goes first. The latest always stays,
/// or a job that is larger than the budget would be replayed for every answer.
/// </summary>
internal sealed class SessionCache(ServiceSettings settings, JobMetrics metrics) : IDisposable
{
    /// <summary>Forgetting one only delays its job's next question by the holder's head start.</summary>
    private const int MostEvictionsRemembered = 100_000;

    private readonly Lock _gate = new();
    private readonly LinkedList<ClientSession> _byAge = [];
    private readonly Dictionary<Guid, LinkedListNode<ClientSession>> _byJob = [];
    private readonly Dictionary<Guid, int> _evictedAttempts = [];
    private long _bytes;

    /// <summary>Whether this process asked the job's latest question, as far as it knows.</summary>
    public bool Knows(Guid jobId)
    {
        lock (_gate)
        {
            return _byJob.ContainsKey(jobId) || _evictedAttempts.ContainsKey(jobId);
        }
    }

    /// <summary>Hands over the job's session, or else the number of the attempt whose session was evicted, and forgets the job.</summary>
    public (ClientSession? Session, int? EvictedAttempt) Take(Guid jobId)
    {
        lock (_gate)
        {
            return (Remove(jobId), _evictedAttempts.Remove(jobId, out var attempt) ? attempt : null);
        }
    }

    public void Put(ClientSession session)
    {
        lock (_gate)
        {
            _byJob.Add(session.Attempt.Job.Id, _byAge.AddLast(session));
            metrics.SessionBytes = _bytes += session.Bytes;
            while (_bytes > settings.SessionBytes && _byAge.Count > 1)
            {
                EvictOldest();
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            while (_byAge.Count > 0)
            {
                EvictOldest();
            }
        }
    }

    private void EvictOldest()
    {
        if (_evictedAttempts.Count >= MostEvictionsRemembered)
        {
            _evictedAttempts.Clear();
        }

        var job = _byAge.First!.Value.Attempt.Job;
        _evictedAttempts[job.Id] = job.Attempt;
        Remove(job.Id)!.Dispose();
    }

    private ClientSession? Remove(Guid jobId)
    {
        if (!_byJob.Remove(jobId, out var node))
        {
            return null;
        }

        _byAge.Remove(node);
        metrics.SessionBytes = _bytes -= node.Value.Bytes;
        return node.Value;
    }
}
