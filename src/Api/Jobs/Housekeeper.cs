using LpService.Api.Jobs.State;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>
/// At the start and every few seconds: schedules the stored jobs that the queue does not hold, and cancels those whose question
/// nobody answers.
/// </summary>
internal sealed partial class Housekeeper(
    Database database,
    JobQueue queue,
    JobStopper stopper,
    JobMetrics metrics,
    ServiceSettings settings,
    TimeProvider clock,
    ILogger<Housekeeper> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(5), clock);
        do
        {
            try
            {
                await RescheduleAsync(stoppingToken);
                await CancelUnansweredAsync(stoppingToken);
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
            .Where(job => job.EndedAt == null && !job.IsClient)
            .OrderBy(job => job.Turn)
            .Select(job => new { job.Id, job.IsRemote, job.Turn })
            .ToListAsync(stopping));
        metrics.Queued = await database.ReadAsync(tables => tables.Jobs.CountAsync(job => job.Status == JobStatus.Queued, stopping));
        var scheduled = open.Count == 0 ? [] : await queue.ListAsync(stopping);
        foreach (var job in open.Where(job => !scheduled.Contains(job.Id)))
        {
            stopping.ThrowIfCancellationRequested();
            await queue.EnqueueAsync(job.Id, job.IsRemote, job.Turn);
        }
    }

    private async Task CancelUnansweredAsync(CancellationToken stopping)
    {
        var limit = clock.Now() - settings.Retention;
        metrics.Waiting = await database.ReadAsync(tables => Waiting(tables).CountAsync(stopping));
        var ids = await database.ReadAsync(tables => Waiting(tables)
            .Where(job => job.AskedAt < limit).Select(job => job.Id).ToListAsync(stopping));
        foreach (var id in ids)
        {
            stopping.ThrowIfCancellationRequested();
            await stopper.CancelUnansweredAsync(id, limit);
        }

        static IQueryable<JobRow> Waiting(JobsContext tables) =>
            tables.Jobs.Where(job => job.Status == JobStatus.Running && job.AskedAt != null);
    }

    [LoggerMessage(LogLevel.Warning, "Housekeeping is postponed: {Reason}")]
    private partial void LogPostponed(string reason);
}
