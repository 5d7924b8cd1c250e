using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace LpService.Api.Parsing;

/// <summary>
/// Parses JSON as it is really written. What the standard parser rejects is respelled, where it has one plain meaning,
/// and parsed again. A bare NaN or infinity becomes a string, so that whoever reads the field can judge it.
/// </summary>
internal sealed partial class LenientJson
{
    public const int MaxDepth = 64;

    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MaxDepth,
    };

    private static readonly SearchValues<byte> Delimiters = SearchValues.Create("{}[],:\"/ \t\r\n"u8);
    private static readonly char[] OddSpaces = ['\u00A0', '\u2007', '\u2009', '\u202F', '\u3000', '\u200B', '\uFEFF', '\u001A'];

    private readonly ReadOnlyMemory<byte> _source;
    private readonly ArrayBufferWriter<byte> _respelled = new();
    private int _position;

    private LenientJson(ReadOnlyMemory<byte> source) => _source = source;

    /// <exception cref="UnreadableBodyException">The text is not JSON; the message says where and why.</exception>
    public static JsonDocument Parse(ReadOnlyMemory<byte> utf8)
    {
        try
        {
            return JsonDocument.Parse(utf8, Options);
        }
        catch (JsonException)
        {
            var respelled = new LenientJson(utf8).Respell(int.MaxValue)._respelled.WrittenMemory;
            try
            {
                return JsonDocument.Parse(respelled, Options);
            }
            catch (JsonException error)
            {
                // Respelling again, only as far as the error, finds its place in what was sent.
                var offset = new LenientJson(utf8).Respell(OffsetOf(error, respelled.Span))._position;
                throw new UnreadableBodyException(JsonSyntaxAdvice.Explain(utf8.Span, offset));
            }
        }
    }

    private static int OffsetOf(JsonException error, ReadOnlySpan<byte> text)
    {
        var lineStart = 0;
        for (var line = 0; line < error.LineNumber; line++)
        {
            lineStart += text[lineStart..].IndexOf((byte)'\n') + 1;
        }

        return lineStart + (int)(error.BytePositionInLine ?? 0);
    }

    /// <summary>Respells token by token, and stops before the token that would reach past <paramref name="length"/>.</summary>
    private LenientJson Respell(int length)
    {
        while (_position < _source.Length)
        {
            var rest = _source.Span[_position..];
            var taken = rest switch
            {
                [(byte)'"', ..] => CopyString(rest),
                [(byte)'/', (byte)'/', ..] or [(byte)'#', ..] => SkipComment(rest.IndexOfAny("\r\n"u8), rest.Length),
                [(byte)'/', (byte)'*', ..] =>
                    rest[2..].IndexOf("*/"u8) is >= 0 and var end ? SkipComment(end + 4, rest.Length) : Copy(rest),
                _ when Delimiters.Contains(rest[0]) => Copy(rest[..1]),
                _ => CopyWord(rest.IndexOfAny(Delimiters) is >= 0 and var end ? rest[..end] : rest),
            };
            if (_respelled.WrittenCount > length)
            {
                break;
            }

            _position += taken;
        }

        return this;
    }

    private int Copy(ReadOnlySpan<byte> text)
    {
        _respelled.Write(text);
        return text.Length;
    }

    private int SkipComment(int end, int remaining)
    {
        Copy(" "u8);
        return end < 0 ? remaining : end;
    }

    // A pasted expression brings its line breaks and tabs with it.
    private int CopyString(ReadOnlySpan<byte> text)
    {
        var (length, escaped) = (Copy(text[..1]), false);
        while (length < text.Length)
        {
            var next = text.Slice(length++, 1);
            Copy(escaped ? next : next[0] switch { (byte)'\n' => @"\n"u8, (byte)'\r' => @"\r"u8, (byte)'\t' => @"\t"u8, _ => next });
            if (next[0] == '"' && !escaped)
            {
                break;
            }

            escaped = next[0] == '\\' && !escaped;
        }

        return length;
    }

    private int CopyWord(ReadOnlySpan<byte> text)
    {
        var word = Encoding.UTF8.GetString(text).Trim(OddSpaces);
        var respelled = word switch
        {
            "True" => "true",
            "False" => "false",
            "None" => "null",
            "" => " ",
            _ when JsonNumber().IsMatch(word) => word,

            // The tail of 1,000 must stay an error, and not become a second number.
            ['0', >= '0' and <= '9', ..] => word,
            _ when NumberText.Parse(word) is { } number => Spell(number, isReal: word.AsSpan().ContainsAny(".eE")),
            _ => word,
        };
        Encoding.UTF8.GetBytes(respelled, _respelled);
        return text.Length;
    }

    /// <summary>A real number such as "1." must not come out as an integer.</summary>
    private static string Spell(double number, bool isReal)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        if (!double.IsFinite(number))
        {
            return $"\"{text}\"";
        }

        return isReal && !text.AsSpan().ContainsAny(".E") ? $"{text}.0" : text;
    }

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex JsonNumber();
}
