using LpService.Api.Admission;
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
    /// <summary>About how much it takes on a page of the list.</summary>
    public int Bytes => ValueReference.Measure(Result) + (Row.Question?.Length ?? 0);

    /// <summary>Null if the job is deleted while its large values are read.</summary>
    /// <param name="database">The store.</param>
    /// <param name="head">How many numbers to keep of each long vector, if not all. Zero leaves null in its place.</param>
    public async Task<Job?> ToJobAsync(Database database, int? head = null)
    {
        try
        {
            var result = Result is null ? null : await database.UnpackDocumentAsync<JobResult>(Result, head);
            return Job.From(Row, await ReadQuestionAsync(database, head), result);
        }
        catch (ValueGoneException)
        {
            return null;
        }
    }

    private async Task<Question?> ReadQuestionAsync(Database database, int? head)
    {
        if (Row is not { AskedAt: not null, Question: { } point })
        {
            return null;
        }

        var isShown = head != 0 || ValueReference.Measure(point) <= VectorBytes.LongestShort * sizeof(double);
        return new(Row.Asked, isShown ? VectorBytes.Shorten(await database.UnpackVectorAsync(point), head) : null);
    }
}

internal static class JobQueries
{
    private static readonly CompiledQuery<string, Guid, StoredJob?> JobWithResult = new((tables, owner, id) => tables.Jobs
        .Where(job => job.Id == id && job.Owner == owner)
        .Select(job => new StoredJob(job, tables.Results.Where(row => row.JobId == job.Id).Select(row => row.Result).FirstOrDefault()))
        .SingleOrDefault());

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

    public static async Task<Job?> FindJobAsync(this Database database, JobReference reference, int? head = null) =>
        await database.ReadAsync(tables => JobWithResult.RunAsync(tables, reference.Owner, reference.Id)) is { } stored
            ? await stored.ToJobAsync(database, head)
            : null;

    public static Task<JobRow?> FindRowAsync(this Database database, JobReference reference) =>
        database.ReadAsync(tables => tables.Find(reference).SingleOrDefaultAsync());

    /// <summary>Looks up the shapes of one owner's jobs.</summary>
    public static FindShape ShapesOf(this Database database, string owner) =>
        async id => (await database.FindRowAsync(JobReference.Parse(owner, id)))?.ReadShape();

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
