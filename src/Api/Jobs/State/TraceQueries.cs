using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.State;

/// <summary>Reads a trace, with each row's vectors from wherever they are kept.</summary>
internal static class TraceQueries
{
    private const int LongestShortBytes = VectorBytes.LongestShort * sizeof(double);

    /// <summary>The rows after evaluation <paramref name="after"/>, without long vectors.</summary>
    public static async Task<(List<TraceEntry> Rows, bool HasMore)> ReadTraceAsync(this Database database, JobRow job, int after, int limit)
    {
        var (rows, hasMore) = await database.ReadAsync(tables => RowsOf(tables, job)
            .Where(row => row.Number > after)
            .OrderBy(row => row.Number)
            .WithVectors(tables)
            .ReadPageAsync(limit, row => row.Point.Length + row.Image.Length));
        return (rows.ConvertAll(row => ValueReference.Measure(row.Point) is > 0 and <= LongestShortBytes
            ? row.ToEntry(VectorBytes.ToVector(row.Point), VectorBytes.ToVector(row.Image))
            : row.ToEntry(null, null)), hasMore);
    }

    /// <summary>The evaluation with the least residual. Null if there is none, or its point was not kept.</summary>
    public static async Task<TraceEntry?> FindBestAsync(this Database database, JobRow job)
    {
        var best = await database.ReadAsync(tables => RowsOf(tables, job)
            .Where(row => row.Residual != null)
            .OrderBy(row => row.Residual)
            .Take(1)
            .WithVectors(tables)
            .FirstOrDefaultAsync());
        return best is { Point.Length: > 0 }
            ? best.ToEntry(await database.UnpackVectorAsync(best.Point), await database.UnpackVectorAsync(best.Image))
            : null;
    }

    // An earlier attempt may have gone further than the one that counts. Its rows are left until the job is removed.
    private static IQueryable<TraceRow> RowsOf(JobsContext tables, JobRow job)
    {
        var id = job.Id;
        var last = job.Evaluations;
        return tables.Trace.Where(row => row.JobId == id && row.Number <= last);
    }

    private static IQueryable<WholeRow> WithVectors(this IQueryable<TraceRow> rows, JobsContext tables) =>
        from row in rows
        from answer in tables.Journal.Where(answer => answer.JobId == row.JournalId && answer.PointHash == row.PointHash).DefaultIfEmpty()
        select new WholeRow(row.Number, row.Source, row.Residual, answer.Point ?? row.Point, answer.Image ?? row.Image);

    private sealed record WholeRow(int Number, string Source, double? Residual, byte[] Point, byte[] Image)
    {
        public TraceEntry ToEntry(double[]? point, double[]? image) =>
            new(Number, Enum.Parse<PointSource>(Source), Residual, point, image?.Select(WireJson.FiniteOrNull).ToArray());
    }
}
