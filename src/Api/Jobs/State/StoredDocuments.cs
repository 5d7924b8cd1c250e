using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using LpService.Solver;

namespace LpService.Api.Jobs.State;

/// <summary>
/// Results and distributions as they are stored: JSON, in which each long IReadOnlyList&lt;double&gt; is a reference to its bytes.
/// That is a third of the size of its text, is never parsed for a list of jobs, and is kept once however often it occurs.
/// </summary>
internal static class StoredDocuments
{
    /// <summary>The vectors of a result come first, and are the ones that recur.</summary>
    private const int MostCompared = 8;

    private static readonly JsonSerializerOptions Options = new(WireJson.Options) { Converters = { new VectorConverter() } };

    // A converter is given no state of its call's own. The serializer runs on the caller's thread, so this can stand in for that.
    [ThreadStatic]
    private static LongVectors? Current;

    /// <summary>Stores what is large in a job's documents, and gives the row that is to stand for them.</summary>
    public static async Task<ResultRow> PackResultAsync(this Database database, Guid jobId, JobResult result, Distribution? distribution)
    {
        var vectors = new LongVectors(jobId, Head: null);
        var resultJson = Collect(vectors, () => JsonSerializer.SerializeToUtf8Bytes(result, Options));
        var distributionJson = Collect(vectors, () => JsonSerializer.SerializeToUtf8Bytes(distribution, Options));
        foreach (var (reference, vector) in vectors.Found)
        {
            await database.WritePiecesAsync(
                reference, (start, length) => MemoryMarshal.AsBytes(vector.AsSpan()).Slice(start, length).ToArray());
        }

        return new()
        {
            JobId = jobId,
            Result = await database.PackAsync(jobId, resultJson),
            Distribution = distribution is null ? null : await database.PackAsync(jobId, distributionJson),
        };
    }

    /// <param name="database">The store.</param>
    /// <param name="column">One that <see cref="PackResultAsync"/> gave, or plain JSON.</param>
    /// <param name="head">How many numbers to keep of each long vector, if not all. Zero leaves null in its place.</param>
    /// <exception cref="ValueGoneException">Its job has been deleted.</exception>
    public static async Task<T> UnpackDocumentAsync<T>(this Database database, byte[] column, int? head = null)
    {
        var json = await database.UnpackAsync(column);
        var vectors = new LongVectors(Guid.Empty, head);
        var document = Collect(vectors, () => JsonSerializer.Deserialize<T>(json, Options)!);
        foreach (var (reference, vector) in vectors.Found)
        {
            var length = vector.Length * sizeof(double);
            await database.ReadPiecesAsync(reference with { Length = length }, (start, piece) =>
                piece.AsSpan(0, Math.Min(piece.Length, length - start)).CopyTo(MemoryMarshal.AsBytes(vector.AsSpan())[start..]));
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
    private sealed record LongVectors(Guid Holder, int? Head)
    {
        public Dictionary<ValueReference, double[]> Found { get; } = [];

        /// <summary>The point is also in the distribution, twice over, and comparing is far quicker than hashing.</summary>
        public ValueReference Add(double[] vector)
        {
            var bytes = MemoryMarshal.AsBytes(vector.AsSpan());
            foreach (var (known, other) in Found.Take(MostCompared))
            {
                if (bytes.SequenceEqual(MemoryMarshal.AsBytes(other.AsSpan())))
                {
                    return known;
                }
            }

            var reference = ValueReference.To(Holder, bytes);
            Found[reference] = vector;
            return reference;
        }
    }

    private sealed class VectorConverter : JsonConverter<IReadOnlyList<double>>
    {
        public override IReadOnlyList<double>? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var vectors = Current!;
            if (reader.TokenType != JsonTokenType.String)
            {
                return VectorBytes.Shorten(JsonSerializer.Deserialize<double[]>(ref reader, options)!, vectors.Head);
            }

            if (vectors.Head == 0)
            {
                return null;
            }

            var reference = ValueReference.Parse(reader.GetString()!);
            return CollectionsMarshal.GetValueRefOrAddDefault(vectors.Found, reference, out _)
                ??= new double[Math.Min(reference.Length / sizeof(double), vectors.Head ?? int.MaxValue)];
        }

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options)
        {
            var vector = value as double[] ?? [.. value];
            if (vector.Length <= VectorBytes.LongestShort)
            {
                JsonSerializer.Serialize(writer, vector, options);
                return;
            }

            writer.WriteStringValue(Current!.Add(vector).ToString());
        }
    }
}
