using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;
using LpService.Solver.Numerics;

namespace LpService.Solver.Expressions.Library;

/// <summary>Guesses what an unknown name was meant to be.</summary>
internal static class NameHints
{
    private const int LongestCompared = 40;
    private const int MostListed = 12;

    public static string For(string name, bool isCalled, IEnumerable<string> userNames)
    {
        var nearest = Nearest(name, userNames.Concat(isCalled ? [] : ["pi", "e", "inf", "nan"]).Concat(Catalog.Instance.PlainNames));
        var differsInCase = string.Equals(nearest, name, StringComparison.OrdinalIgnoreCase);
        return (differsInCase ? null : FromOtherLanguage(name, isCalled))
            ?? (isCalled, name.Length == 1 && !differsInCase ? null : nearest) switch
            {
                (_, { } match) => $"Did you mean {Phrase.Quote(match)}?",
                (true, _) => Unsupported.Missing,
                _ => "Pass it as a parameter, or assign it first. The names so far include "
                    + $"{string.Join(", ", userNames.DefaultIfEmpty("x").Take(MostListed).Select(user => Phrase.Quote(user)))}.",
            };
    }

    private static string? FromOtherLanguage(string name, bool isCalled) => name switch
    {
        "ln" => "The natural logarithm is log.",
        "sine" or "cosine" => $"Write {name[..3]}.",
        "float32" or "float16" or "single" or "int32" or "int16" or "int8" or "uint8" or "longdouble" => DataTypes.Hint,
        "pnorm" or "normcdf" or "cdf" => "The normal distribution function is ndtr.",
        "plogis" or "logistic" => "Write expit.",
        "qlogis" => "Write logit.",
        "gamma" or "beta" or "psi" when isCalled => $"Write special.{name}.",
        "gamma" or "beta" => "Pass it as a parameter, or assign it first.",
        "rowSums" or "rowMeans" or "colSums" or "colMeans" =>
            $"Write {name[3..^1].ToLowerInvariant()}(M, axis={(name[0] == 'r' ? 1 : 0)}).",
        "rev" => "Write x[::-1].",
        "rep" or "repmat" => "Write tile or repeat.",
        "rbind" or "vertcat" => "Write vstack((a, b)).",
        "cbind" or "horzcat" => "Write column_stack((a, b)).",
        "dim" or "nrow" or "ncol" when isCalled => "Write len(x), or M.shape[0] and M.shape[1].",
        "expm" or "logm" or "sqrtm" or "svd" or "qr" or "spsolve" or "fsolve" or "quad" => Unsupported.Missing,
        "eig" or "eigvals" => "For a symmetric matrix, write eigh. " + Unsupported.Complex,
        "complex" or "complex128" or "imag" or "angle" or "fft" or "roots" => Unsupported.Complex,
        "random" or "rand" or "randn" or "default_rng" or "rnorm" or "runif" or "seed" => Unsupported.Random,
        "ceiling" => "Write ceil.",
        "matrix" or "mat" or "asmatrix" => "Write array(...), and @ for its products.",
        "piecewise" or "choose" => "Write select(conditions, values), or where(condition, a, b).",
        "partition" => "Write sort(a).",
        "polyfit" => "Write lstsq(vander(x, degree + 1), y)[0].",
        "isinstance" => "To tell a number from an array, write isscalar(a).",
        "pmax" or "pmin" => $"Write {name[1..]}imum(a, b).",
        "ifelse" => "Write where(condition, a, b).",
        "length" or "numel" => "Write len(x).",
        "rem" => "Write a remainder as a % b.",
        "mtimes" or "crossprod" => "A matrix product is @.",
        "circshift" => "Write roll(x, shift).",
        "seq" => "Write arange(start, stop, step) or linspace(start, stop, n).",
        "function" or "lambda" when isCalled => "Define a function as def g(y): with its body indented below.",
        "c" when isCalled => "Write a vector as [1, 2], or join vectors with concatenate((a, b)).",
        "t" when isCalled => "A transpose is M.T.",
        "torch" or "jnp" or "tf" or "sp" or "Math" => "Leave out the prefix.",
        "print" => "Leave it out: the last formula is the result.",
        "open" or "load" or "loadtxt" or "genfromtxt" or "load_npz" => "A formula reads no files. Pass the data as a parameter.",
        "end" => "The last entry is x[-1], and a slice to the end is x[1:].",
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
