using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Settings;
using LpService.Api.Storage;

namespace LpService.Api.Jobs.Running;

/// <summary>Takes a job through one attempt: claims it, keeps the store told while it is solved, and ends it or hands it back.</summary>
internal sealed partial class JobRunner(
    Database database,
    JobSolver solver,
    JobEnder ender,
    MemoryBudget memory,
    JobSignals signals,
    JobMetrics metrics,
    ServiceSettings settings,
    TimeProvider clock,
    ILogger<JobRunner> logger)
{
    // A signal to stop may be lost, and none is sent when another worker takes over.
    private const int TicksPerPoll = 10;

    // A job that is quicker than this is written twice by its worker: as it begins and as it ends.
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromMilliseconds(200);

    /// <exception cref="OperationCanceledException">The process is stopping, and the job must be run again.</exception>
    public async Task RunAsync(Guid id, CancellationToken stopping)
    {
        stopping.ThrowIfCancellationRequested();
        using var scope = logger.BeginJob(id);
        var patience = new Patience(logger, stopping);
        var bytes = await patience.RunAsync(() => ReadEstimateAsync(id));

        // The job stays queued while it waits for room.
        using (await memory.ReserveAsync(bytes, stopping))
        {
            memory.Collect(bytes);
            await AttemptAsync(id, patience, stopping);
        }

        memory.Collect(bytes);
    }

    private async Task AttemptAsync(Guid id, Patience patience, CancellationToken stopping)
    {
        if (await patience.RunAsync(() => database.WriteAsync(tables => Attempt.BeginAsync(tables, id, clock.Now()))) is not { } attempt)
        {
            return;
        }

        if (FindReasonNotToRun(attempt.Job) is { } ending)
        {
            await ender.EndAsync(attempt, ending, new Checkpoint(JobProgress.Of(attempt.Job), [], attempt.Job.TraceThinned), patience);
            return;
        }

        LogStarted(attempt.Job.Attempt);
        signals.Publish(new Signal(SignalKind.Changed, id));
        metrics.Started(attempt.Job);
        using var running = metrics.Running(attempt.Job);
        await SolveAsync(attempt, patience, stopping);
    }

    /// <summary>In plain SQL, since every job pays for it.</summary>
    private async Task<long> ReadEstimateAsync(Guid id) => await database.ReadRowAsync<object>(
        """SELECT "EstimatedBytes" FROM "Jobs" WHERE "Id" = @p0 AND "EndedAt" IS NULL""", row => row.GetInt64(0), id) as long? ?? 0;

    private Ending? FindReasonNotToRun(JobRow job) => job switch
    {
        { CancelRequested: true } => Ending.Cancelled,
        _ when job.LostAttempts >= settings.MaxAttempts => Ending.Lost(job.LostAttempts),
        _ => null,
    };

    private async Task SolveAsync(Attempt attempt, Patience patience, CancellationToken stopping)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using var solved = new CancellationTokenSource();
        var recorder = new TraceRecorder(attempt.Job.Id, cancellation.Token);
        var solving = solver.SolveAsync(attempt, recorder, patience, cancellation.Token);
        var reporting = ReportAsync(attempt, recorder, cancellation, solved.Token);
        var ending = await solving;
        await solved.CancelAsync();
        await reporting;

        var checkpoint = recorder.Peek();
        if (stopping.IsCancellationRequested && ending.Status != JobStatus.Succeeded)
        {
            await patience.RunAsync(() => database.WriteAsync(tables => attempt.SaveAsync(tables, checkpoint, JobStatus.Queued)));
            signals.Publish(new Signal(SignalKind.Changed, attempt.Job.Id));
            LogHandedBack();
            throw new OperationCanceledException(stopping);
        }

        var knewBetter = ending.Status == JobStatus.Cancelled && attempt.IsCatchingUp(checkpoint) && recorder.KeepsPoints;
        await ender.EndAsync(attempt, knewBetter ? Ending.Cancelled : ending, checkpoint, patience);
    }

    /// <summary>Stores checkpoints until the solve ends, and stops it if it is no longer wanted.</summary>
    private async Task ReportAsync(Attempt attempt, TraceRecorder recorder, CancellationTokenSource solve, CancellationToken solved)
    {
        using var stop = signals.Subscribe(new Signal(SignalKind.Stop, attempt.Job.Id));
        (int Evaluations, string? Failure) reported = default;
        for (var tick = 0L; ; tick++)
        {
            var signalled = await stop.WaitAsync(CheckpointInterval, solved);
            if (solved.IsCancellationRequested)
            {
                return;
            }

            try
            {
                if ((signalled || tick % TicksPerPoll == 0) && !await database.ReadAsync(attempt.IsWantedAsync))
                {
                    await solve.CancelAsync();
                    return;
                }

                var checkpoint = recorder.Peek();
                if ((checkpoint.Progress.Evaluations, checkpoint.LastFailure) != reported
                    && await database.WriteAsync(tables => attempt.SaveAsync(tables, checkpoint)))
                {
                    reported = (checkpoint.Progress.Evaluations, checkpoint.LastFailure);
                    recorder.Forget(checkpoint);
                    signals.Publish(new Signal(SignalKind.Changed, attempt.Job.Id));
                }
            }
            catch (Exception exception)
            {
                // The rows stay with the recorder, which holds the solver up if they grow too many.
                LogCheckpointPostponed(exception is DatabaseUnavailableException ? LogLevel.Debug : LogLevel.Error, exception);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Started attempt {Attempt}")]
    private partial void LogStarted(int attempt);

    [LoggerMessage(LogLevel.Information, "Handed back to the queue, as the process is stopping")]
    private partial void LogHandedBack();

    [LoggerMessage("Progress could not be stored")]
    private partial void LogCheckpointPostponed(LogLevel level, Exception exception);
}
