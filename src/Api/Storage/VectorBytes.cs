using System.Runtime.InteropServices;

namespace LpService.Api.Storage;

/// <summary>Vectors as they are stored: eight bytes a number, so that −0, NaN and infinity come back bit for bit.</summary>
internal static class VectorBytes
{
    /// <summary>A vector with more numbers is long: traces and the job list leave it out, and a result keeps it apart.</summary>
    public const int LongestShort = 5000;

    /// <summary>Keeps only the first <paramref name="head"/> numbers of a long vector, and makes it null if that is none.</summary>
    public static double[]? Shorten(double[] vector, int? head) => head switch
    {
        _ when head is null || vector.Length <= Math.Max(LongestShort, head.Value) => vector,
        0 => null,
        _ => vector[..head.Value],
    };

    public static byte[] From(ReadOnlySpan<double> vector) => MemoryMarshal.AsBytes(vector).ToArray();

    public static double[] ToVector(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray();
}
