using System.Buffers;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Unicode;

namespace LpService.Api.Parsing;

/// <summary>
/// Brings a body to UTF-8. A legacy code page is read only if it is declared, since guessing would garble names in silence.
/// </summary>
internal static class TextDecoding
{
    private static readonly Encoding Utf16 = new UnicodeEncoding(bigEndian: false, byteOrderMark: false, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16BigEndian = new UnicodeEncoding(bigEndian: true, byteOrderMark: false, throwOnInvalidBytes: true);
    private static readonly Encoding Utf32 = new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true);
    private static readonly Encoding Utf32BigEndian =
        new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true);

    /// <exception cref="UnreadableBodyException">The bytes are not text in any encoding that they mark or declare.</exception>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> body, string? contentType)
    {
        var encoding = DetectWideEncoding(body.Span);
        if (encoding is null && !Utf8.IsValid(body.Span))
        {
            encoding = FindDeclaredCodePage(contentType) ?? throw NotUtf8(body.Span);
        }

        var text = encoding is null ? body : Transcode(body.Span, encoding);
        while (text.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            text = text[Encoding.UTF8.Preamble.Length..];
        }

        return text;
    }

    // JSON begins with ASCII, so without a byte-order mark the zero bytes give the encoding away.
    private static Encoding? DetectWideEncoding(ReadOnlySpan<byte> body) => body switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Utf32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => Utf32BigEndian,
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Utf16,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Utf16BigEndian,
        _ => null,
    };

    private static Encoding? FindDeclaredCodePage(string? contentType)
    {
        var charset = MediaTypeHeaderValue.TryParse(contentType, out var type) ? type.CharSet?.Trim('"') : null;
        return charset is null ? null
            : charset.ToLowerInvariant() is "iso-8859-1" or "latin1" ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
    }

    private static byte[] Transcode(ReadOnlySpan<byte> body, Encoding encoding)
    {
        try
        {
            return Encoding.UTF8.GetBytes(encoding.GetString(body));
        }
        catch (DecoderFallbackException)
        {
            throw new UnreadableBodyException(
                $"The body looks like {encoding.WebName.ToUpperInvariant()} text, but is damaged. "
                + "Save it as UTF-8, or send it with curl --data-binary: curl -d drops bytes.");
        }
    }

    private static UnreadableBodyException NotUtf8(ReadOnlySpan<byte> body)
    {
        if (body is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..])
        {
            return new("The body is compressed. Send the JSON itself.");
        }

        var offset = 0;
        while (Rune.DecodeFromUtf8(body[offset..], out _, out var length) == OperationStatus.Done)
        {
            offset += length;
        }

        return new(
            $"The body is not UTF-8: see the byte 0x{body[offset]:X2} at {UnreadableBodyException.Locate(body, offset)}. "
            + "Save it as UTF-8, or name its encoding, as in 'Content-Type: application/json; charset=windows-1252'.");
    }
}
