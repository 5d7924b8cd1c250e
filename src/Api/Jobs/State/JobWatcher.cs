using System.Runtime.CompilerServices;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;

namespace LpService.Api.Jobs.State;

/// <summary>Follows a job for a waiting client, whichever process runs it.</summary>
internal sealed class JobWatcher(Database database, JobSignals signals, IHostApplicationLifetime lifetime)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    /// <summary>The job once it has ended or has a question, or as it stands when the time is up. Null if it is deleted.</summary>
    public async Task<Job?> WaitAsync(string owner, Job job, TimeSpan time, CancellationToken aborted, int? head = null)
    {
        if (time <= TimeSpan.Zero || job.IsAtRest)
        {
            return job;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        deadline.CancelAfter(time);
        await foreach (var state in WatchAsync(owner, job, head, deadline.Token))
        {
            if (state is not { IsAtRest: false })
            {
                return state;
            }

            job = state;
        }

        return job;
    }

    /// <summary>
    /// Gives the job at each change and at least once a second, until it ends, is deleted (null), or the watch or the process stops.
    /// Through an outage it repeats what it last knew.
    /// </summary>
    public async IAsyncEnumerable<Job?> WatchAsync(
        string owner, Job known, int? head, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, lifetime.ApplicationStopping);
        using var changes = signals.Subscribe(new Signal(SignalKind.Changed, known.Id));
        while (true)
        {
            var job = await RefreshAsync(owner, known, head);
            yield return job;
            if (job is not { EndedAt: null } || stop.IsCancellationRequested)
            {
                yield break;
            }

            known = job;
            await changes.WaitAsync(PollInterval, stop.Token);
        }
    }

    private async Task<Job?> RefreshAsync(string owner, Job known, int? head)
    {
        try
        {
            return await database.FindJobAsync(new JobReference(owner, known.Id), head);
        }
        catch (DatabaseUnavailableException)
        {
            return known;
        }
    }
}
