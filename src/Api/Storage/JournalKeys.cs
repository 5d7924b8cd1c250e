using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace LpService.Api.Storage;

/// <summary>
/// Names the questions of one solve. A point's first asking is the SHA-256 of its bits. A noisy map gives another value when it is
/// asked again, and a replay must be told both, so each further asking has a key of its own.
/// </summary>
internal sealed class JournalKeys
{
    private readonly Dictionary<long, int> _askings = [];

    public static byte[] First(ReadOnlySpan<double> point) => SHA256.HashData(MemoryMarshal.AsBytes(point));

    public byte[] Next(ReadOnlySpan<double> point)
    {
        var first = First(point);
        var earlier = CollectionsMarshal.GetValueRefOrAddDefault(_askings, BitConverter.ToInt64(first), out _)++;
        return earlier == 0 ? first : SHA256.HashData([.. first, .. BitConverter.GetBytes(earlier)]);
    }
}
