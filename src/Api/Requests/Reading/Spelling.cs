namespace LpService.Api.Requests;

/// <summary>Finds the known name that a wrong one was probably meant to be.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    // What other solvers call our fields.
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["x"] = "start",
        ["x0"] = "start",
        ["initial"] = "start",
        ["guess"] = "start",
        ["xtol"] = "tolerance",
        ["ftol"] = "tolerance",
        ["atol"] = "tolerance",
        ["eps"] = "tolerance",
        ["epsilon"] = "tolerance",
        ["maxiter"] = "maxEvaluations",
        ["maxfev"] = "maxEvaluations",
        ["timeout"] = "timeLimitSeconds",
        ["f"] = "map",
        ["function"] = "map",
        ["bounds"] = "domain",
        ["lb"] = "lower",
        ["min"] = "lower",
        ["ub"] = "upper",
        ["max"] = "upper",
        ["n"] = "dimension",
        ["params"] = "parameters",
        ["name"] = "model",
    };

    public static string Nearest(string wrong, IReadOnlyCollection<string> known)
    {
        var bare = string.Concat(wrong.Take(LongestQuote).Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return Synonyms.TryGetValue(bare, out var synonym) && known.Contains(synonym)
            ? synonym
            : known.MinBy(name => (!name.StartsWith(bare, StringComparison.OrdinalIgnoreCase), Distance(bare, name.ToLowerInvariant())))!;
    }

    /// <summary>A user's text, cut to a length fit for a message.</summary>
    public static string Shorten(string text, int length = LongestQuote) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "…";

    // Levenshtein's.
    private static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
