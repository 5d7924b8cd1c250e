using System.Data.Common;
using LpService.Api.Jobs.Running;
using LpService.Api.Jobs.State;
using LpService.Api.Storage;

namespace LpService.Api.Jobs.Clients;

/// <summary>
/// The statements that move a client job between its two states: due, with a DueAt, and waiting, with an AskedAt. Each write holds
/// only if the row is still as its writer last saw it. They are plain SQL: through EF Core they are most of the time of a round trip.
/// </summary>
internal static class RoundTrip
{
    /// <summary>How long after an answer the job is left to the worker that holds its session.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(2);

    /// <summary>Stores the session's question, whose point is packed. False if the job is no longer its attempt's.</summary>
    public static Task<bool> AskAsync(Database database, ClientSession session, byte[] point, Checkpoint checkpoint, DateTime now)
    {
        const string Sql = """
            UPDATE "Jobs"
            SET "Asked" = @p3, "Question" = @p4, "QuestionKey" = @p5, "AskedAt" = @p6, "Evaluations" = @p7, "Residual" = @p8,
                "Fraction" = @p9, "DueAt" = NULL, "LostAttempts" = 0, "LastFailure" = NULL
            WHERE "Id" = @p0 AND "Attempt" = @p1 AND "Asked" = @p2 AND "EndedAt" IS NULL
            """;
        var job = session.Attempt.Job;
        var (evaluations, residual, fraction) = checkpoint.Progress;
        object?[] values =
            [job.Id, job.Attempt, session.Asked, session.NextNumber, point, session.Question!.Key, now, evaluations, residual, fraction];
        return database.WriteIfAsync(new(Sql, [values]), Attempt.AddToTrace(checkpoint.Rows));
    }

    /// <summary>Journals the answer to the job's open question. False if that is no longer open.</summary>
    public static Task<bool> AnswerAsync(Database database, JobRow job, byte[] image, DateTime now) => database.WriteIfAsync(
        new(
            """UPDATE "Jobs" SET "AskedAt" = NULL, "DueAt" = @p2 WHERE "Id" = @p0 AND "Asked" = @p1 AND "AskedAt" IS NOT NULL""",
            [[job.Id, job.Asked, now + HeadStart]]),
        new(
            """INSERT INTO "Journal" ("JobId", "PointHash", "Point", "Image", "Question") VALUES (@p0, @p1, @p2, @p3, @p4)""",
            [[job.Id, job.QuestionKey, job.Question, image, job.Asked]]));

    /// <summary>The job if it is waiting, with the columns that its client sees and that an answer needs.</summary>
    public static Task<JobRow?> FindWaitingAsync(Database database, JobReference reference) => database.ReadRowAsync(
        """
        SELECT "Name", "CreatedAt", "StartedAt", "Evaluations", "Residual", "Fraction", "Asked", "Question", "QuestionKey", "AskedAt",
            "Shape"
        FROM "Jobs" WHERE "Id" = @p0 AND "Owner" = @p1 AND "AskedAt" IS NOT NULL
        """,
        row => new JobRow
        {
            Id = reference.Id,
            Owner = reference.Owner,
            IsClient = true,
            Status = JobStatus.Running,
            Name = row.IsDBNull(0) ? null : JobsContext.Unquote(row.GetString(0)),
            CreatedAt = ReadTime(row, 1),
            StartedAt = ReadTime(row, 2),
            Evaluations = row.GetInt32(3),
            Residual = row.IsDBNull(4) ? null : row.GetDouble(4),
            Fraction = row.GetDouble(5),
            Asked = row.GetInt32(6),
            Question = row.GetFieldValue<byte[]>(7),
            QuestionKey = row.GetFieldValue<byte[]>(8),
            AskedAt = ReadTime(row, 9),
            Shape = row.GetString(10),
        },
        reference.Id,
        reference.Owner);

    private static DateTime ReadTime(DbDataReader row, int column) => DateTime.SpecifyKind(row.GetDateTime(column), DateTimeKind.Utc);
}
