using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Api.RemoteMaps;

namespace LpService.Api.Jobs.Wire;

/// <summary>What a job asks of its client.</summary>
/// <param name="Evaluation">The question's number, which the answer repeats.</param>
/// <param name="X">The point at which f is wanted. In the job list it is null above 5,000 variables.</param>
internal sealed record Question(int Evaluation, [property: JsonConverter(typeof(Question.PointConverter))] double[]? X)
{
    /// <summary>Writes the point as a callback is sent it.</summary>
    internal sealed class PointConverter : JsonConverter<double[]>
    {
        public override double[]? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<double[]>(ref reader, options);

        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
            Messages.WriteVector(writer, value);
    }
}
