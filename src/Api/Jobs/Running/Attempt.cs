using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.Running;

/// <summary>
/// One worker's hold on a job. Delivery is at least once, and a worker that was given up for dead may wake, so each write
/// here first updates the job's row on the condition that no later attempt has begun.
/// </summary>
/// <param name="Job">The job as it stood when the attempt began.</param>
/// <param name="Request">Its request, secrets included.</param>
internal sealed record Attempt(JobRow Job, StoredRequest Request)
{
    private static readonly CompiledQuery<Guid, Attempt?> Current = new((tables, id) => (
        from job in tables.Jobs
        where job.Id == id && job.EndedAt == null
        join request in tables.Requests on job.Id equals request.JobId
        from secret in tables.Secrets.Where(secret => secret.JobId == job.Id).DefaultIfEmpty()
        select new Attempt(job, new StoredRequest(request, secret.Json))).SingleOrDefault());

    /// <summary>Takes a job from whoever had it. Null if it has ended or is gone.</summary>
    public static async Task<Attempt?> BeginAsync(JobsContext tables, Guid id, DateTime now)
    {
        await tables.Jobs.Where(job => job.Id == id && job.EndedAt == null).ExecuteUpdateAsync(set => set
            .SetProperty(job => job.Attempt, job => job.Attempt + 1)
            .SetProperty(job => job.LostAttempts, job => job.LostAttempts + (job.Status == JobStatus.Running ? 1 : 0))
            .SetProperty(job => job.Status, JobStatus.Running)
            .SetProperty(job => job.LastFailure, (string?)null)
            .SetProperty(job => job.StartedAt, job => job.StartedAt ?? now));
        return await ReadAsync(tables, id);
    }

    /// <summary>The attempt that this transaction has just begun.</summary>
    public static Task<Attempt?> ReadAsync(JobsContext tables, Guid id) => Current.RunAsync(tables, id);

    /// <summary>False once the job is cancelled, deleted or taken over.</summary>
    public Task<bool> IsWantedAsync(JobsContext tables) => Held(tables).AnyAsync(job => !job.CancelRequested);

    /// <summary>Whether the checkpoint is still short of where an earlier attempt got to.</summary>
    public bool IsCatchingUp(Checkpoint checkpoint) => checkpoint.Progress.Evaluations < Job.Evaluations;

    /// <summary>Stores progress and trace rows. False, with nothing written, if this attempt no longer holds the job.</summary>
    public async Task<bool> SaveAsync(JobsContext tables, Checkpoint checkpoint, JobStatus status = JobStatus.Running)
    {
        var (progress, thinned) = IsCatchingUp(checkpoint)
            ? (JobProgress.Of(Job), Job.TraceThinned)
            : (checkpoint.Progress, checkpoint.Thinned);
        var held = await Held(tables).ExecuteUpdateAsync(set => set
            .SetProperty(job => job.Status, status)
            .SetProperty(job => job.Evaluations, progress.Evaluations)
            .SetProperty(job => job.Residual, progress.Residual)
            .SetProperty(job => job.Fraction, progress.Fraction)
            .SetProperty(job => job.LastFailure, checkpoint.LastFailure)
            .SetProperty(job => job.TraceThinned, thinned)) == 1;
        if (held)
        {
            await tables.Database.GetDbConnection().ExecuteForEachAsync(AddToTrace(checkpoint.Rows));
        }

        return held;
    }

    /// <summary>A later attempt passes over the rows of an earlier one, which EF Core cannot say.</summary>
    public static Statement AddToTrace(IReadOnlyList<TraceRow> rows) => new(
        """
        INSERT INTO "Trace" ("JobId", "Number", "Source", "Residual", "Point", "Image", "JournalId", "PointHash")
        VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7)
        ON CONFLICT ("JobId", "Number") DO UPDATE
        SET "Source" = excluded."Source", "Residual" = excluded."Residual", "Point" = excluded."Point", "Image" = excluded."Image",
            "JournalId" = excluded."JournalId", "PointHash" = excluded."PointHash"
        """,
        [
            .. rows.Select(object?[] (row) =>
                [row.JobId, row.Number, row.Source, row.Residual, row.Point, row.Image, row.JournalId, row.PointHash]),
        ]);

    /// <summary>The job's row, for as long as this attempt holds it.</summary>
    public IQueryable<JobRow> Held(JobsContext tables)
    {
        var (id, attempt) = (Job.Id, Job.Attempt);
        return tables.Jobs.Where(job => job.Id == id && job.Attempt == attempt && job.Status == JobStatus.Running);
    }
}
