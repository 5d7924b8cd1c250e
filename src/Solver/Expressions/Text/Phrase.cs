using System.Globalization;

namespace LpService.Solver.Expressions.Text;

/// <summary>Pieces of error messages, which read the same in every culture.</summary>
internal static class Phrase
{
    private const int LongestQuote = 60;

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Entries(int count) => count == 1 ? "1 entry" : $"{count} entries";

    /// <summary>The text in quotation marks, on one line, and shortened if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, LongestQuote)];
        var whole = string.Concat(shown.ToString().EnumerateRunes());
        var words = whole.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        return $"'{string.Join(' ', words)}{(shown.Length < text.Length ? "..." : "")}'";
    }
}
