using LpService.Api.Jobs.State;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.Clients;

/// <summary>
/// Starts the steps of client jobs, one at a time for each job and only so many at once. A signal starts one without delay. The table
/// is the truth, and is polled for the jobs whose signal was lost, whose worker has gone, or that found no room.
/// </summary>
internal sealed partial class ClientWorker(
    Database database,
    ClientStepper stepper,
    SessionCache sessions,
    JobSignals signals,
    ServiceSettings settings,
    TimeProvider clock,
    ILogger<ClientWorker> logger) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Wakes the poll. It names no job.</summary>
    private static readonly Signal RoomAgain = new(SignalKind.Changed, Guid.Empty);

    private readonly Dictionary<Guid, Run> _runs = [];
    private CancellationToken _stopping;
    private bool _hasBacklog;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        _stopping = stoppingToken;
        using var room = signals.Subscribe(RoomAgain);
        signals.Delivered += OnSignal;
        while (!stoppingToken.IsCancellationRequested)
        {
            await PollAsync();
            await room.WaitAsync(PollInterval, stoppingToken);
        }

        signals.Delivered -= OnSignal;
        Task[] ending;
        lock (_runs)
        {
            ending = [.. _runs.Values.Select(run => run.Ended.Task)];
        }

        await Task.WhenAll(ending);
    }

    private void OnSignal(Signal signal)
    {
        switch (signal.Kind)
        {
            case SignalKind.Due:
            case SignalKind.Answered when IsOurs(signal.JobId):
                Start(signal.JobId);
                break;
            case SignalKind.Stop:
                Stop(signal.JobId);
                break;
        }
    }

    private bool IsOurs(Guid id)
    {
        lock (_runs)
        {
            return stepper.IsAlone || _runs.ContainsKey(id) || sessions.Knows(id);
        }
    }

    private async Task PollAsync()
    {
        try
        {
            var most = 4 * settings.CallbackWorkers;
            var due = await database.ReadAsync(tables => tables.Jobs
                .Where(job => job.DueAt != null)
                .OrderBy(job => job.DueAt)
                .Take(most)
                .Select(job => new { job.Id, job.DueAt })
                .ToListAsync());
            foreach (var job in due.Where(job => job.DueAt <= clock.Now() || IsOurs(job.Id)))
            {
                Start(job.Id, evenIfRunning: false);
            }
        }
        catch (Exception exception)
        {
            LogPostponed(exception is DatabaseUnavailableException ? LogLevel.Debug : LogLevel.Error, exception);
        }
    }

    private void Start(Guid id, bool evenIfRunning = true)
    {
        Run run;
        lock (_runs)
        {
            if (_runs.TryGetValue(id, out var running))
            {
                running.Again |= evenIfRunning;
                return;
            }

            if (_runs.Count >= settings.CallbackWorkers || _stopping.IsCancellationRequested)
            {
                _hasBacklog = true;
                return;
            }

            _runs[id] = run = new Run();
        }

        _ = RunAsync(id, run);
    }

    private void Stop(Guid id)
    {
        lock (_runs)
        {
            _ = _runs.GetValueOrDefault(id)?.Unwanted.CancelAsync();
            sessions.Take(id).Session?.Dispose();
        }
    }

    private async Task RunAsync(Guid id, Run run)
    {
        do
        {
            try
            {
                await stepper.StepAsync(id, run.Unwanted.Token, _stopping);
            }
            catch (Exception exception)
            {
                // The job is still due, so a poll comes back to it.
                using var scope = logger.BeginJob(id);
                var isPassing = exception is DatabaseUnavailableException or OperationCanceledException;
                LogPostponed(isPassing ? LogLevel.Debug : LogLevel.Error, exception);
            }
        }
        while (MustRepeat(id, run));
        run.Ended.SetResult();
    }

    /// <summary>Ends the run, unless an answer came while its step was ending.</summary>
    private bool MustRepeat(Guid id, Run run)
    {
        lock (_runs)
        {
            if (run.Again && !_stopping.IsCancellationRequested)
            {
                run.Again = false;
                return true;
            }

            _runs.Remove(id);
            if (!_hasBacklog)
            {
                return false;
            }

            _hasBacklog = false;
        }

        signals.Deliver(RoomAgain);
        return false;
    }

    [LoggerMessage("A step of a client job is postponed")]
    private partial void LogPostponed(LogLevel level, Exception exception);

    private sealed record Run
    {
        public CancellationTokenSource Unwanted { get; } = new();

        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool Again { get; set; }
    }
}
