using System.Text.Json;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.Running;

/// <summary>A job that has just been ended.</summary>
internal sealed record EndedJob(JobRow Job, JobResult Result, bool HadSecrets);

/// <summary>Ends jobs, for workers and for the cancel route alike.</summary>
internal sealed partial class JobEnder(
    Database database, JobSignals signals, JobMetrics metrics, TimeProvider clock, ILogger<JobEnder> logger)
{
    /// <summary>Ends a job in one transaction with <paramref name="hold"/>, which must lock its row and say whether to go on.</summary>
    public async Task<bool> EndAsync(Guid id, Ending ending, Func<JobsContext, Task<bool>> hold)
    {
        var ended = await database.WriteAsync(async tables => await hold(tables) ? await WriteAsync(tables, id, ending) : null);
        if (ended is null)
        {
            return false;
        }

        if (ended.HadSecrets)
        {
            await database.ScrubAsync();
        }

        metrics.Ended(ended.Job, ended.Result);
        signals.Publish(new Signal(SignalKind.Changed, id));
        if (ending.Error is null)
        {
            LogEnded(ending.Status, ended.Result.Outcome, ended.Result.Evaluations);
        }
        else
        {
            LogFailed(ended.Result.Evaluations, ending.Error);
        }

        return true;
    }

    private async Task<EndedJob> WriteAsync(JobsContext tables, Guid id, Ending ending)
    {
        var job = await tables.Jobs.AsTracking().SingleAsync(job => job.Id == id);
        var result = ending.Result
            ?? JobResult.FromTrace(await FindBestAsync(tables, id), job.Evaluations, ending.Status == JobStatus.Cancelled);
        if (job.Evaluations > result.Evaluations)
        {
            // An earlier attempt went further than the one that ends the job.
            await tables.Trace.Where(row => row.JobId == id && row.Number > result.Evaluations).ExecuteDeleteAsync();
        }

        (job.Status, job.Error, job.EndedAt) = (ending.Status, ending.Error, clock.Now());
        (job.Evaluations, job.Residual) = (result.Evaluations, result.Residual ?? job.Residual);
        job.Fraction = ending.Status == JobStatus.Succeeded ? 1 : job.Fraction;
        tables.Results.Add(new ResultRow
        {
            JobId = id,
            Result = JsonSerializer.SerializeToUtf8Bytes(result, WireJson.Options),
            Distribution = ending.Distribution,
        });
        return new EndedJob(job, result, job.IsRemote && await tables.Secrets.Where(secret => secret.JobId == id).ExecuteDeleteAsync() > 0);
    }

    private static Task<TraceRow?> FindBestAsync(JobsContext tables, Guid id) =>
        tables.Trace.Where(row => row.JobId == id && row.Residual != null).OrderBy(row => row.Residual).FirstOrDefaultAsync();

    [LoggerMessage(LogLevel.Information, "Ended as {Status}: {Outcome} after {Evaluations} evaluations")]
    private partial void LogEnded(JobStatus status, Outcome outcome, int evaluations);

    [LoggerMessage(LogLevel.Warning, "Failed after {Evaluations} evaluations: {Error}")]
    private partial void LogFailed(int evaluations, string error);
}
