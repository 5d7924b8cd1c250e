using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Api.Requests.Arrays;

namespace LpService.Api.Requests;

[Flags]
internal enum Shape
{
    Number = 1,
    Vector = 2,
    Matrix = 4,
}

/// <summary>The forms that a <see cref="Numeric"/> field takes, for the API document.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShapesAttribute(Shape shapes, params string[] words) : Attribute
{
    public Shape Shapes => shapes;

    public IReadOnlyList<string> Words => words;

    /// <summary>Whether a vector may be nested, and an entry of it be null or one of the words.</summary>
    public bool EntriesMayBeOpen { get; init; }
}

/// <summary>A number, a vector, a matrix, or a word that stands for one, such as "unknown". Exactly one property is set.</summary>
[JsonConverter(typeof(Converter))]
internal sealed class Numeric
{
    public double? Number { get; init; }

    public double[]? Vector { get; init; }

    public double[][]? Matrix { get; init; }

    public string? Word { get; init; }

    private sealed class Converter : JsonConverter<Numeric>
    {
        public override Numeric Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType switch
            {
                JsonTokenType.String => new() { Word = reader.GetString() },
                JsonTokenType.Number => new() { Number = reader.GetDouble() },
                _ when HoldsArrays(reader) => new() { Matrix = JsonSerializer.Deserialize<double[][]>(ref reader, options) },
                _ => new() { Vector = ReadVector(ref reader) },
            };

        public override void Write(Utf8JsonWriter writer, Numeric value, JsonSerializerOptions options)
        {
            if (value.Number is { } number)
            {
                StoredNumber.Write(writer, number);
            }
            else if (value.Vector is { } vector)
            {
                writer.WriteStartArray();
                Array.ForEach(vector, entry => StoredNumber.Write(writer, entry));
                writer.WriteEndArray();
            }
            else
            {
                JsonSerializer.Serialize(writer, value.Word ?? (object?)value.Matrix, options);
            }
        }

        private static double[] ReadVector(ref Utf8JsonReader reader)
        {
            List<double> entries = [];
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                entries.Add(StoredNumber.Read(ref reader));
            }

            return [.. entries];
        }

        private static bool HoldsArrays(Utf8JsonReader copy) => copy.Read() && copy.TokenType == JsonTokenType.StartArray;
    }
}
