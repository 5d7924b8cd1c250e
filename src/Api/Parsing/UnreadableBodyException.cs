namespace LpService.Api.Parsing;

/// <summary>A body is not JSON at all. The message never quotes the text, which may hold secrets.</summary>
internal sealed class UnreadableBodyException(string message) : Exception(message)
{
    /// <summary>The line and column, from 1, of an offset in UTF-8 text.</summary>
    public static string Locate(ReadOnlySpan<byte> text, int offset)
    {
        var before = text[..Math.Min(offset, text.Length)];
        var column = System.Text.Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1;
        return $"line {before.Count((byte)'\n') + 1}, column {column}";
    }
}
