namespace LpService.Api.Storage;

/// <summary>A job's request, with its secrets hidden. Both columns are packed by <see cref="LargeValues"/>.</summary>
internal sealed class RequestRow
{
    public required Guid JobId { get; init; }

    public required string Json { get; init; }

    /// <summary>The first point, where it comes from an earlier job and not from the request.</summary>
    public byte[]? InheritedStart { get; init; }
}

/// <summary>The map and domain of a request, where they hold secrets. It exists only until the job ends.</summary>
internal sealed class SecretRow
{
    public required Guid JobId { get; init; }

    public required string Json { get; init; }

    // SQLite moves the first page's worth of a row about as its tree changes, and does not always wipe where it was. The rest
    // stays on overflow pages, which are wiped. So the first page's worth is blank.
    public static SecretRow Of(Guid jobId, string json) => new() { JobId = jobId, Json = new string(' ', 4096) + json };
}

/// <summary>What an ended job found, as UTF-8 JSON that is packed by <see cref="LargeValues"/>, as its long vectors are.</summary>
internal sealed class ResultRow
{
    public required Guid JobId { get; init; }

    public required byte[] Result { get; init; }

    public byte[]? Distribution { get; init; }
}

/// <summary>One evaluation in a job's trace. Its vectors are empty if the journal has them, or if they are too long to keep.</summary>
internal sealed class TraceRow
{
    public required Guid JobId { get; init; }

    public required int Number { get; init; }

    public required string Source { get; init; }

    public double? Residual { get; init; }

    public required byte[] Point { get; init; }

    public required byte[] Image { get; init; }

    /// <summary>The job in whose journal the vectors are, if they are in one.</summary>
    public Guid? JournalId { get; init; }

    /// <summary>Their key there.</summary>
    public byte[]? PointHash { get; init; }
}

/// <summary>One answer of a client, remote map or oracle, under a key from <see cref="JournalKeys"/>. Its vectors are packed.</summary>
internal sealed class JournalRow
{
    public required Guid JobId { get; init; }

    public required byte[] PointHash { get; init; }

    public required byte[] Point { get; init; }

    public required byte[] Image { get; init; }

    /// <summary>The number of the question that a client answered with this.</summary>
    public int? Question { get; init; }
}

/// <summary>A job reads the journal or the files of an earlier one, which therefore outlast that job's deletion.</summary>
internal sealed class AncestorRow
{
    public required Guid JobId { get; init; }

    public required Guid AncestorId { get; init; }
}

/// <summary>A file that came with a job's request.</summary>
internal sealed class PartRow
{
    public required Guid JobId { get; init; }

    public required string Name { get; init; }

    /// <summary>The text of a <see cref="ValueReference"/> to its bytes.</summary>
    public required string Reference { get; init; }
}

/// <summary>One piece of a large value.</summary>
internal sealed class PieceRow
{
    public required Guid JobId { get; init; }

    /// <summary>The value's SHA-256, then the piece's number.</summary>
    public required byte[] Key { get; init; }

    public required byte[] Bytes { get; init; }
}

/// <summary>The one row that the readiness probe rewrites.</summary>
internal sealed class ProbeRow
{
    public int Id { get; init; }

    public required byte[] Filler { get; init; }
}
