using System.Text.Json;
using System.Text.Json.Serialization;

namespace LpService.Api.Jobs.Wire;

/// <summary>How answers are written, on the wire and, but for long vectors, in the store.</summary>
internal static class WireJson
{
    public static readonly JsonSerializerOptions Options = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }

    public static double? FiniteOrNull(double value) => double.IsFinite(value) ? value : null;

    public static string Name(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
