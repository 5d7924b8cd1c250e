using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;

namespace LpService.Api.Jobs.State;

/// <summary>
/// Results and distributions as they are stored: JSON, in which each long IReadOnlyList&lt;double&gt; is a reference to its bytes.
/// That is a third of the size of its text, is never parsed for a list of jobs, and is kept once however often it occurs.
/// </summary>
internal static class StoredDocuments
{
    private static readonly JsonSerializerOptions Options = new(WireJson.Options) { Converters = { new VectorConverter() } };

    // A converter is given no state of its call's own. The serializer runs on the caller's thread, so this can stand in for that.
    [ThreadStatic]
    private static LongVectors? Current;

    /// <summary>Stores what is large in a document, and gives what its column is to hold.</summary>
    public static async Task<byte[]> PackDocumentAsync<T>(this Database database, Guid jobId, T document)
    {
        var vectors = new LongVectors(jobId, AreWanted: true);
        var json = Collect(vectors, () => JsonSerializer.SerializeToUtf8Bytes(document, Options));
        foreach (var (reference, vector) in vectors.Found)
        {
            await database.WritePiecesAsync(reference, VectorBytes.From(vector));
        }

        return await database.PackAsync(jobId, json);
    }

    /// <param name="database">The store.</param>
    /// <param name="column">What <see cref="PackDocumentAsync"/> gave, or plain JSON.</param>
    /// <param name="withLongVectors">False leaves null in their place.</param>
    /// <exception cref="ValueGoneException">Its job has been deleted.</exception>
    public static async Task<T> UnpackDocumentAsync<T>(this Database database, byte[] column, bool withLongVectors = true)
    {
        var json = await database.UnpackAsync(column);
        var vectors = new LongVectors(Guid.Empty, withLongVectors);
        var document = Collect(vectors, () => JsonSerializer.Deserialize<T>(json, Options)!);
        foreach (var (reference, vector) in vectors.Found)
        {
            MemoryMarshal.Cast<byte, double>(await database.ReadPiecesAsync(reference)).CopyTo(vector);
        }

        return document;
    }

    private static T Collect<T>(LongVectors vectors, Func<T> convert)
    {
        Current = vectors;
        try
        {
            return convert();
        }
        finally
        {
            Current = null;
        }
    }

    /// <summary>The long vectors of one document, which have yet to be written or filled.</summary>
    private sealed record LongVectors(Guid Holder, bool AreWanted)
    {
        public Dictionary<ValueReference, double[]> Found { get; } = [];
    }

    private sealed class VectorConverter : JsonConverter<IReadOnlyList<double>>
    {
        public override IReadOnlyList<double>? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var vectors = Current!;
            if (reader.TokenType != JsonTokenType.String)
            {
                var vector = JsonSerializer.Deserialize<double[]>(ref reader, options)!;
                return vectors.AreWanted || vector.Length <= VectorBytes.LongestShort ? vector : null;
            }

            if (!vectors.AreWanted)
            {
                return null;
            }

            var reference = ValueReference.Parse(reader.GetString()!);
            return CollectionsMarshal.GetValueRefOrAddDefault(vectors.Found, reference, out _)
                ??= new double[reference.Length / sizeof(double)];
        }

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options)
        {
            var vector = value as double[] ?? [.. value];
            if (vector.Length <= VectorBytes.LongestShort)
            {
                JsonSerializer.Serialize(writer, vector, options);
                return;
            }

            var reference = ValueReference.To(Current!.Holder, MemoryMarshal.AsBytes(vector.AsSpan()));
            Current.Found[reference] = vector;
            writer.WriteStringValue(reference.ToString());
        }
    }
}
