using System.Threading.Channels;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>Expires jobs, and removes the rows of expired and deleted ones in short transactions with pauses between them.</summary>
internal sealed partial class Sweeper(Database database, ServiceSettings settings, TimeProvider clock, ILogger<Sweeper> logger)
    : BackgroundService
{
    private const int JobsAtOnce = 200;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly Channel<bool> _wakes =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private bool _hasShrunk;

    public void Wake() => _wakes.Writer.TryWrite(true);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var timer = clock.CreateTimer(_ => Wake(), null, TimeSpan.Zero, Interval);
        await foreach (var _ in _wakes.Reader.ReadAllAsync(stoppingToken))
        {
            try
            {
                await SweepAsync(stoppingToken);
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                LogPostponed(exception is DatabaseUnavailableException ? LogLevel.Debug : LogLevel.Warning, exception.Message);
            }
        }
    }

    private async Task SweepAsync(CancellationToken stopping)
    {
        await ExpireAsync();
        var ids = await database.ReadAsync(tables => Removal.FindRemovable(tables, clock.Now()).Take(JobsAtOnce).ToListAsync(stopping));
        foreach (var id in ids)
        {
            await RepeatAsync(() => RemoveBatchAsync(id), stopping);
        }

        if (ids.Count > 0)
        {
            // There may be more, and a job that has gone may have been another's last heir.
            Wake();
            return;
        }

        await RepeatAsync(ShrinkAsync, stopping);
        if (_hasShrunk)
        {
            // The file is cut only when its log is emptied into it.
            _hasShrunk = false;
            await database.ScrubAsync();
        }
    }

    private async Task ExpireAsync()
    {
        var now = clock.Now();
        var limit = now - settings.Retention;
        var ids = await database.ReadAsync(tables => tables.Jobs
            .Where(job => job.EndedAt < limit).OrderBy(job => job.EndedAt).Take(JobsAtOnce).Select(job => job.Id).ToListAsync());
        if (ids.Count > 0)
        {
            var count = await database.WriteAsync(tables => tables.Jobs.Where(job => ids.Contains(job.Id)).HideAsync(now));
            LogExpired(count);
        }
    }

    // SQLite searches its list of free pages for each one that it gives back, so the list is kept short.
    private async Task<bool> RemoveBatchAsync(Guid id) =>
        await database.WriteAsync(tables => Removal.RemoveBatchAsync(tables, id)) | await ShrinkAsync();

    private async Task<bool> ShrinkAsync()
    {
        var hasShrunk = await database.ShrinkAsync();
        _hasShrunk |= hasShrunk;
        return hasShrunk;
    }

    /// <summary>Repeats a step for as long as it asks to be, and leaves the database to others half of the time.</summary>
    private async Task RepeatAsync(Func<Task<bool>> step, CancellationToken stopping)
    {
        stopping.ThrowIfCancellationRequested();
        for (var began = clock.GetTimestamp(); await step(); began = clock.GetTimestamp())
        {
            await Task.Delay(clock.GetElapsedTime(began), clock, stopping);
        }
    }

    [LoggerMessage(LogLevel.Information, "Deleted {Count} jobs that were past LpService:RetentionDays")]
    private partial void LogExpired(int count);

    [LoggerMessage("Removing deleted jobs is postponed: {Reason}")]
    private partial void LogPostponed(LogLevel level, string reason);
}
