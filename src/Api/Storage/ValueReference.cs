using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace LpService.Api.Storage;

/// <summary>
/// Stands in a column for a value that is kept in pieces. Its text begins with '#', as no JSON does, and its length is no multiple
/// of eight, as a vector's is. So a column needs no flag to say which it holds.
/// </summary>
/// <param name="Holder">The job that the pieces belong to.</param>
/// <param name="Digest">The value's SHA-256, in hexadecimal.</param>
/// <param name="Length">Its size in bytes.</param>
internal readonly record struct ValueReference(Guid Holder, string Digest, int Length)
{
    private const int DigestAt = 1 + 32, LengthAt = DigestAt + 64, TextLength = LengthAt + 10;

    public static ValueReference To(Guid holder, ReadOnlySpan<byte> value) =>
        new(holder, Convert.ToHexStringLower(SHA256.HashData(value)), value.Length);

    /// <summary>Null if the column holds the value itself.</summary>
    public static ValueReference? In(ReadOnlySpan<byte> column) =>
        column is [(byte)'#', ..] && column.Length == TextLength ? Parse(Encoding.ASCII.GetString(column)) : null;

    public static ValueReference Parse(string text) =>
        new(Guid.Parse(text.AsSpan(1..DigestAt)), text[DigestAt..LengthAt], int.Parse(text.AsSpan(LengthAt), CultureInfo.InvariantCulture));

    /// <summary>The size of the value that a column holds or stands for.</summary>
    public static int Measure(ReadOnlySpan<byte> column) => In(column)?.Length ?? column.Length;

    public byte[] KeyOfPiece(int number)
    {
        byte[] key = [.. Convert.FromHexString(Digest), 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(key.AsSpan(^4), number);
        return key;
    }

    public override string ToString() => FormattableString.Invariant($"#{Holder:N}{Digest}{Length:D10}");
}
