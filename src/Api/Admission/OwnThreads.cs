namespace LpService.Api.Admission;

/// <summary>
/// Keeps a request's long work off the thread pool, where it would stall other requests. Work that computes and work that
/// waits on a user's server take turns apart, so that threads and memory are bounded and neither holds up the other.
/// </summary>
internal sealed class OwnThreads : IDisposable
{
    private readonly SemaphoreSlim _computing = new(2 * Environment.ProcessorCount);
    private readonly SemaphoreSlim _waiting = new(256);

    public async Task<T> RunAsync<T>(Func<T> work, bool waitsOnServer, CancellationToken cancellationToken)
    {
        var turns = waitsOnServer ? _waiting : _computing;
        await turns.WaitAsync(cancellationToken);
        try
        {
            const TaskCreationOptions Options = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
            return await Task.Factory.StartNew(work, cancellationToken, Options, TaskScheduler.Default);
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose()
    {
        _computing.Dispose();
        _waiting.Dispose();
    }
}
