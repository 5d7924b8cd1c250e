namespace LpService.Api.Requests;

/// <summary>Keeps work that blocks or computes for long off the thread pool, where it would stall other requests.</summary>
internal static class OwnThread
{
    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
