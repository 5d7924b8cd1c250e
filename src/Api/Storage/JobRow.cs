using System.Globalization;

namespace LpService.Api.Storage;

/// <summary>Where a job stands. The last three are final.</summary>
internal enum JobStatus
{
    /// <summary>Stored, and waiting for a worker.</summary>
    Queued,

    /// <summary>A worker has it, or it waits for its client's answer.</summary>
    Running,

    /// <summary>The solver ran to an answer; the result's outcome says which.</summary>
    Succeeded,

    /// <summary>The map could not answer, or the job could not be run.</summary>
    Failed,

    /// <summary>Its owner stopped it.</summary>
    Cancelled,
}

/// <summary>The small, often rewritten part of a job. What may be large is in tables of its own, which are deleted with it.</summary>
internal sealed class JobRow
{
    public required Guid Id { get; init; }

    public required string Owner { get; init; }

    public string? Name { get; init; }

    public JobStatus Status { get; set; }

    /// <summary>Whether the job waits on another server, which decides its lane.</summary>
    public bool IsRemote { get; init; }

    /// <summary>Whether the job asks its client for f. Such a job is not in Quartz's queue: <see cref="DueAt"/> schedules it.</summary>
    public bool IsClient { get; init; }

    /// <summary>The length of each axis of x, with commas between them.</summary>
    public string Shape { get; init; } = "";

    /// <summary>About how much memory its solve needs. Zero if that is not known.</summary>
    public long EstimatedBytes { get; init; }

    /// <summary>Its place in its lane, which is never later than its creation. The earliest runs first.</summary>
    public DateTime Turn { get; set; }

    /// <summary>The SHA-256 of the Idempotency-Key header.</summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>The SHA-256 of the request that came with that key.</summary>
    public string? RequestHash { get; init; }

    /// <summary>Rises each time a worker takes the job. A worker may write only while this is still its own number.</summary>
    public int Attempt { get; set; }

    /// <summary>How many attempts vanished with their process. For a client job, how many have begun since its last question.</summary>
    public int LostAttempts { get; set; }

    public bool CancelRequested { get; set; }

    public required DateTime CreatedAt { get; init; }

    public DateTime? StartedAt { get; set; }

    public DateTime? EndedAt { get; set; }

    public int Evaluations { get; set; }

    public double? Residual { get; set; }

    public double Fraction { get; set; }

    public bool TraceThinned { get; set; }

    public string? Error { get; set; }

    /// <summary>Why a call of the user's server is being repeated.</summary>
    public string? LastFailure { get; set; }

    /// <summary>The number of a client job's latest question. It only rises, so that a number never stands for two points.</summary>
    public int Asked { get; set; }

    /// <summary>That question's point, packed by <see cref="LargeValues"/>.</summary>
    public byte[]? Question { get; set; }

    /// <summary>The key under which its answer goes into the journal.</summary>
    public byte[]? QuestionKey { get; set; }

    /// <summary>Since when that question has waited. Null unless it is open.</summary>
    public DateTime? AskedAt { get; set; }

    /// <summary>From when any worker may take a client job that needs its next question. Null while it waits, and once it ends.</summary>
    public DateTime? DueAt { get; set; }

    /// <summary>
    /// Set on a row that no query sees: of a job that is deleted, or not yet wholly stored. From this time on it may be removed.
    /// </summary>
    public DateTime? RemoveAt { get; set; }

    public bool HasEnded => EndedAt is not null;

    public int[] ReadShape() => Array.ConvertAll(Shape.Split(','), length => int.Parse(length, CultureInfo.InvariantCulture));
}
