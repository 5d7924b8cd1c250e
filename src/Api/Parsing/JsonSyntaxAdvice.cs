using System.Text;

namespace LpService.Api.Parsing;

/// <summary>Names the likely cause of a JSON syntax error.</summary>
internal static class JsonSyntaxAdvice
{
    /// <param name="text">The body.</param>
    /// <param name="offset">Where the token that could not be read begins.</param>
    public static string Explain(ReadOnlySpan<byte> text, int offset)
    {
        var content = text.Trim(" \t\r\n"u8);
        return content switch
        {
            [] => "The body is empty. Send a JSON object with a map, and a domain or a start.",
            [(byte)'@', ..] => "The body is a file's name, not its content. With curl, write --data-binary @FILE.",
            [(byte)'`', ..] => "The body begins with a Markdown fence. Send only the JSON inside it.",
            [(byte)'-', (byte)'-', ..] => "The body is a multipart form. Send the JSON itself, as with curl --data-binary @FILE.",
            [(byte)'%', (byte)'7', ..] or [(byte)'m', (byte)'a', (byte)'p', (byte)'=', ..] =>
                "The body is URL-encoded. Send it as JSON: in Python's requests, json= and not data=.",
            [(byte)'\'', (byte)'{', ..] =>
                "The body begins with a single quote, which cmd.exe does not remove. Put the JSON in a file and write --data-binary @FILE.",
            _ when offset >= text.Length => ExplainEarlyEnd(content),
            _ => $"The body is not valid JSON at {UnreadableBodyException.Locate(text, offset)}. {Advise(text[..offset], text[offset..])}",
        };
    }

    private static string ExplainEarlyEnd(ReadOnlySpan<byte> text) =>
        !text.Contains((byte)'\n') && (text.IndexOf("//"u8) >= 0 || text.Contains((byte)'#')) && text[^1] == '}'
            ? "The body is one line, and a comment swallows the rest of it or a bracket is left open. "
                + "curl -d removes line breaks: use --data-binary."
            : "The body ends before its JSON does: a closing bracket or quote is missing, or the text was cut short.";

    private static string Advise(ReadOnlySpan<byte> before, ReadOnlySpan<byte> rest)
    {
        Rune.DecodeFromUtf8(rest, out var next, out _);
        var previous = before.TrimEnd(" \t\r\n"u8) is [.., var last] ? (char)last : ' ';
        var depth = before.Count((byte)'[') + before.Count((byte)'{') - before.Count((byte)']') - before.Count((byte)'}');
        return next.Value switch
        {
            '[' or '{' when depth >= LenientJson.MaxDepth => $"Brackets are nested more than {LenientJson.MaxDepth} deep.",
            _ when depth == 0 && previous == '}' => "More text follows the end of the JSON object. Send one request at a time.",
            '\'' => "Names and strings need double quotes. In Python, use json.dumps and not str.",
            '“' or '”' or '„' or '‘' or '’' => "Replace the typographic quotes with plain ones (\").",
            '/' when rest.StartsWith("/*"u8) => "This comment is never closed.",
            < ' ' => "There is a control character here.",
            '"' when previous is '{' or '[' or ',' or ':' => "This string has a bad escape or a control character, or is never closed.",
            '}' or ']' => "A value is missing here, or this bracket does not match the one that is open.",
            '0' when rest is [_, >= (byte)'0' and <= (byte)'9', ..] => "A number has no leading zero and no thousands separator.",
            >= '0' and <= '9' when previous is ',' or ':' or '[' => "Write a number like 0.25 or 1e-3: no decimal comma, fraction or unit.",
            _ when Rune.IsLetter(next) => "Names and strings need double quotes. If your shell removes them, write --data-binary @FILE.",
            _ => "Look for a missing comma, colon or quote just before it.",
        };
    }
}
