using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.RemoteMaps;
using LpService.Api.Requests;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>The job that a request names in continueFrom.</summary>
internal sealed class EarlierJob(Job job, JobRequest request, byte[]? inheritedStart)
{
    public Guid Id => job.Id;

    /// <summary>Finds one of the owner's jobs, and keeps it from being deleted until the transaction ends.</summary>
    public static async Task<EarlierJob?> FindAsync(JobsContext tables, string owner, string name)
    {
        var reference = JobReference.Parse(owner, name);

        // A write that changes nothing is the row lock that both databases understand.
        if (await tables.Find(reference).ExecuteUpdateAsync(set => set.SetProperty(row => row.Attempt, row => row.Attempt)) == 0)
        {
            return null;
        }

        var stored = await tables.Find(reference).WithResults(tables).SingleAsync();
        var request = await tables.Requests.SingleAsync(row => row.JobId == reference.Id);
        return new EarlierJob(stored.ToJob(), JobRequest.FromJson(request.Json), request.InheritedStart);
    }

    public string? FindObjection(JobRequest next) =>
        job.EndedAt is null ? "That job has not ended. Wait for it, or cancel it first."
        : request.MapAndDomainKey() != next.MapAndDomainKey() ? "That job has another map or domain, so its evaluations do not apply."
        : null;

    /// <summary>
    /// A search that retraces the earlier one gets it free from the journal, so it must start where that one did. Any other, and one
    /// with no journal, gains most by starting from the earlier best point.
    /// </summary>
    public byte[]? ChooseStart(JobRequest next)
    {
        if (next.Start is not null || next.Method is not (null or SolverMethod.Auto))
        {
            return null;
        }

        var retraces = next.IsRemoteMap && next.SearchesLike(request);
        return !retraces && job.Result?.Point is { } best ? VectorBytes.From([.. best]) : inheritedStart;
    }
}
