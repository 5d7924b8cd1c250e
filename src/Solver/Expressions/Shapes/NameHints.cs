using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Numerics;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>Guesses what an unknown name was meant to be.</summary>
internal static class NameHints
{
    private const int LongestCompared = 40;
    private const int MostListed = 12;

    public static string For(string name, bool isCalled, IEnumerable<string> userNames)
    {
        var known = isCalled ? Builtins.Functions.Keys : userNames.Concat(Builtins.Constants.Keys).Concat(Builtins.Functions.Keys);
        var nearest = Nearest(name, known);
        var differsInCase = string.Equals(nearest, name, StringComparison.OrdinalIgnoreCase);
        return (differsInCase ? null : FromOtherLanguage(name, isCalled))
            ?? (isCalled, name.Length == 1 && !differsInCase ? null : nearest) switch
            {
                (_, { } match) => $"Did you mean {Phrase.Quote(match)}?",
                (true, _) => $"The functions are {string.Join(", ", Builtins.Functions.Keys.Order(StringComparer.Ordinal))}.",
                _ => "Pass it as a parameter, or assign it first. The names so far include "
                    + $"{string.Join(", ", userNames.Take(MostListed).Select(user => Phrase.Quote(user)))}.",
            };
    }

    private static string? FromOtherLanguage(string name, bool isCalled) => name switch
    {
        "ln" => "The natural logarithm is log.",
        "asin" or "acos" or "atan" or "atan2" or "asinh" or "acosh" or "atanh" => $"Write arc{name[1..]}.",
        "pow" => "Write a power as a ** b or a^b.",
        "fabs" or "absolute" => "Write abs.",
        "sine" or "cosine" => $"Write {name[..3]}.",
        "float" or "float64" or "double" => "Leave it out: every number is a double.",
        "int" or "fix" => "Write trunc.",
        "sinc" => "Write where(x == 0, 1, sin(pi * x) / (pi * x)).",
        "erfc" => "Write 1 - erf(a).",
        "pnorm" or "normcdf" or "ndtr" or "cdf" => "The normal distribution function is (1 + erf(a / sqrt(2))) / 2.",
        "plogis" or "logistic" => "Write sigmoid.",
        "logit" or "qlogis" => "Write log(a / (1 - a)).",
        "rowSums" or "rowMeans" or "colSums" or "colMeans" =>
            $"Write {name[3..^1].ToLowerInvariant()}(M, axis={(name[0] == 'r' ? 1 : 0)}).",
        "diff" => "Write x[1:] - x[:-1].",
        "flip" or "rev" or "fliplr" or "flipud" => "Write x[::-1].",
        "diag" => "Write diag(v) @ x as v * x, and diag(v) @ M as v[:, None] * M.",
        "rep" or "repmat" or "full" or "tile" => "Repeat a number as a * ones(n), or join vectors with concatenate((a, b)).",
        "stack" or "vstack" or "rbind" => "List the entries or rows in brackets: [a, b].",
        "size" or "dim" or "nrow" or "ncol" when isCalled => "Write len(x), or M.shape[0] and M.shape[1].",
        "sort" or "argsort" or "argmax" or "argmin" or "median" or "cumprod" or "erfinv" or "expm" or "logm" or "sqrtm" when isCalled =>
            "The language does not have it. A callback map can use any function.",
        "ceiling" => "Write ceil.",
        "pmax" or "fmax" or "pmin" or "fmin" => $"Write {name[1..]}imum(a, b).",
        "amax" or "amin" => $"Write {name[1..]}(a).",
        "ifelse" => "Write where(condition, a, b).",
        "length" or "numel" => "Write len(x).",
        "mod" or "rem" => "Write a remainder as a % b.",
        "matmul" or "mtimes" or "crossprod" => "A matrix product is @.",
        "circshift" => "Write roll(x, shift).",
        "hstack" or "r_" or "append" or "horzcat" or "vertcat" => "Write concatenate((a, b)).",
        "range" or "seq" or "linspace" => "Build it from arange(n), which is 0, 1, ..., n - 1.",
        "inv" or "solve" or "pinv" => "Pass the inverse as a parameter, and multiply with @.",
        "eye" or "identity" => "Write 1 * (arange(n)[:, None] == arange(n)).",
        "function" or "lambda" when isCalled => SyntaxHints.NoFunctions,
        "c" when isCalled => "Write a vector as [1, 2], or join vectors with concatenate((a, b)).",
        "t" or "transpose" when isCalled => "A transpose is M.T.",
        "torch" or "jnp" or "tf" or "sp" or "Math" => "Leave out the prefix.",
        "random" or "rand" or "randn" => "A map must give the same value each time. Pass random numbers as a parameter.",
        "print" => "Leave it out: the last formula is the result.",
        "end" => "The last entry is x[-1], and a slice to the end is x[1:].",
        "True" or "False" or "true" or "false" or "TRUE" or "FALSE" => "Write 1 or 0.",
        "None" or "newaxis" => "None stands only in an index, or for an argument that is left out.",
        ['x', '_', >= '0' and <= '9', ..] or ['x', >= '0' and <= '9', ..] =>
            "The entries of x are x[0], x[1] and so on. Indices start at 0.",
        _ => null,
    };

    private static string? Nearest(string name, IEnumerable<string> known)
    {
        var mostEdits = name.Length <= 4 ? 1 : 2;
        return known
            .Where(candidate => name.Length <= LongestCompared && Math.Abs(candidate.Length - name.Length) <= mostEdits)
            .Select(candidate => (Name: candidate, Edits: EditDistance.Between(name, candidate)))
            .Where(match => match.Edits <= mostEdits)
            .OrderBy(match => (match.Edits, Math.Abs(match.Name.Length - name.Length)))
            .FirstOrDefault().Name;
    }
}
