namespace LpService.Api.Jobs.State;

internal static class JobLog
{
    public const string IdProperty = "JobId";

    /// <summary>Puts the job's id on every line logged in this flow, on whichever thread, until the answer is disposed.</summary>
    public static IDisposable? BeginJob(this ILogger logger, Guid id) =>
        logger.BeginScope<KeyValuePair<string, object>[]>([new(IdProperty, id)]);
}
