using System.Buffers;
using System.Text.Json;
using LpService.Api.Requests;
using LpService.Api.Security;

namespace LpService.Api.Admission.Binding;

/// <summary>Reads the fields that say how to call a server of the user's. No message quotes them.</summary>
internal sealed class RemoteBinder(CallbackPolicy policy)
{
    private const int LongestUrl = 8192;
    private const int LongestHeaders = 65_536;
    private const int LongestTimeoutSeconds = 30 * 24 * 3600;
    private const string UnreadUrl = "http://unread.invalid";
    private const string StillHidden = $"'{Secrets.Hidden}' stands for a hidden secret. Put the real value back.";

    private static readonly SearchValues<char> NameCharacters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!#$%&'*+-.^_`|~");

    private static readonly HashSet<string> TransportHeaders = new(StringComparer.OrdinalIgnoreCase)
    {
        "Host", "Content-Length", "Transfer-Encoding", "Connection", "Keep-Alive", "Upgrade", "Expect", "TE", "Trailer",
    };

    public (string Url, IReadOnlyDictionary<string, string>? Headers, double? TimeoutSeconds) ReadAddress(Fields fields) =>
    (
        ReadUrl(fields.Required("url", "the address of your server, such as http://127.0.0.1:8000/f")) ?? UnreadUrl,
        ReadHeaders(fields.Optional("headers")),
        ReadTimeout(fields.Optional("timeoutSeconds"))
    );

    /// <summary>An object of the user's own, with its keys sorted so that their order does not make it another map.</summary>
    public static JsonElement? ReadConfig(Field? field)
    {
        if (field?.Object(StringComparer.Ordinal) is null)
        {
            return null;
        }

        var (text, faultsBefore) = (new ArrayBufferWriter<byte>(), field.Faults.Count);
        using (var writer = new Utf8JsonWriter(text))
        {
            WriteSorted(field, writer);
        }

        return field.Faults.Count == faultsBefore ? JsonElement.Parse(text.WrittenSpan) : null;
    }

    private static void WriteSorted(Field field, Utf8JsonWriter writer)
    {
        switch (field.Value.ValueKind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                var members = field.Object(StringComparer.Ordinal)!.All;
                foreach (var (name, inner) in members.OrderBy(entry => entry.Name, StringComparer.Ordinal))
                {
                    writer.WritePropertyName(name);
                    WriteSorted(inner, writer);
                }

                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (var item in field.Value.EnumerateArray().TakeWhile(_ => field.Faults.Count < FaultList.MostPerSection))
                {
                    WriteSorted(new(item, field.Path, field.Faults), writer);
                }

                writer.WriteEndArray();
                break;
            case JsonValueKind.String:
                writer.WriteStringValue(field.Text());
                break;
            case JsonValueKind.Number when field.Number() is null:
                writer.WriteNullValue();
                break;
            default:
                field.Value.WriteTo(writer);
                break;
        }
    }

    private string? ReadUrl(Field? field)
    {
        if (field?.Text()?.Trim() is not { } text)
        {
            return null;
        }

        var objection = text.Length > LongestUrl ? $"Must be at most {LongestUrl} characters long."
            : ParseUrl(text) is not { } url ? "Must be a whole http or https address, such as http://127.0.0.1:8000/f."
            : Secrets.FindIn(text).Contains(Secrets.Hidden) ? StillHidden
            : policy.FindObjection(url);
        if (objection is not null)
        {
            field.Refuse(objection);
        }

        return objection is null ? text : null;
    }

    // Uri forgives backslashes and line breaks, with which it would find credentials where Secrets does not.
    private static Uri? ParseUrl(string text)
    {
        try
        {
            return Uri.TryCreate(text, UriKind.Absolute, out var url)
                && url.Scheme is "http" or "https" && url.IdnHost.Length is > 0 and < 255
                && text.StartsWith($"{url.Scheme}://", StringComparison.OrdinalIgnoreCase)
                && !text.Any(character => character == '\\' || char.IsControl(character)) ? url : null;
        }
        catch (UriFormatException)
        {
            return null;
        }
    }

    private static SortedDictionary<string, string>? ReadHeaders(Field? field)
    {
        if (field?.Object() is not { } fields)
        {
            return null;
        }

        var (headers, length) = (new SortedDictionary<string, string>(StringComparer.OrdinalIgnoreCase), 0);
        foreach (var (name, header) in fields.All.TakeWhile(_ => length <= LongestHeaders))
        {
            length += name.Length + 4;
            if (name.Length == 0 || name.AsSpan().ContainsAnyExcept(NameCharacters))
            {
                // The name is left out of the path, since "Authorization: Bearer …" may have been written as one.
                field.Refuse("A header's name has only letters, digits and marks such as '-'. Write {\"Name\": \"value\"}.");
            }
            else if (ReadHeader(name, header) is { } value)
            {
                headers[name] = value;
                length += value.Length;
            }
        }

        if (length > LongestHeaders)
        {
            field.Refuse($"The headers must be at most {LongestHeaders} characters long together.");
        }

        return headers;
    }

    private static string? ReadHeader(string name, Field field)
    {
        var value = field.Value.ValueKind == JsonValueKind.Number ? field.Value.GetRawText() : field.Text()?.Trim(' ', '\t');
        var objection = TransportHeaders.Contains(name) ? "The service sets this header itself."
            : value == Secrets.Hidden ? StillHidden
            : value.AsSpan().ContainsAnyExceptInRange(' ', '~') ? "A header's value must be printable ASCII, with no line break."
            : null;
        if (objection is not null)
        {
            field.Refuse(objection);
        }

        return value;
    }

    private static double? ReadTimeout(Field? field)
    {
        var seconds = field?.Number();
        if (seconds is <= 0 or > LongestTimeoutSeconds)
        {
            field!.Refuse($"Must be above 0 and at most {LongestTimeoutSeconds}, which is 30 days.");
            return null;
        }

        return seconds;
    }
}
