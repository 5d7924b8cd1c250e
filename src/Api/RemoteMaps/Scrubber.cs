using System.Text.RegularExpressions;
using LpService.Api.Parsing;
using LpService.Api.Requests;

namespace LpService.Api.RemoteMaps;

/// <summary>Makes what a server said fit to show: short, on one line, and without the secrets that it may have echoed.</summary>
internal sealed partial class Scrubber(IEnumerable<string> secrets)
{
    private const int LongestQuote = 400;

    // A server may echo a token without its "Bearer", or with its marks escaped, so each word of a secret is hidden too.
    private readonly string[] _pieces =
    [
        .. secrets.SelectMany(secret => Word().Matches(secret).Select(word => word.Value).Concat(secret.Split(' ').Skip(1)).Append(secret))
            .Where(piece => piece.Length > 0).Distinct().OrderByDescending(piece => piece.Length),
    ];

    public string Quote(string text)
    {
        // Cut only after scrubbing, or half a secret could be left at the end.
        var isHidden = new bool[Math.Min(text.Length, 4 * LongestQuote)];
        foreach (var piece in _pieces)
        {
            var window = text.AsSpan(0, Math.Min(text.Length, isHidden.Length + piece.Length));
            for (var at = 0;
                at < isHidden.Length && window[at..].IndexOf(piece, StringComparison.OrdinalIgnoreCase) is >= 0 and var next;
                at++)
            {
                at = Math.Min(at + next, isHidden.Length);
                isHidden.AsSpan(at, Math.Min(piece.Length, isHidden.Length - at)).Fill(true);
            }
        }

        var shown = string.Concat(
            isHidden.Select((hidden, i) => !hidden ? text[i].ToString() : i > 0 && isHidden[i - 1] ? "" : Secrets.Hidden));
        return Spelling.Shorten(Blank().Replace(shown, " ").Trim() + (text.Length > isHidden.Length ? "…" : ""), LongestQuote);
    }

    [GeneratedRegex("[A-Za-z0-9]{5,}")]
    private static partial Regex Word();

    [GeneratedRegex(@"[\s\p{C}]+")]
    private static partial Regex Blank();
}
