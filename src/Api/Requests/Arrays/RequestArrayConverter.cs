using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Solver;

namespace LpService.Api.Requests.Arrays;

/// <summary>Writes arrays as a request may give them, and reads what it wrote. A real number keeps its decimal point.</summary>
internal class RequestArrayConverter : JsonConverter<RequestArray>
{
    /// <summary>The field by which an object is known to stand for a file.</summary>
    public const string UploadField = "upload";

    /// <summary>Up to here every integer is a double.</summary>
    private const double LargestWhole = 1L << 53;

    /// <summary>A number is whole if it is written with no point and no exponent, as Python reads it.</summary>
    public static ParameterKind KindOf(double number, ReadOnlySpan<byte> text) =>
        Math.Abs(number) <= LargestWhole && !text.ContainsAny(".eE"u8) ? ParameterKind.Whole : ParameterKind.Real;

    public override RequestArray Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return ReadDense(ref reader);
        }

        var stored = JsonSerializer.Deserialize<StoredObject>(ref reader, options)!;
        return stored.Upload is null
            ? new SparseArray(new(stored.Shape[0], stored.Shape[1], stored.Row!, stored.Col!, stored.Data!))
            : new UploadedArray(stored.Upload, stored.Sha256!, stored.Bytes!.Value, stored.Shape);
    }

    public override void Write(Utf8JsonWriter writer, RequestArray value, JsonSerializerOptions options)
    {
        switch (value)
        {
            case DenseArray dense:
                WriteDense(writer, dense.Entries, dense.Shape, dense.Kind);
                break;
            case SparseArray { Triplets: var triplets }:
                var sparse = new StoredObject { Shape = value.Shape, Row = triplets.Row, Col = triplets.Column, Data = triplets.Data };
                JsonSerializer.Serialize(writer, sparse, options);
                break;
            case UploadedArray file:
                var upload = new StoredObject { Upload = file.Part, Sha256 = file.Digest, Bytes = file.Bytes, Shape = value.Shape };
                JsonSerializer.Serialize(writer, upload, options);
                break;
        }
    }

    protected virtual void WriteFinite(Utf8JsonWriter writer, double entry, ParameterKind kind)
    {
        if (double.IsInteger(entry) && Math.Abs(entry) <= LargestWhole)
        {
            var digits = entry.ToString(kind == ParameterKind.Whole ? "F0" : "F1", CultureInfo.InvariantCulture);
            writer.WriteRawValue(digits, skipInputValidation: true);
        }
        else
        {
            writer.WriteNumberValue(entry);
        }
    }

    private static DenseArray ReadDense(ref Utf8JsonReader reader)
    {
        List<double> entries = [];
        List<int> arraysAtDepth = [];
        var kind = ParameterKind.Boolean;
        var top = reader.CurrentDepth;
        do
        {
            switch (reader.TokenType)
            {
                case JsonTokenType.StartArray when reader.CurrentDepth - top == arraysAtDepth.Count:
                    arraysAtDepth.Add(1);
                    break;
                case JsonTokenType.StartArray:
                    arraysAtDepth[reader.CurrentDepth - top]++;
                    break;
                case JsonTokenType.True or JsonTokenType.False:
                    entries.Add(reader.GetBoolean() ? 1 : 0);
                    break;
                case JsonTokenType.String or JsonTokenType.Number:
                    entries.Add(StoredNumber.Read(ref reader));
                    kind = kind == ParameterKind.Real ? kind : KindOf(entries[^1], reader.ValueSpan);
                    break;
            }
        }
        while ((reader.CurrentDepth > top || reader.TokenType == JsonTokenType.StartArray) && reader.Read());
        int[] shape = [.. arraysAtDepth.Zip(arraysAtDepth.Skip(1).Append(entries.Count), (outer, inner) => inner / outer)];
        return new([.. entries], shape, kind);
    }

    private void WriteDense(Utf8JsonWriter writer, ReadOnlySpan<double> entries, ReadOnlySpan<int> shape, ParameterKind kind)
    {
        if (shape is [var length, .. var inner])
        {
            var stride = entries.Length / length;
            writer.WriteStartArray();
            for (var i = 0; i < length; i++)
            {
                WriteDense(writer, entries.Slice(i * stride, stride), inner, kind);
            }

            writer.WriteEndArray();
        }
        else if (kind == ParameterKind.Boolean)
        {
            writer.WriteBooleanValue(entries[0] != 0);
        }
        else if (double.IsInfinity(entries[0]))
        {
            StoredNumber.Write(writer, entries[0]);
        }
        else
        {
            WriteFinite(writer, entries[0], kind);
        }
    }

    /// <summary>Writes 1.0 as 1: for a point, which is always real, and for telling whether two requests are the same.</summary>
    internal sealed class Untyped : RequestArrayConverter
    {
        protected override void WriteFinite(Utf8JsonWriter writer, double entry, ParameterKind kind) => writer.WriteNumberValue(entry);
    }

    private sealed record StoredObject
    {
        public string? Upload { get; init; }

        public string? Sha256 { get; init; }

        public int? Bytes { get; init; }

        public required int[] Shape { get; init; }

        public int[]? Row { get; init; }

        public int[]? Col { get; init; }

        public double[]? Data { get; init; }
    }
}
