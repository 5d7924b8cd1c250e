using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Storage;

/// <summary>Where an answer is: in which job's journal, and under which key.</summary>
internal sealed record JournalAddress(Guid JobId, byte[] Key);

/// <summary>
/// The answers that a job has been given. It writes its own, and also reads those of the jobs that it continues, which have ended
/// and so never change. Its calls block, as they are made on the solver's thread.
/// </summary>
internal sealed class Journal(Database database, Guid jobId, IReadOnlyList<Guid> ancestors)
{
    private readonly object[] _holders = [jobId, .. ancestors];

    private readonly string _find = $"""
        SELECT "JobId", "Image" FROM "Journal"
        WHERE "PointHash" = @p0 AND "JobId" IN ({string.Join(", ", Enumerable.Range(1, ancestors.Count + 1).Select(i => $"@p{i}"))})
        ORDER BY "JobId" DESC LIMIT 1
        """;

    public Guid JobId => jobId;

    public static Task<List<Guid>> ListAncestorsAsync(JobsContext tables, Guid jobId) =>
        tables.Ancestors.Where(row => row.JobId == jobId).Select(row => row.AncestorId).ToListAsync();

    /// <summary>The answer, and the job that was given it.</summary>
    public (Guid Holder, double[] Image)? Find(byte[] key) =>
        database.ReadRow(_find, row => (row.GetGuid(0), row.GetFieldValue<byte[]>(1)), [key, .. _holders]) is var (holder, image)
            ? (holder, database.UnpackVectorAsync(image).GetAwaiter().GetResult())
            : null;

    /// <summary>
    /// Commits one answer, unless the job has been deleted. This is the one write that a replaced worker may still make:
    /// what it was told is as true as before, and it can only add.
    /// </summary>
    public void Add(byte[] key, ReadOnlySpan<double> point, ReadOnlySpan<double> image) => database.Execute(
        """
        INSERT INTO "Journal" ("JobId", "PointHash", "Point", "Image")
        SELECT "Id", @p1, @p2, @p3 FROM "Jobs" WHERE "Id" = @p0 AND "RemoveAt" IS NULL ON CONFLICT DO NOTHING
        """,
        jobId, key, Pack(point), Pack(image));

    private byte[] Pack(ReadOnlySpan<double> vector) => database.PackAsync(jobId, VectorBytes.From(vector)).GetAwaiter().GetResult();
}
