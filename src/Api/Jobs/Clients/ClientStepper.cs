using LpService.Api.Jobs.Running;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Settings;
using LpService.Api.Storage;

namespace LpService.Api.Jobs.Clients;

/// <summary>Takes a client job from an answer to its next question or its end, and then lets go of everything but memory.</summary>
internal sealed partial class ClientStepper(
    Database database,
    SessionCache sessions,
    JobSolver solver,
    JobEnder ender,
    MemoryBudget memory,
    JobSignals signals,
    JobMetrics metrics,
    ServiceSettings settings,
    TimeProvider clock,
    ILogger<ClientStepper> logger)
{
    /// <summary>A step that is quicker than this is one write.</summary>
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>Whether this is the only process, as on SQLite.</summary>
    public bool IsAlone => settings.Postgres is null;

    /// <summary>Does nothing if the job needs no step, or another worker has it.</summary>
    /// <param name="id">The job.</param>
    /// <param name="unwanted">The job has been cancelled or deleted.</param>
    /// <param name="stopping">The process is stopping.</param>
    public async Task StepAsync(Guid id, CancellationToken unwanted, CancellationToken stopping)
    {
        using var scope = logger.BeginJob(id);
        var (cached, evictedAttempt) = sessions.Take(id);
        if ((cached ?? await ClaimAsync(id, evictedAttempt, stopping)) is not { } session)
        {
            return;
        }

        var isWaiting = false;
        try
        {
            using var running = metrics.Running(session.Attempt.Job);
            using var onUnwanted = unwanted.Register(session.Abandon);
            using var onStopping = stopping.Register(session.Abandon);
            isWaiting = await AdvanceAsync(session, stopping);
        }
        finally
        {
            if (isWaiting && !session.Abandoned.IsCancellationRequested)
            {
                sessions.Put(session);
            }
            else
            {
                session.Dispose();
            }
        }
    }

    private async Task<ClientSession?> ClaimAsync(Guid id, int? ownAttempt, CancellationToken stopping)
    {
        if (await database.WriteAsync(tables => Leases.ClaimAsync(tables, id, clock.Now(), IsAlone, ownAttempt)) is not { } attempt)
        {
            return null;
        }

        var job = attempt.Job;
        var patience = new Patience(logger, stopping);
        if (job.LostAttempts > settings.MaxAttempts)
        {
            await ender.EndAsync(attempt, Ending.Lost(job.LostAttempts - 1), new Checkpoint(JobProgress.Of(job), [], false), patience);
            return null;
        }

        LogStarted(job.Attempt, job.Evaluations);
        metrics.Started(job);
        return new ClientSession(attempt, solver, patience);
    }

    /// <returns>Whether the job now waits for an answer to this session's question.</returns>
    private async Task<bool> AdvanceAsync(ClientSession session, CancellationToken stopping)
    {
        var advancing = RunWithRoomAsync(session);
        while (!advancing.IsCompleted)
        {
            await ((Task)advancing.WaitAsync(CheckpointInterval, clock, CancellationToken.None))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!advancing.IsCompleted)
            {
                await RenewAsync(session);
            }
        }

        var ending = await advancing;
        if (session.Abandoned.IsCancellationRequested)
        {
            if (stopping.IsCancellationRequested)
            {
                await database.WriteAsync(tables => Leases.HandBackAsync(tables, session.Attempt, clock.Now()));
            }

            return false;
        }

        if (ending is null)
        {
            return session.IsQuestionStored || await session.Patience.RunAsync(() => AskAsync(session));
        }

        await ender.EndAsync(session.Attempt, ending, session.Recorder.Peek(), session.Patience);
        return false;
    }

    private async Task<Ending?> RunWithRoomAsync(ClientSession session)
    {
        try
        {
            using var room = await memory.ReserveAsync(session.Attempt.Job.EstimatedBytes, session.Abandoned);
            return await solver.RunAsync(session.Advance, session.Abandoned);
        }
        catch (OperationCanceledException)
        {
            return Ending.Cancelled;
        }
    }

    private async Task RenewAsync(ClientSession session)
    {
        try
        {
            var checkpoint = session.Recorder.Peek();
            if (await database.WriteAsync(tables => Leases.RenewAsync(tables, session.Attempt, checkpoint, clock.Now())))
            {
                session.Recorder.Forget(checkpoint);
                signals.Publish(new Signal(SignalKind.Changed, session.Attempt.Job.Id));
            }
            else
            {
                session.Abandon();
            }
        }
        catch (Exception exception)
        {
            // The solver's thread is still using the session, so the step goes on. The rows stay with the recorder.
            LogNotRenewed(exception is DatabaseUnavailableException ? LogLevel.Debug : LogLevel.Error, exception);
        }
    }

    private async Task<bool> AskAsync(ClientSession session)
    {
        var id = session.Attempt.Job.Id;
        var checkpoint = session.Recorder.Peek();
        var point = await database.PackAsync(id, VectorBytes.From(session.Question!.Point));
        if (!await RoundTrip.AskAsync(database, session, point, checkpoint, clock.Now()))
        {
            return false;
        }

        session.MarkStored();
        session.Recorder.Forget(checkpoint);
        signals.Publish(new Signal(SignalKind.Changed, id));
        return true;
    }

    [LoggerMessage(LogLevel.Information, "Started attempt {Attempt}, with {Evaluations} evaluations to replay")]
    private partial void LogStarted(int attempt, int evaluations);

    [LoggerMessage("The progress of a step could not be stored")]
    private partial void LogNotRenewed(LogLevel level, Exception exception);
}
