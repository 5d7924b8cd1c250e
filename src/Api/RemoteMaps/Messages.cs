using System.Buffers;
using System.Text.Json;
using LpService.Api.Parsing;

namespace LpService.Api.RemoteMaps;

/// <summary>The pieces of JSON that the remote protocols share.</summary>
internal static class Messages
{
    /// <summary>{"x": […]}.</summary>
    public static ReadOnlyMemory<byte> Question(ReadOnlySpan<double> x)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(body))
        {
            writer.WriteStartObject();
            writer.WritePropertyName("x"u8);
            WriteVector(writer, x);
            writer.WriteEndObject();
        }

        return body.WrittenMemory;
    }

    public static void WriteVector(Utf8JsonWriter writer, ReadOnlySpan<double> vector)
    {
        writer.WriteStartArray();
        foreach (var value in vector)
        {
            // With its decimal point, so that NumPy does not make an array of integers of [0, 1].
            if (double.IsInteger(value) && Math.Abs(value) < 1e15)
            {
                writer.WriteRawValue(value.ToString("0.0", System.Globalization.CultureInfo.InvariantCulture), skipInputValidation: true);
            }
            else
            {
                writer.WriteNumberValue(value);
            }
        }

        writer.WriteEndArray();
    }

    /// <summary>A field of a reply, in any letter case. Null if there is none, or the reply is not an object.</summary>
    public static JsonElement? Find(this JsonElement reply, string name)
    {
        if (reply.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        return reply.TryGetProperty(name, out var value)
            ? value
            : reply.EnumerateObject().Where(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(field => (JsonElement?)field.Value).FirstOrDefault();
    }

    /// <summary>An array of numbers, finite or not. A lone number is an array of one.</summary>
    public static double[] ReadVector(JsonElement value, string name, int? length = null)
    {
        double[] vector = value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select(ReadEntry)]
            : [JsonValues.ReadNumber(value) ?? throw NotNumbers()];
        return length is null || vector.Length == length
            ? vector
            : throw new BadReplyException($"Its {name} has {vector.Length} numbers where {length} were expected.");

        // JavaScript and Julia write null for NaN and infinity.
        double ReadEntry(JsonElement entry) =>
            entry.ValueKind == JsonValueKind.Null ? double.NaN : JsonValues.ReadNumber(entry) ?? throw NotNumbers();

        BadReplyException NotNumbers() => new($"Its {name} is not a flat array of numbers.");
    }
}
