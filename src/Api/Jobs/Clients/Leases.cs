using LpService.Api.Jobs.Running;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.Clients;

/// <summary>Who works on a client job that is due: the attempt that claimed it last, for as long as it renews its lease.</summary>
internal static class Leases
{
    /// <summary>How long a worker may be silent in the middle of a step before it is given up for dead.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);

    /// <summary>Begins an attempt at a job that is due.</summary>
    /// <param name="tables">The transaction.</param>
    /// <param name="id">The job.</param>
    /// <param name="now">The time.</param>
    /// <param name="isAlone">Whether no other process can hold the job, so that neither a head start nor a lease need run out.</param>
    /// <param name="ownAttempt">An attempt of this process, whose head start it need not wait for.</param>
    public static async Task<Attempt?> ClaimAsync(JobsContext tables, Guid id, DateTime now, bool isAlone, int? ownAttempt)
    {
        var claimed = await tables.Jobs
            .Where(job => job.Id == id && job.DueAt != null && (isAlone || job.DueAt <= now || job.Attempt == ownAttempt))
            .ExecuteUpdateAsync(set => set
                .SetProperty(job => job.Attempt, job => job.Attempt + 1)
                .SetProperty(job => job.LostAttempts, job => job.LostAttempts + 1)
                .SetProperty(job => job.Status, JobStatus.Running)
                .SetProperty(job => job.DueAt, now + Lease)
                .SetProperty(job => job.StartedAt, job => job.StartedAt ?? now));
        return claimed == 1 ? await Attempt.ReadAsync(tables, id) : null;
    }

    /// <summary>Stores the progress of a long step, and keeps other workers off. False if the job is no longer this attempt's.</summary>
    public static async Task<bool> RenewAsync(JobsContext tables, Attempt attempt, Checkpoint checkpoint, DateTime now)
    {
        await Due(tables, attempt).ExecuteUpdateAsync(set => set.SetProperty(job => job.DueAt, now + Lease));
        return await attempt.SaveAsync(tables, checkpoint);
    }

    /// <summary>Leaves a step to whoever comes next, and does not count the attempt as lost.</summary>
    public static Task<int> HandBackAsync(JobsContext tables, Attempt attempt, DateTime now) =>
        Due(tables, attempt).ExecuteUpdateAsync(set => set
            .SetProperty(job => job.DueAt, now)
            .SetProperty(job => job.LostAttempts, job => job.LostAttempts > 0 ? job.LostAttempts - 1 : 0));

    private static IQueryable<JobRow> Due(JobsContext tables, Attempt attempt) => attempt.Held(tables).Where(job => job.DueAt != null);
}
