using LpService.Api.Storage;

namespace LpService.Api.Jobs;

/// <summary>Repeats a use of the database through an outage of any length. Only a shutdown makes it give up.</summary>
internal sealed partial class Patience(ILogger logger, CancellationToken stopping)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <exception cref="OperationCanceledException">The process is stopping, and the database is still away.</exception>
    public async Task<T> RunAsync<T>(Func<Task<T>> work)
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

            await Task.Delay(Interval, stopping);
        }
    }

    /// <summary>The same for the solver's own thread. Work that succeeds at once never leaves it.</summary>
    public T Run<T>(Func<T> work) => RunAsync(() => Task.FromResult(work())).GetAwaiter().GetResult();

    [LoggerMessage(LogLevel.Warning, "Paused until the database is back: {Reason}")]
    private static partial void LogPaused(ILogger logger, string reason);
}
