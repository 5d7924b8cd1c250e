using System.Text.Json;
using System.Text.Json.Serialization;

namespace LpService.Api.Requests;

[Flags]
internal enum Shape
{
    Number = 1,
    Vector = 2,
    Matrix = 4,
    Any = Number | Vector | Matrix,
}

/// <summary>The forms that a <see cref="Numeric"/> field takes, for the API document.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ShapesAttribute(Shape shapes, params string[] words) : Attribute
{
    public Shape Shapes => shapes;

    public IReadOnlyList<string> Words => words;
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
                _ => new() { Vector = JsonSerializer.Deserialize<double[]>(ref reader, options) },
            };

        public override void Write(Utf8JsonWriter writer, Numeric value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.Word ?? value.Number ?? value.Vector ?? (object?)value.Matrix, options);

        private static bool HoldsArrays(Utf8JsonReader copy) => copy.Read() && copy.TokenType == JsonTokenType.StartArray;
    }
}
