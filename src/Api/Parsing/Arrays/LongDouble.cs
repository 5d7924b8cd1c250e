using System.Buffers.Binary;

namespace LpService.Api.Parsing.Arrays;

/// <summary>
/// NumPy's longdouble as x86 has it: 64 bits of significand with its leading 1 written out, 15 of exponent, a sign, and padding.
/// Other processors give the same dtype to another format, so a file is refused unless it makes sense in this one.
/// </summary>
internal static class LongDouble
{
    private const int Bias = 16383;
    private const int ExponentMask = 0x7FFF;

    public static double[] Read(ReadOnlySpan<byte> bytes, int itemBytes)
    {
        var entries = new double[bytes.Length / itemBytes];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = ReadOne(bytes[(i * itemBytes)..]) ?? throw Foreign();
        }

        // Round numbers in quadruple precision lie wholly in what is padding here.
        return entries.All(entry => entry == 0) && bytes.ContainsAnyExcept((byte)0) ? throw Foreign() : entries;
    }

    private static double? ReadOne(ReadOnlySpan<byte> bytes)
    {
        var significand = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        var top = BinaryPrimitives.ReadInt16LittleEndian(bytes[sizeof(ulong)..]);
        var exponent = top & ExponentMask;
        double? size = (exponent, significand >> 63) switch
        {
            (0, _) when significand == 0 => 0,
            (ExponentMask, 1) => significand << 1 == 0 ? double.PositiveInfinity : double.NaN,
            (_, 1) when Math.ScaleB(significand, exponent - Bias - 63) is > 0 and <= double.MaxValue and var rounded => rounded,
            _ => null,
        };
        return top < 0 ? -size : size;
    }

    private static UnreadableArrayException Foreign() =>
        new("The file's long doubles are out of a double's range, or not in x86's format. Convert them with .astype(float).");
}
