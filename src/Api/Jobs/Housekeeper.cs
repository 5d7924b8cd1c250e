using LpService.Api.Jobs.State;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>At the start and every few seconds: schedules the stored jobs that the queue does not hold, and deletes expired ones.</summary>
internal sealed partial class Housekeeper(
    Database database, JobQueue queue, JobMetrics metrics, ServiceSettings settings, TimeProvider clock, ILogger<Housekeeper> logger)
    : BackgroundService
{
    // Few enough that other writers do not wait long for their turn.
    private const int DeletionBatch = 50;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(5), clock);
        do
        {
            try
            {
                await RescheduleAsync(stoppingToken);
                await DeleteExpiredAsync(stoppingToken);
                if (database.NeedsScrub)
                {
                    await database.ScrubAsync();
                }
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                LogPostponed(exception.Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task RescheduleAsync(CancellationToken stopping)
    {
        // Rows first: a job that is then missing from the queue has ended meanwhile, or has no one to run it.
        var open = await database.ReadAsync(tables => tables.Jobs
            .Where(job => job.EndedAt == null)
            .OrderBy(job => job.CreatedAt)
            .Select(job => new { job.Id, job.IsRemote, job.CreatedAt, job.Status })
            .ToListAsync(stopping));
        metrics.Queued = open.Count(job => job.Status == JobStatus.Queued);
        var scheduled = open.Count == 0 ? [] : await queue.ListAsync(stopping);
        foreach (var job in open.Where(job => !scheduled.Contains(job.Id)))
        {
            stopping.ThrowIfCancellationRequested();
            await queue.EnqueueAsync(job.Id, job.IsRemote, job.CreatedAt);
        }
    }

    private async Task DeleteExpiredAsync(CancellationToken stopping)
    {
        var limit = clock.Now() - settings.Retention;
        int deleted;
        do
        {
            deleted = await database.WriteAsync(tables => tables.Jobs
                .Where(job => job.EndedAt < limit).OrderBy(job => job.EndedAt).Take(DeletionBatch).ExecuteDeleteAsync(stopping));
            if (deleted > 0)
            {
                LogExpired(deleted);
            }
        }
        while (deleted == DeletionBatch);
    }

    [LoggerMessage(LogLevel.Information, "Deleted {Count} jobs that were past LpService:RetentionDays")]
    private partial void LogExpired(int count);

    [LoggerMessage(LogLevel.Warning, "Housekeeping is postponed: {Reason}")]
    private partial void LogPostponed(string reason);
}
