using System.Text.Json;

namespace LpService.Api.Requests.Arrays;

/// <summary>A number of a stored request, which may be infinite.</summary>
internal static class StoredNumber
{
    /// <summary>JSON has no such numbers.</summary>
    public const string Infinity = "inf", NegativeInfinity = "-inf";

    public static double Read(ref Utf8JsonReader reader) => reader.TokenType switch
    {
        JsonTokenType.String => reader.ValueTextEquals(Infinity) ? double.PositiveInfinity : double.NegativeInfinity,
        _ => reader.GetDouble(),
    };

    public static void Write(Utf8JsonWriter writer, double number)
    {
        if (double.IsInfinity(number))
        {
            writer.WriteStringValue(number > 0 ? Infinity : NegativeInfinity);
        }
        else
        {
            writer.WriteNumberValue(number);
        }
    }
}
