using LpService.Solver.Numerics;

namespace LpService.Api.Parsing;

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
        ["rtol"] = "relativeTolerance",
        ["reltol"] = "relativeTolerance",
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
            : known.MinBy(name => (!name.StartsWith(bare, StringComparison.OrdinalIgnoreCase), EditDistance.Between(bare, name)))!;
    }

    /// <summary>A user's text, cut to a length fit for a message.</summary>
    public static string Shorten(string text, int length = LongestQuote) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "…";
}
