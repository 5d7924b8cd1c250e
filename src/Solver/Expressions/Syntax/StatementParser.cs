namespace LpService.Solver.Expressions.Syntax;

/// <summary>
/// Parses a list of statements. So that Python can be pasted whole, it passes over imports and reads
/// <c>def f(x):</c>, <c>lambda x:</c> and <c>return</c>. These words are not reserved, since <c>lambda</c> is a likely parameter.
/// </summary>
internal sealed class StatementParser
{
    private readonly SourceText _source;
    private readonly Lexer _tokens;
    private readonly FormulaParser _formulas;
    private readonly List<Assignment> _assignments = [];
    private bool _inFunction;

    public StatementParser(SourceText source, int maxNesting)
    {
        (_source, _tokens) = (source, new Lexer(source));
        _formulas = new FormulaParser(source, _tokens, maxNesting);
    }

    public Script Parse()
    {
        while (HasStatement())
        {
            if (ParseStatement() is { } result)
            {
                ExpectEndOfStatement();
                return HasStatement() ? throw UnusedValue(result) : new Script(_assignments, result);
            }
        }

        // An equation such as x = cos(x) means its right side.
        return _assignments is [.., { Names.Count: 1, Value: not PointFormula } last]
            ? new Script(_assignments[..^1], last.Value)
            : throw _source.Error(_tokens.Current.Span, "The expression has no result.", "End with a formula in x, such as cos(x).");
    }

    private bool HasStatement()
    {
        while (_tokens.TakeIf("\n") || _tokens.TakeIf(";"))
        {
        }

        return _tokens.Current.Kind != TokenKind.End;
    }

    /// <summary>Returns the statement's value if it is a bare formula, which must then be the result.</summary>
    private Formula? ParseStatement()
    {
        var (first, second) = (_tokens.Current, _tokens.After(_tokens.Current));
        switch (first.Text)
        {
            case "import" or "from" when second.Kind == TokenKind.Name:
                while (!_tokens.Current.EndsStatement)
                {
                    _tokens.Take();
                }

                return null;
            case "def" when second.Kind == TokenKind.Name:
                _tokens.Take();
                ParseHeader(":");
                return null;
            case "return" when second.Text != "=":
                _tokens.Take();
                return _formulas.ParseList();
            case "function" when second.Kind == TokenKind.Name || second.Text == "(":
                throw _source.Error(first.Span, "A function cannot be defined this way.", SyntaxHints.NoFunctions);
            case "+" or "-" when LooksLikeContinuation(first):
                throw _source.Error(
                    first.Span,
                    "A line cannot continue the one before it.",
                    $"Put the {first.Text} at the end of the earlier line. If this is a new statement, put it in brackets.");
            case not null when first.Kind == TokenKind.Name && _source.Text.AsSpan(second.Span.Start).StartsWith("<-"):
                throw _source.Error(second.Span, "'<-' does not assign.", "Assign with =. To compare, put a space after <.");
            case not null when IsEquationHeader(first, second):
                ParseHeader("=");
                return _formulas.ParseList();
            default:
                return ParseAssignmentOrResult();
        }
    }

    private Formula? ParseAssignmentOrResult()
    {
        var names = TakeAssignedNames();
        if (_tokens.Current.Text == "lambda" && _tokens.After(_tokens.Current).Kind == TokenKind.Name)
        {
            _tokens.Take();
            ParseArgument();
            _tokens.Expect(":");
            return _formulas.ParseList();
        }

        var value = _formulas.ParseList();
        if (names.Count == 0)
        {
            return value;
        }

        ExpectEndOfStatement();
        _assignments.Add(new Assignment(names, value));
        return null;
    }

    /// <summary>Takes <c>a =</c> or <c>a, b =</c>, if the statement starts so.</summary>
    private List<Token> TakeAssignedNames()
    {
        List<Token> names = [];
        for (var name = _tokens.Current; name.Kind == TokenKind.Name;)
        {
            names.Add(name);
            var next = _tokens.After(name);
            if (next.Text == "=")
            {
                while (_tokens.Take() != next)
                {
                }

                return names;
            }

            name = next.Text == "," ? _tokens.After(next) : default;
        }

        return [];
    }

    /// <summary>Whether a line that starts with a sign seems to add to an assignment, yet would silently be the result.</summary>
    private bool LooksLikeContinuation(Token sign) =>
        _tokens.Previous.Kind == TokenKind.LineBreak
        && _assignments is [.., { Value: not PointFormula } last]
        && (sign.Text == "+" || _source.Locate(sign.Span.Start).Column > _source.Locate(last.Names[0].Span.Start).Column);

    /// <summary>Whether the statement starts like <c>f(x) =</c>.</summary>
    private bool IsEquationHeader(Token first, Token second) =>
        first.Kind == TokenKind.Name && second.Text == "("
        && _tokens.After(second) is { Text: "x" } argument
        && _tokens.After(argument) is { Text: ")" } close && _tokens.After(close).Text == "=";

    private void ParseHeader(string ending)
    {
        _tokens.Take();
        _tokens.Expect("(");
        ParseArgument();
        if (!_tokens.TakeIf(")") || !_tokens.TakeIf(ending))
        {
            throw _source.Error(_tokens.Current.Span, "This header is not understood.", "Write def f(x): with no types or defaults.");
        }
    }

    private void ParseArgument()
    {
        var name = _tokens.Current.Kind == TokenKind.Name ? _tokens.Take() : throw _tokens.Unexpected();
        if (_inFunction)
        {
            throw _source.Error(name.Span, "A second function is defined here.", SyntaxHints.NoFunctions);
        }

        if (_tokens.Current.Text == ",")
        {
            throw _source.Error(_tokens.Current.Span, "The function takes one argument, x.", "Pass the others as parameters.");
        }

        _inFunction = true;
        _assignments.Add(new Assignment([name], new PointFormula(name.Span)));
    }

    private void ExpectEndOfStatement()
    {
        if (!_tokens.Current.EndsStatement)
        {
            throw _tokens.Unexpected();
        }
    }

    private ExpressionException UnusedValue(Formula value) => _source.Error(
        value.Span,
        $"The value of {_source.Quote(value.Span)} is not used, because more follows it.",
        _inFunction
            ? SyntaxHints.NoFunctions
            : "Name it with 'name = ...'. To continue a line, end it with the operator. A vector is [a, b].");
}
