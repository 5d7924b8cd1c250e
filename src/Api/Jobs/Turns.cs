using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>
/// Has owners take turns in a lane, as in fair queuing: a job's place is one step after its owner's last queued job, or after the
/// head of the lane if that is later. So a newcomer waits for one or two jobs of each backlog, and no job waits for ever.
/// Places are times in the past, because Quartz runs the earliest first.
/// </summary>
internal static class Turns
{
    private static readonly TimeSpan Step = TimeSpan.FromMicroseconds(10);

    private static readonly CompiledQuery<bool, bool, DateTime?> HeadOfLane = new((tables, isClient, isRemote) => tables.Jobs
        .Where(row => row.Status == JobStatus.Queued && row.IsClient == isClient && row.IsRemote == isRemote)
        .OrderBy(row => row.Turn)
        .Select(row => (DateTime?)row.Turn)
        .FirstOrDefault());

    public static async Task<DateTime> ChooseAsync(JobsContext tables, JobRow job)
    {
        var owner = job.Owner;
        var (isClient, isRemote) = (job.IsClient, job.IsRemote);
        if (await HeadOfLane.RunAsync(tables, isClient, isRemote) is not { } head)
        {
            return job.CreatedAt;
        }

        var own = await tables.Jobs
            .Where(row => row.Status == JobStatus.Queued && row.IsClient == isClient && row.IsRemote == isRemote && row.Owner == owner)
            .OrderByDescending(row => row.CreatedAt)
            .Select(row => (DateTime?)row.Turn)
            .FirstOrDefaultAsync();
        var turn = (own > head ? own.Value : head) + Step;
        return turn < job.CreatedAt ? turn : job.CreatedAt;
    }
}
