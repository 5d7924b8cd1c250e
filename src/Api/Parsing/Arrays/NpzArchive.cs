using System.IO.Compression;
using System.IO.Hashing;
using static LpService.Api.Parsing.Arrays.UnreadableArrayException;

namespace LpService.Api.Parsing.Arrays;

/// <summary>A .npz file: a zip archive of .npy files. Only those that are asked for are unpacked, and only into memory.</summary>
internal sealed class NpzArchive : IDisposable
{
    /// <summary>The zip reader makes an object for every entry. This many marks of one are no accident of the data.</summary>
    private const int MostEntries = 10_000;

    /// <summary>A few milliseconds of unpacking, between looks at the cancellation token.</summary>
    private const int StepBytes = 1 << 20;

    private readonly ZipArchive _zip;
    private readonly Allowance _allowance;
    private readonly CancellationToken _cancellationToken;

    /// <exception cref="UnreadableArrayException">The archive is damaged.</exception>
    public NpzArchive(ReadOnlyMemory<byte> file, Allowance allowance, CancellationToken cancellationToken)
    {
        if (file.Span.Count("PK\u0001\u0002"u8) > MostEntries)
        {
            throw new UnreadableArrayException($"The archive has more than {MostEntries} entries. Upload each array as a part of its own.");
        }

        _allowance = allowance;
        _cancellationToken = cancellationToken;
        _zip = Guard(() => new ZipArchive(file.AsStream()));
        Names = Guard(() => _zip.Entries
            .Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
            .Select(entry => entry.FullName[..^4])
            .ToList());
    }

    public IReadOnlyList<string> Names { get; }

    /// <exception cref="UnreadableArrayException">The array is missing, damaged or too large.</exception>
    public NpyArray Read(string name)
    {
        var entry = _zip.GetEntry($"{name}.npy") ?? throw Damaged($"it has no array '{name}'");
        _allowance.Take((ulong)entry.Length);
        var content = Guard(() => Unpack(entry));

        // The zip reader does not look at the checksum.
        if (content.Length != entry.Length || Crc32.HashToUInt32(content.Span) != entry.Crc32)
        {
            throw Damaged($"its array '{Spelling.Shorten(name)}' does not match its size and checksum");
        }

        // From here on the array counts by its numbers.
        _allowance.Take(-entry.Length);
        return NpyArray.Open(content, _allowance);
    }

    public void Dispose() => _zip.Dispose();

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Damaged("it is not a whole zip archive, stored or deflated");
        }
    }

    private ReadOnlyMemory<byte> Unpack(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        var content = new GrowingBuffer(entry.Length);
        for (var count = 1; count > 0 && content.Length < entry.Length; content.Advance(count))
        {
            _cancellationToken.ThrowIfCancellationRequested();
            var room = content.GetSpan();
            count = stream.Read(room[..Math.Min(room.Length, StepBytes)]);
        }

        return content.Written;
    }
}
