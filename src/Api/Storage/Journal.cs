using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Storage;

/// <summary>The answers that a job's remote map and oracle have given, found again by the exact bits of the point.</summary>
internal sealed class Journal(Database database, Guid jobId)
{
    /// <summary>Gives a job the journal of an earlier one. It is a copy, so it outlives that job.</summary>
    public static Task CopyAsync(JobsContext tables, Guid from, Guid to) => tables.Database.ExecuteSqlAsync($"""
        INSERT INTO "Journal" ("JobId", "PointHash", "Point", "Image")
        SELECT {to}, "PointHash", "Point", "Image" FROM "Journal" WHERE "JobId" = {from}
        """);

    public double[]? Find(ReadOnlySpan<double> point) =>
        database.Execute(
            """SELECT "Image" FROM "Journal" WHERE "JobId" = @p0 AND "PointHash" = @p1""",
            jobId,
            SHA256.HashData(VectorBytes.From(point))) is byte[] image
            ? VectorBytes.ToVector(image)
            : null;

    /// <summary>
    /// Commits one answer, unless the job has been deleted. This is the one write that a replaced worker may still make:
    /// what it was told is as true as before, and it can only add.
    /// </summary>
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> image)
    {
        var bytes = VectorBytes.From(point);
        database.Execute(
            """
            INSERT INTO "Journal" ("JobId", "PointHash", "Point", "Image")
            SELECT "Id", @p1, @p2, @p3 FROM "Jobs" WHERE "Id" = @p0 ON CONFLICT DO NOTHING
            """,
            jobId, SHA256.HashData(bytes), bytes, VectorBytes.From(image));
    }
}
