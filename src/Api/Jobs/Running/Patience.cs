using LpService.Api.Storage;

namespace LpService.Api.Jobs.Running;

/// <summary>Repeats a use of the database through an outage of any length. Only a shutdown makes it give up.</summary>
internal sealed partial class Patience(ILogger logger, CancellationToken stopping)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <exception cref="OperationCanceledException">The process is stopping, and the database is still away.</exception>
    public Task<T> RunAsync<T>(Func<Task<T>> work) => RepeatAsync(work, () => Task.Delay(Interval, stopping));

    /// <summary>The same on the solver's own thread, so that work which blocks never holds a thread of the pool.</summary>
    public T Run<T>(Func<T> work) => RepeatAsync(() => Task.FromResult(work()), Sleep).GetAwaiter().GetResult();

    /// <summary>Blocks the solver's thread on work that is asynchronous.</summary>
    public T Wait<T>(Func<Task<T>> work) => Run(() => work().GetAwaiter().GetResult());

    private Task Sleep() => stopping.WaitHandle.WaitOne(Interval) ? Task.FromCanceled(stopping) : Task.CompletedTask;

    private async Task<T> RepeatAsync<T>(Func<Task<T>> work, Func<Task> pause)
    {
        for (var tries = 0; ; tries++)
        {
            try
            {
                return await work();
            }
            catch (DatabaseUnavailableException exception)
            {
                if (tries == 0)
                {
                    LogPaused(logger, exception.Message);
                }
            }

            await pause();
        }
    }

    [LoggerMessage(LogLevel.Warning, "Paused until the database is back: {Reason}")]
    private static partial void LogPaused(ILogger logger, string reason);
}
