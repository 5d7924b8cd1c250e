using LpService.Api.Jobs.Running;
using LpService.Api.Jobs.State;
using LpService.Api.RemoteMaps;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>Cancels and deletes jobs, whichever process runs them.</summary>
internal sealed class JobStopper(
    Database database, JobEnder ender, Sweeper sweeper, JobSignals signals, TimeProvider clock, ILogger<JobStopper> logger)
{
    /// <summary>Ends a job that is queued or has a client map. Any other is ended by its worker, which has its best point.</summary>
    public async Task CancelAsync(JobReference reference)
    {
        using var scope = logger.BeginJob(reference.Id);
        var isIdle = await database.WriteAsync(async tables =>
            await Open(tables).ExecuteUpdateAsync(set => set.SetProperty(job => job.CancelRequested, true)) == 1
                ? await Idle(tables).AnyAsync()
                : (bool?)null);
        if (isIdle is null)
        {
            return;
        }

        if (isIdle.Value)
        {
            await ender.EndAsync(reference.Id, Ending.Cancelled, tables => Idle(tables).LockAsync());
        }

        signals.Publish(new Signal(SignalKind.Stop, reference.Id));

        IQueryable<JobRow> Open(JobsContext tables) => tables.Find(reference).Where(job => job.EndedAt == null);

        IQueryable<JobRow> Idle(JobsContext tables) => Open(tables).Where(job => job.Status == JobStatus.Queued || job.IsClient);
    }

    /// <summary>Cancels a client job, unless its question has been answered or is newer than <paramref name="limit"/>.</summary>
    public async Task CancelUnansweredAsync(Guid id, DateTime limit)
    {
        using var scope = logger.BeginJob(id);
        var ending = Ending.Cancelled with { Cause = "Nobody answered its question within LpService:RetentionDays." };
        if (await ender.EndAsync(id, ending, tables => tables.Jobs.Where(job => job.Id == id && job.AskedAt < limit).LockAsync()))
        {
            signals.Publish(new Signal(SignalKind.Stop, id));
        }
    }

    /// <summary>Hides the job and erases its secrets. The rest of it is left to the <see cref="Sweeper"/>.</summary>
    /// <returns>False if there is no such job.</returns>
    public async Task<bool> DeleteAsync(JobReference reference)
    {
        var id = reference.Id;
        var erasedSecrets = await database.WriteAsync(async tables => await tables.Find(reference).HideAsync(clock.Now()) == 1
            ? await tables.Secrets.Where(secret => secret.JobId == id).ExecuteDeleteAsync()
            : (int?)null);
        if (erasedSecrets is null)
        {
            return false;
        }

        if (erasedSecrets > 0)
        {
            await database.ScrubAsync();
        }

        signals.Publish(new Signal(SignalKind.Stop, id));
        signals.Publish(new Signal(SignalKind.Changed, id));
        sweeper.Wake();
        return true;
    }
}
