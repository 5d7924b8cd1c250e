using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>What to write instead of the notation of MATLAB, R, C or print.</summary>
internal static class SyntaxHints
{
    public const string NameTheParts = "Give the inner parts names, one statement each: u = ...; v = ...";
    public const string Functions = "Write the map in terms of x, with the result last, or as def f(x): with its body indented below.";
    public const string Braces = "Group with ( ), and write an array with [ ]. There are no sets.";
    public const string Rows = "Separate entries with commas, and write a matrix as rows: [[1, 2], [3, 4]].";

    public static string? For(char character) => character switch
    {
        '\'' or '’' or '′' => "A transpose is M.T. Text in quotes must end on its line.",
        '"' or '“' or '”' or '‘' or '`' => "Text needs a straight quotation mark at each end. A comment starts with #.",
        '!' => "Negate a condition with ~.",
        '?' => "Choose between values with where(condition, a, b).",
        '\\' => "Divide with /, and solve a linear system with solve(A, b). Write a function of LaTeX without its backslash.",
        '²' or '³' or (>= '⁰' and <= '⁻') => "Write a power as x^2.",
        >= '₀' and <= '₉' => "Write an entry as x[0]. Indices start at 0.",
        '√' => "Write sqrt(x).",
        '∞' => "Write inf.",
        '‖' => "Write norm(v).",
        _ => null,
    };

    /// <summary>A hint for a token that cannot stand after the one before it.</summary>
    public static string? For(Token previous, Token token) => token.Text switch
    {
        ".*" or "./" or ".^" => $"Write {token.Text[1]} without the dot: it works entry by entry. A matrix product is @.",
        "%*" => "A matrix product is @.",
        "{" or "}" => Braces,
        "%" when previous.Text == "%" => "A remainder is a single %.",
        "%" or "//" => "A comment starts with #.",
        "&&" or "||" => $"Join conditions with a single {token.Text[0]}, each in brackets: (a < b) {token.Text[0]} (c < d).",
        ":=" => "Assign with =, in a statement of its own: y = ...",
        "<<" => "There are no operators on bits. Write a * 2**n.",
        ">>" => "There are no operators on bits. Write a // 2**n, and a % 2 for the last bit.",
        "~=" => "Write != for 'not equal'.",
        "+=" or "-=" or "*=" or "/=" => "Only a name or some entries can be updated.",
        "=" => "An assignment is one statement, name = value. Compare with ==.",
        "for" => "A loop starts a line, and a comprehension stands in brackets: [2 * v for v in x].",
        "while" => Unsupported.While,
        "if" or "else" or "elif" => "An else must be indented as far as its if. Within a formula, write a if condition else b.",
        ":" => "A range is arange(start, stop), and stops before its end.",
        "," when previous.Text == "[" => "A whole axis is a colon: a column is M[:, j]. Indices start at 0.",
        "|" => "An absolute value is abs(x), and a norm is norm(x).",
        ">" when previous.Text is "-" or "=" => Functions,
        "@" when previous.Text is null or "=" => Functions,
        ")" or "]" when previous.Kind != TokenKind.Symbol || previous.Text is ")" or "]" => "It closes no bracket.",
        _ when previous.Kind == TokenKind.Symbol && previous.Text is not (null or ")" or "]") => $"A value must follow '{previous.Text}'.",
        _ when token.Kind is TokenKind.Name or TokenKind.Number =>
            "Multiply with *, as in 2 * x, and call a function with brackets, as in sin(x).",
        _ => null,
    };
}
