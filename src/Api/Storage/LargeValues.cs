using System.Text;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Storage;

/// <summary>A value's pieces are missing, because its job was deleted while it was being read.</summary>
internal sealed class ValueGoneException() : Exception("The job has been deleted.");

/// <summary>
/// Keeps a large value in pieces, each written in a transaction of its own, so that other writers wait for one piece at most.
/// The pieces go in first, and the reference to them after, so nobody sees half a value. Pieces are named by their content:
/// writing a value twice stores it once, and what a crash leaves behind goes when its job does.
/// </summary>
internal static class LargeValues
{
    /// <summary>A few milliseconds of writing.</summary>
    public const int PieceBytes = 512 << 10;

    /// <summary>What a column is to hold for a vector or a JSON document: the value if it is small, and otherwise a reference.</summary>
    public static async Task<byte[]> PackAsync(this Database database, Guid holder, byte[] value)
    {
        if (value.Length <= PieceBytes)
        {
            return value;
        }

        var reference = ValueReference.To(holder, value);
        await database.WritePiecesAsync(reference, value);
        return Encoding.ASCII.GetBytes(reference.ToString());
    }

    /// <exception cref="ValueGoneException">Its job has been deleted.</exception>
    public static Task<byte[]> UnpackAsync(this Database database, byte[] column) =>
        ValueReference.In(column) is { } reference ? database.ReadPiecesAsync(reference) : Task.FromResult(column);

    /// <exception cref="ValueGoneException">Its job has been deleted.</exception>
    public static async Task<double[]> UnpackVectorAsync(this Database database, byte[] column) =>
        VectorBytes.ToVector(await database.UnpackAsync(column));

    /// <summary>Stores nothing if the holder's row has been removed.</summary>
    public static Task WritePiecesAsync(this Database database, ValueReference reference, ReadOnlyMemory<byte> value) =>
        database.WritePiecesAsync(reference, (start, length) => value.Slice(start, length).ToArray());

    /// <summary>The same for a value that is not an array of bytes, whose pieces are cut by their start and length.</summary>
    public static async Task WritePiecesAsync(this Database database, ValueReference reference, Func<int, int, byte[]> cut)
    {
        for (var start = 0; start < reference.Length; start += PieceBytes)
        {
            var key = reference.KeyOfPiece(start / PieceBytes);
            var piece = cut(start, Math.Min(reference.Length - start, PieceBytes));
            await database.WriteAsync(tables => tables.Database.ExecuteSqlAsync($"""
                INSERT INTO "Pieces" ("JobId", "Key", "Bytes")
                SELECT "Id", {key}, {piece} FROM "Jobs" WHERE "Id" = {reference.Holder} ON CONFLICT DO NOTHING
                """));
        }
    }

    /// <exception cref="ValueGoneException">Its job has been deleted.</exception>
    public static async Task<byte[]> ReadPiecesAsync(
        this Database database, ValueReference reference, CancellationToken cancellationToken = default)
    {
        var value = GC.AllocateUninitializedArray<byte>(reference.Length);
        await database.ReadPiecesAsync(reference, (start, piece) => piece.CopyTo(value, start), cancellationToken);
        return value;
    }

    /// <summary>Hands over each piece with the place where it starts.</summary>
    /// <exception cref="ValueGoneException">Its job has been deleted.</exception>
    public static async Task ReadPiecesAsync(
        this Database database, ValueReference reference, Action<int, byte[]> take, CancellationToken cancellationToken = default)
    {
        var holder = reference.Holder;
        for (int number = 0, filled = 0; filled < reference.Length; number++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var key = reference.KeyOfPiece(number);
            var piece = await database.ReadRowAsync(
                """SELECT "Bytes" FROM "Pieces" WHERE "JobId" = @p0 AND "Key" = @p1""", row => row.GetFieldValue<byte[]>(0), holder, key)
                ?? throw new ValueGoneException();
            take(filled, piece);
            filled += piece.Length;
        }
    }
}
