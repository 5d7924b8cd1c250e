using System.Runtime.InteropServices;

namespace LpService.Api.Parsing;

internal static class ByteStream
{
    /// <summary>A stream over the bytes, which copies them only if they are not in an array.</summary>
    public static MemoryStream AsStream(this ReadOnlyMemory<byte> bytes) => MemoryMarshal.TryGetArray(bytes, out var segment)
        ? new(segment.Array!, segment.Offset, segment.Count, writable: false)
        : new(bytes.ToArray(), writable: false);
}
