namespace LpService.Api.Storage;

/// <summary>Where a job stands. The last three are final.</summary>
internal enum JobStatus
{
    /// <summary>Stored, and waiting for a worker.</summary>
    Queued,

    /// <summary>A worker has it.</summary>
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

    /// <summary>The SHA-256 of the Idempotency-Key header.</summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>The SHA-256 of the request that came with that key.</summary>
    public string? RequestHash { get; init; }

    /// <summary>Rises each time a worker takes the job. A worker may write only while this is still its own number.</summary>
    public int Attempt { get; set; }

    /// <summary>How many attempts vanished with their process.</summary>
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

    public bool HasEnded => EndedAt is not null;
}

/// <summary>A job's request, with its secrets hidden.</summary>
internal sealed class RequestRow
{
    public required Guid JobId { get; init; }

    public required string Json { get; init; }

    /// <summary>The first point, where it comes from an earlier job and not from the request.</summary>
    public byte[]? InheritedStart { get; init; }
}

/// <summary>The whole of a request that holds secrets. It exists only until the job ends.</summary>
internal sealed class SecretRow
{
    public required Guid JobId { get; init; }

    public required string Json { get; init; }

    // SQLite moves the first page's worth of a row about as its tree changes, and does not always wipe where it was. The rest
    // stays on overflow pages, which are wiped. So the first page's worth is blank.
    public static SecretRow Of(Guid jobId, string json) => new() { JobId = jobId, Json = new string(' ', 4096) + json };
}

/// <summary>What an ended job found, as the UTF-8 JSON that is served.</summary>
internal sealed class ResultRow
{
    public required Guid JobId { get; init; }

    public required byte[] Result { get; init; }

    public byte[]? Distribution { get; init; }
}

/// <summary>One evaluation in a job's trace.</summary>
internal sealed class TraceRow
{
    public required Guid JobId { get; init; }

    public required int Number { get; init; }

    public required string Source { get; init; }

    public double? Residual { get; init; }

    public required byte[] Point { get; init; }

    public required byte[] Image { get; init; }
}

/// <summary>One answer of a remote map or oracle, keyed by the SHA-256 of the point's bits.</summary>
internal sealed class JournalRow
{
    public required Guid JobId { get; init; }

    public required byte[] PointHash { get; init; }

    public required byte[] Point { get; init; }

    public required byte[] Image { get; init; }
}

/// <summary>The one row that the readiness probe rewrites.</summary>
internal sealed class ProbeRow
{
    public int Id { get; init; }

    public required byte[] Filler { get; init; }
}
