using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Storage;

/// <summary>
/// Deletes a job in two stages. One small write hides it from every query. Its rows then go a batch at a time, except for the
/// journal and the pieces of a job that a later one still reads.
/// </summary>
internal static class Removal
{
    /// <summary>Some tens of milliseconds of deleting, for which other writers may have to wait.</summary>
    private const int BatchBytes = 2 << 20, BatchRows = 1000;

    private const string SizeOfVectors = """length("Point") + length("Image")""";

    /// <returns>How many jobs were hidden.</returns>
    public static Task<int> HideAsync(this IQueryable<JobRow> jobs, DateTime now) => jobs.ExecuteUpdateAsync(set => set
        .SetProperty(job => job.RemoveAt, now)
        .SetProperty(job => job.Status, JobStatus.Cancelled)
        .SetProperty(job => job.EndedAt, now)
        .SetProperty(job => job.Name, (string?)null)
        .SetProperty(job => job.Error, (string?)null)
        .SetProperty(job => job.LastFailure, (string?)null)
        .SetProperty(job => job.IdempotencyKey, (string?)null)
        .SetProperty(job => job.RequestHash, (string?)null)
        .SetProperty(job => job.Question, (byte[]?)null)
        .SetProperty(job => job.AskedAt, (DateTime?)null)
        .SetProperty(job => job.DueAt, (DateTime?)null));

    /// <summary>Hidden jobs that have something left to remove. A request is the last thing to go of a job that has heirs.</summary>
    public static IQueryable<Guid> FindRemovable(JobsContext tables, DateTime now) => tables.Jobs.IgnoreQueryFilters()
        .Where(job => job.RemoveAt <= now)
        .Where(job => tables.Requests.Any(row => row.JobId == job.Id) || !tables.Ancestors.Any(row => row.AncestorId == job.Id))
        .OrderBy(job => job.RemoveAt)
        .Select(job => job.Id);

    /// <summary>Removes one batch of a hidden job's rows.</summary>
    /// <returns>Whether there may be more.</returns>
    public static async Task<bool> RemoveBatchAsync(JobsContext tables, Guid id)
    {
        var job = tables.Jobs.IgnoreQueryFilters().Where(row => row.Id == id && row.RemoveAt != null);
        if (!await job.LockAsync())
        {
            return false;
        }

        if (await FillBatchAsync(tables, id, "Trace", "Number", SizeOfVectors))
        {
            return true;
        }

        if (await tables.Ancestors.AnyAsync(row => row.AncestorId == id))
        {
            await tables.Ancestors.Where(row => row.JobId == id).ExecuteDeleteAsync();
            await tables.Parts.Where(row => row.JobId == id).ExecuteDeleteAsync();
            await tables.Results.Where(row => row.JobId == id).ExecuteDeleteAsync();
            await tables.Requests.Where(row => row.JobId == id).ExecuteDeleteAsync();
            return false;
        }

        if (await FillBatchAsync(tables, id, "Journal", "PointHash", SizeOfVectors)
            || await FillBatchAsync(tables, id, "Pieces", "Key", """length("Bytes")"""))
        {
            return true;
        }

        await job.ExecuteDeleteAsync();
        return false;
    }

    /// <summary>Holds a job's row until the transaction ends. A write that changes nothing is the lock that both databases have.</summary>
    /// <returns>Whether there is such a job.</returns>
    public static async Task<bool> LockAsync(this IQueryable<JobRow> job) =>
        await job.ExecuteUpdateAsync(set => set.SetProperty(row => row.Attempt, row => row.Attempt)) > 0;

    /// <summary>Deletes a job's first rows in a table, and says whether they made a whole batch.</summary>
    private static async Task<bool> FillBatchAsync(JobsContext tables, Guid id, string table, string key, string size)
    {
        var connection = tables.Database.GetDbConnection();
        object? last = null;
        var rows = 0;
        var bytes = 0L;
        await using (var list = connection.CreateCommand(
            $"""SELECT "{key}", {size} FROM "{table}" WHERE "JobId" = @p0 ORDER BY "{key}" LIMIT {BatchRows}""", parameters: 1))
        {
            await using var reader = await list.With(id).ExecuteReaderAsync();
            while (bytes < BatchBytes && await reader.ReadAsync())
            {
                last = reader.GetValue(0);
                rows++;
                bytes += reader.GetInt32(1);
            }
        }

        if (last is not null)
        {
            await using var delete = connection.CreateCommand($"""DELETE FROM "{table}" WHERE "JobId" = @p0 AND "{key}" <= @p1""", 2);
            await delete.With(id, last).ExecuteNonQueryAsync();
        }

        return rows == BatchRows || bytes >= BatchBytes;
    }
}
