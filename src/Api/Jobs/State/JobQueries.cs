using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.State;

/// <summary>A job as a caller names it. Routes reach jobs only through this, so another owner's job is simply not found.</summary>
internal sealed record JobReference(string Owner, Guid Id)
{
    /// <summary>Text that is not an id names no job.</summary>
    public static JobReference Parse(string owner, string id) => new(owner, Guid.TryParse(id, out var parsed) ? parsed : Guid.Empty);
}

/// <summary>A job's row with its result, if it has one.</summary>
internal sealed record StoredJob(JobRow Row, byte[]? Result)
{
    public Job ToJob() => Job.From(Row, Result);
}

internal static class JobQueries
{
    public static IQueryable<JobRow> Find(this JobsContext tables, JobReference reference)
    {
        var (owner, id) = reference;
        return tables.Jobs.Where(job => job.Id == id && job.Owner == owner);
    }

    public static IQueryable<StoredJob> WithResults(this IQueryable<JobRow> jobs, JobsContext tables)
    {
        var results = tables.Results;
        return jobs.Select(job => new StoredJob(job, results.Where(row => row.JobId == job.Id).Select(row => row.Result).FirstOrDefault()));
    }

    public static async Task<Job?> FindJobAsync(this Database database, JobReference reference) =>
        (await database.ReadAsync(tables => tables.Find(reference).WithResults(tables).SingleOrDefaultAsync()))?.ToJob();

    /// <summary>Reads at most <paramref name="limit"/> rows, and fewer if they are large, and says whether more follow.</summary>
    public static async Task<(List<T> Rows, bool HasMore)> ReadPageAsync<T>(this IQueryable<T> query, int limit, Func<T, int> countBytes)
    {
        const int MostBytes = 8 << 20;
        List<T> rows = [];
        var bytes = 0L;
        await foreach (var row in query.Take(limit + 1).AsAsyncEnumerable())
        {
            if (rows.Count == limit || bytes > MostBytes)
            {
                return (rows, true);
            }

            rows.Add(row);
            bytes += countBytes(row);
        }

        return (rows, false);
    }
}
