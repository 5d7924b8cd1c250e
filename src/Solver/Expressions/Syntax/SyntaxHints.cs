namespace LpService.Solver.Expressions.Syntax;

/// <summary>What to write instead of the notation of MATLAB, R, C or print.</summary>
internal static class SyntaxHints
{
    public const string NameTheParts = "Give the inner parts names, one statement each: u = ...; v = ...";
    public const string NoFunctions = "Only f itself can be a function. Write its body in terms of x, with the result last.";
    public const string Rows = "Separate entries with commas, and write a matrix as rows: [[1, 2], [3, 4]].";

    public static string? For(char character) => character switch
    {
        '\'' or '’' or '′' => "A transpose is M.T. Text in quotes is not supported.",
        '"' or '“' or '”' or '‘' or '`' => "Text in quotes is not supported. Write inf without them, and start a comment with #.",
        '{' or '}' => "Group with ( ), and write an array with [ ].",
        '!' => "Negate a condition with ~.",
        '?' => "Choose between values with where(condition, a, b).",
        '\\' => "Divide with /. To solve a linear system, pass the inverse as a parameter and multiply with @. "
            + "Write a function of LaTeX without its backslash.",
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
        "%" when previous.Text == "%" => "A remainder is a single %.",
        "%" or "//" => "A comment starts with #.",
        "&&" or "||" => $"Join conditions with a single {token.Text[0]}, each in brackets: (a < b) {token.Text[0]} (c < d).",
        "~=" => "Write != for 'not equal'.",
        "+=" or "-=" or "*=" or "/=" => $"Write it out: y = y {token.Text[0]} ...",
        "=" when previous.Text == "]" => "Entries cannot be assigned. Build the vector whole, with [a, b], concatenate or where.",
        "=" => "An assignment is one statement, name = value. Compare with ==.",
        "for" or "while" => "There are no loops. Work on whole vectors, with arange, sum, cumsum or @.",
        "if" or "else" or "elif" => "Choose between values with where(condition, a, b).",
        ":" => "A range is arange(start, stop), and stops before its end.",
        "," when previous.Text == "[" => "A whole axis is a colon: a column is M[:, j]. Indices start at 0.",
        "|" => "An absolute value is abs(x), and a norm is norm(x).",
        ">" when previous.Text is "-" or "=" => NoFunctions,
        "@" when previous.Text is null or "=" => NoFunctions,
        ")" or "]" when previous.Kind != TokenKind.Symbol || previous.Text is ")" or "]" => "It closes no bracket.",
        _ when previous.Kind == TokenKind.Symbol && previous.Text is not (null or ")" or "]") => $"A value must follow '{previous.Text}'.",
        _ when token.Kind is TokenKind.Name or TokenKind.Number =>
            "Multiply with *, as in 2 * x, and call a function with brackets, as in sin(x).",
        _ => null,
    };
}
