using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Requests;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.Running;

/// <summary>Ends jobs, for workers and for the cancel route alike.</summary>
internal sealed partial class JobEnder(
    Database database, JobSignals signals, JobMetrics metrics, TimeProvider clock, ILogger<JobEnder> logger)
{
    private static readonly CompiledQuery<Guid, JobRow> TrackedJob =
        new((tables, id) => tables.Jobs.AsTracking().Single(job => job.Id == id));

    /// <summary>Ends a job in one transaction with <paramref name="hold"/>, which must lock its row and say whether to go on.</summary>
    public async Task<bool> EndAsync(Guid id, Ending ending, Func<JobsContext, Task<bool>> hold)
    {
        if (await ConcludeAsync(id, ending) is not { } result)
        {
            return false;
        }

        var row = await database.PackResultAsync(id, result, ending.Distribution);
        var (job, hadSecrets) = await database.WriteAsync(
            async tables => await hold(tables) ? await WriteAsync(tables, ending, result, row) : default);
        if (job is null)
        {
            return false;
        }

        if (hadSecrets)
        {
            await database.ScrubAsync();
        }

        metrics.Ended(job, result);
        signals.Publish(new Signal(SignalKind.Changed, id));
        if (ending.Error is null)
        {
            LogEnded(ending.Status, result.Outcome, result.Evaluations);
        }
        else
        {
            LogFailed(result.Evaluations, ending.Error);
        }

        return true;
    }

    /// <summary>Ends the job of an attempt, through an outage, and as failed if its result cannot be stored.</summary>
    public async Task EndAsync(Attempt attempt, Ending ending, Checkpoint checkpoint, Patience patience)
    {
        bool ended;
        try
        {
            ended = await patience.RunAsync(() => TryAsync(ending));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            LogUnstorable(exception);
            var failure = Ending.Failed("The result could not be stored. The service's log has the cause.");
            ended = await patience.RunAsync(() => TryAsync(failure));
        }

        if (!ended)
        {
            LogDropped(attempt.Job.Attempt);
        }

        async Task<bool> TryAsync(Ending how)
        {
            // With no result, the best point is read from the trace, which must be whole by then.
            return (how.Result is not null || await database.WriteAsync(SaveAsync)) && await EndAsync(attempt.Job.Id, how, SaveAsync);
        }

        Task<bool> SaveAsync(JobsContext tables) => attempt.SaveAsync(tables, checkpoint);
    }

    /// <summary>What continueFrom would gain, if anything.</summary>
    private static string? AdviseOnContinuing(JobRequest request, JobResult result) => request switch
    {
        { IsJournalled: true } => "Submit it again with continueFrom, and its stored evaluations are reused.",
        { Method: not (null or SolverMethod.Auto) } or { Operators: not null } => null,
        _ when result.Point is null => null,
        { Start: null } => "Submit it again with continueFrom, and the search starts from this point.",
        _ => "Submit it again with continueFrom in place of start, and the search starts from this point.",
    };

    /// <summary>The result as it is to be stored. Null if the job is gone.</summary>
    private async Task<JobResult?> ConcludeAsync(Guid id, Ending ending)
    {
        try
        {
            if ((ending.Result ?? await RecoverAsync(id, ending.Status)) is not { } result)
            {
                return null;
            }

            var wasCutShort = result.StopReason
                is null or StopReason.EvaluationLimit or StopReason.TimeLimit or StopReason.Cancelled or StopReason.MapError;
            var advice = wasCutShort && result.Evaluations > 0 && await StoredRequest.FindAsync(database, id) is { } request
                ? AdviseOnContinuing(await request.ReadAsync(database), result)
                : null;
            return result with { Summary = string.Join(' ', new[] { ending.Cause, result.Summary, advice }.OfType<string>()) };
        }
        catch (ValueGoneException)
        {
            return null;
        }
    }

    private async Task<JobResult?> RecoverAsync(Guid id, JobStatus status) =>
        await database.ReadAsync(tables => tables.Jobs.SingleOrDefaultAsync(job => job.Id == id)) is { } found
            ? JobResult.FromTrace(await database.FindBestAsync(found), found.Evaluations, status == JobStatus.Cancelled)
            : null;

    private async Task<(JobRow? Job, bool HadSecrets)> WriteAsync(JobsContext tables, Ending ending, JobResult result, ResultRow row)
    {
        var id = row.JobId;
        var job = await TrackedJob.RunAsync(tables, id);
        job.Status = ending.Status;
        job.Error = ending.Error;
        job.EndedAt = clock.Now();
        job.Evaluations = result.Evaluations;
        job.Residual = result.Residual ?? job.Residual;
        job.Fraction = ending.Status == JobStatus.Succeeded ? 1 : job.Fraction;
        job.LastFailure = null;
        job.Question = job.QuestionKey = null;
        job.AskedAt = job.DueAt = null;
        tables.Results.Add(row);
        return (job, job.IsRemote && await tables.Secrets.Where(secret => secret.JobId == id).ExecuteDeleteAsync() > 0);
    }

    [LoggerMessage(LogLevel.Information, "Attempt {Attempt} is dropped: the job was deleted, or another worker has it")]
    private partial void LogDropped(int attempt);

    [LoggerMessage(LogLevel.Error, "The result could not be stored")]
    private partial void LogUnstorable(Exception exception);

    [LoggerMessage(LogLevel.Information, "Ended as {Status}: {Outcome} after {Evaluations} evaluations")]
    private partial void LogEnded(JobStatus status, Outcome outcome, int evaluations);

    [LoggerMessage(LogLevel.Warning, "Failed after {Evaluations} evaluations: {Error}")]
    private partial void LogFailed(int evaluations, string error);
}
