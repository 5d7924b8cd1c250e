using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>
/// Parses statements. A block is the lines that are indented further than its header, and other indentation means nothing.
/// Words such as def and lambda are not reserved, since <c>lambda</c> is a likely parameter.
/// </summary>
internal sealed class StatementParser
{
    private readonly SourceText _source;
    private readonly Lexer _tokens;
    private readonly FormulaParser _formulas;
    private readonly SimpleStatementParser _simple;
    private int _loops;
    private bool _hasDef;

    public StatementParser(SourceText source, int maxNesting)
    {
        _source = source;
        _tokens = new Lexer(source);
        _formulas = new FormulaParser(source, _tokens, maxNesting);
        _simple = new SimpleStatementParser(source, _tokens, _formulas);
    }

    public Script Parse()
    {
        var statements = Results.Arrange(ParseLines(-1), _formulas.CalledNames);
        return new Script(statements, _tokens.Current.Span, _hasDef, _formulas.IsProgram);
    }

    /// <summary>Moves to the next statement, and gives the indentation of its line, or −1 at the end.</summary>
    private int NextIndentation()
    {
        while (_tokens.TakeIf("\n") || _tokens.TakeIf(";"))
        {
        }

        return _tokens.Current.Kind == TokenKind.End ? -1 : _tokens.Indentation;
    }

    private List<Statement> ParseLines(int outerIndentation)
    {
        List<Statement> statements = [];
        while (NextIndentation() > outerIndentation)
        {
            ParseLine(statements);
        }

        return statements;
    }

    private void ParseLine(List<Statement> statements)
    {
        var indentation = _tokens.Indentation;
        do
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (ParseCompound(indentation) is { } compound)
            {
                statements.AddRange(compound);
                return;
            }

            _simple.Parse(statements, isInLoop: _loops > 0);
        }
        while (_tokens.TakeIf(";") && !_tokens.Current.EndsStatement);
    }

    private List<Statement>? ParseCompound(int indentation)
    {
        var first = _tokens.Current;
        var second = _tokens.After(first);
        return (first.Text, second) switch
        {
            ("def", { Kind: TokenKind.Name }) => [ParseDef(indentation)],
            ("if", _) => [ParseChoice(indentation)],
            ("for", _) => [ParseLoop(indentation)],
            ("while", _) =>
                [Refuse(indentation, "There is no while loop, since its length is not known when compiling.", Unsupported.While)],
            ("with", { Kind: TokenKind.Name }) when IsErrorState(second) => ParseIgnoredHeader(indentation),
            ("class", { Kind: TokenKind.Name }) => [Refuse(indentation, "'class' is not supported.", Unsupported.Classes)],
            ("with" or "except", { Kind: TokenKind.Name }) or ("try" or "except" or "finally", { Text: ":" }) =>
                [Refuse(indentation, $"'{first.Text}' is not supported.", Unsupported.Missing)],
            _ => null,
        };
    }

    // "with np.errstate(...)" only silences warnings.
    private bool IsErrorState(Token module) => _tokens.After(_tokens.After(module)).Text == "errstate";

    private List<Statement> ParseIgnoredHeader(int indentation)
    {
        _tokens.Take();
        _formulas.Parse();
        return ParseBlock(indentation);
    }

    /// <summary>Passes over a statement and its block, which may never be reached.</summary>
    private Refusal Refuse(int indentation, string reason, string hint)
    {
        var keyword = _tokens.Current;
        do
        {
            while (_tokens.Current.Kind is not (TokenKind.LineBreak or TokenKind.End))
            {
                _tokens.Take();
            }
        }
        while (NextIndentation() > indentation);

        return new Refusal(keyword.Span, reason, hint);
    }

    private List<Statement> ParseBlock(int indentation, bool mayBeEmpty = false)
    {
        _formulas.Descend();
        var colon = _tokens.Expect(":");
        List<Statement> block = [];
        if (!_tokens.Current.EndsStatement)
        {
            ParseLine(block);
        }
        else if (NextIndentation() > indentation || mayBeEmpty)
        {
            block = ParseLines(indentation);
        }
        else
        {
            throw _source.Error(colon.Span, "No block follows this ':'.", "Indent its lines further than this one.");
        }

        _formulas.Ascend();
        return block;
    }

    private Assignment ParseDef(int indentation)
    {
        _hasDef = true;
        var start = _tokens.Take();
        var name = _tokens.Take();
        _tokens.Expect("(");
        var parameters = _formulas.ParseParameters(")");
        _tokens.Take();
        if (_tokens.TakeIf("-"))
        {
            _tokens.Expect(">");
            _formulas.Parse();
        }

        var header = start.Span.Through(_tokens.Previous.Span);
        var outerLoops = _loops;
        _loops = 0;
        var function = _formulas.Define(header, name.Text, parameters, ParseBlock(indentation, mayBeEmpty: true));
        _loops = outerLoops;
        return new Assignment(header, [new NameFormula(name.Span, name.Text)], function);
    }

    private Choice ParseChoice(int indentation)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _formulas.IsProgram = true;
        var keyword = _tokens.Take();
        var condition = _formulas.Parse();
        var whenTrue = ParseBlock(indentation);
        List<Statement> whenFalse = [];
        if (NextIndentation() >= indentation && _tokens.Current.Text == "elif")
        {
            whenFalse = [ParseChoice(indentation)];
        }
        else if (NextIndentation() >= indentation && _tokens.TakeIf("else"))
        {
            whenFalse = ParseBlock(indentation);
        }

        return new Choice(keyword.Span.Through(condition.Span), condition, whenTrue, whenFalse);
    }

    private Loop ParseLoop(int indentation)
    {
        var keyword = _tokens.Take();
        var target = _formulas.ParseLoopTarget();
        var items = _formulas.ParseList();
        _loops++;
        var body = ParseBlock(indentation);
        _loops--;
        return NextIndentation() >= indentation && _tokens.Current.Text == "else"
            ? throw _source.Error(
                _tokens.Current.Span, "A loop cannot have an else.", "Set a flag before the break, and test it after the loop.")
            : new Loop(keyword.Span.Through(items.Span), target, items, body);
    }
}
