using LpService.Api.Admission.Binding;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.RemoteMaps;
using LpService.Api.Requests;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>The job that a request names in continueFrom.</summary>
internal sealed class EarlierJob(JobReference reference, StoredJob job, StoredRequest stored, JobRequest request)
{
    public const string Missing = Inheritance.Missing;

    public Guid Id => reference.Id;

    /// <summary>Finds one of the owner's jobs.</summary>
    /// <exception cref="ValueGoneException">It is being deleted.</exception>
    public static async Task<EarlierJob?> FindAsync(Database database, string owner, string name)
    {
        var reference = JobReference.Parse(owner, name);
        return await database.ReadAsync(tables => tables.Find(reference).WithResults(tables).SingleOrDefaultAsync()) is { } job
            && await StoredRequest.FindAsync(database, reference.Id) is { } stored
                ? new EarlierJob(reference, job, stored, await stored.ReadAsync(database))
                : null;
    }

    public string? FindObjection(JobRequest next)
    {
        if (!job.Row.HasEnded)
        {
            return "That job has not ended. Wait for it, or cancel it first.";
        }

        return request.MapAndDomainKey() == next.MapAndDomainKey()
            ? null
            : "That job has another map or domain, so its evaluations do not apply.";
    }

    /// <summary>
    /// A search that retraces the earlier one gets it free from the journal, so it must start where that one did. Any other, and one
    /// with no journal, gains most by starting from the earlier best point.
    /// </summary>
    /// <exception cref="ValueGoneException">The job is being deleted.</exception>
    public async Task<IReadOnlyList<double>?> ChooseStartAsync(Database database, JobRequest next)
    {
        if (next.Start is not null || next.Task == JobTask.AllFixedPoints || next.Method is not (null or SolverMethod.Auto))
        {
            return null;
        }

        var retraces = next.IsJournalled && next.SearchesLike(request);
        var best = retraces ? null : (await database.UnpackDocumentAsync<JobResult>(job.Result!)).Point;
        return best ?? await stored.ReadInheritedStartAsync(database);
    }

    /// <summary>
    /// Lets a new job read this one's journal, those that this one reads, and the files of <paramref name="lenders"/>. None of them
    /// is removed while the heir lasts.
    /// </summary>
    /// <returns>False if this job has been deleted since it was found.</returns>
    public async Task<bool> BequeathAsync(JobsContext tables, Guid heir, IEnumerable<Guid> lenders)
    {
        if (!await tables.Find(reference).LockAsync())
        {
            return false;
        }

        Guid[] journals = job.Row.IsRemote || job.Row.IsClient ? [Id, .. await Journal.ListAncestorsAsync(tables, Id)] : [];
        tables.Ancestors.AddRange(journals.Union(lenders).Select(ancestor => new AncestorRow { JobId = heir, AncestorId = ancestor }));
        return true;
    }
}
