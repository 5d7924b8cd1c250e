using System.Text.Json;

namespace LpService.Api.Parsing;

/// <summary>Single values, as requests and replies alike may spell them.</summary>
internal static class JsonValues
{
    /// <summary>A number, in quotes or not, finite or not.</summary>
    public static double? ReadNumber(JsonElement element) =>
        element.ValueKind == JsonValueKind.Number ? element.GetDouble() : TryGetString(element) is { } text ? NumberText.Parse(text) : null;

    /// <summary>Null if the value is not a string, or holds a lone surrogate.</summary>
    public static string? TryGetString(JsonElement element)
    {
        try
        {
            return element.ValueKind == JsonValueKind.String ? element.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }
}
