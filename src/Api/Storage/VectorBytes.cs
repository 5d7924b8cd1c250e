using System.Runtime.InteropServices;

namespace LpService.Api.Storage;

/// <summary>Vectors as they are stored: eight bytes a number, so that −0, NaN and infinity come back bit for bit.</summary>
internal static class VectorBytes
{
    public static byte[] From(ReadOnlySpan<double> vector) => MemoryMarshal.AsBytes(vector).ToArray();

    public static double[] ToVector(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray();
}
