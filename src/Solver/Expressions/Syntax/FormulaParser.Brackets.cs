namespace LpService.Solver.Expressions.Syntax;

// Lists, dictionaries, comprehensions, calls and indices.
internal sealed partial class FormulaParser
{
    private Formula ParseBrackets()
    {
        var open = Enter();
        List<Formula> items = [];
        while (HasItem(open, items.Count))
        {
            items.Add(WithClauses(ParseItem(), isFirst: items.Count == 0, isGenerator: open.Text == "("));
        }

        var isAlone = items is [not StarredFormula] && tokens.Previous.Text != ",";
        Leave();
        return isAlone && (open.Text == "(" || items[0] is ComprehensionFormula)
            ? new GroupFormula(Since(open.Span), items[0])
            : new ListFormula(Since(open.Span), items, IsTuple: open.Text == "(");
    }

    private DictionaryFormula ParseDictionary()
    {
        var open = Enter();
        List<Formula> pairs = [];
        while (HasItem(open, pairs.Count))
        {
            var key = Parse();
            var value = tokens.TakeIf(":")
                ? Parse()
                : throw source.Error(open.Span, "Braces hold only a dictionary, as in {'a': 1}.", SyntaxHints.Braces);
            pairs.Add(WithClauses(new ListFormula(Since(key.Span), [key, value], IsTuple: true), pairs.Count == 0, isGenerator: false));
        }

        var span = open.Span.Through(Leave().Span);
        return new DictionaryFormula(span, pairs is [ComprehensionFormula all] ? all : new ListFormula(span, pairs, IsTuple: false));
    }

    /// <summary>The item, or the comprehension that it begins.</summary>
    private Formula WithClauses(Formula item, bool isFirst, bool isGenerator)
    {
        List<Clause> clauses = [];
        var outer = _nesting;
        while (isFirst && (tokens.Current.Text == "for" || (tokens.Current.Text == "if" && clauses.Count > 0)))
        {
            var target = Enter().Text == "for" ? ParseLoopTarget() : null;
            clauses.Add(new Clause(target, ParseAbove(Precedence.None)));
        }

        _nesting = outer;
        return clauses.Count == 0 ? item : new ComprehensionFormula(Since(item.Span), item, clauses, isGenerator);
    }

    // Each suffix wraps all that came before it, so each counts as a level until the last has been read.
    private Formula ParseSuffixes(Formula target)
    {
        var outer = _nesting;
        for (; tokens.Current.Text is "(" or "[" or "."; _nesting++)
        {
            target = tokens.Current.Text switch { "(" => ParseCall(target), "[" => ParseIndex(target), _ => ParseMember(target) };
            if (target is MemberFormula { Target: NameFormula { Name: "np" or "numpy" or "math" or "scipy" or "special" or "linalg" } })
            {
                // A prefix is part of a name, not a level.
                _nesting--;
            }
        }

        _nesting = outer;
        return target;
    }

    private MemberFormula ParseMember(Formula target)
    {
        Enter();
        var member = tokens.Current.Kind == TokenKind.Name ? Leave() : throw tokens.Unexpected();
        return new MemberFormula(Since(target.Span), target, member);
    }

    private CallFormula ParseCall(Formula target)
    {
        if (target is NameFormula name)
        {
            _calledNames.Add(name.Name);
        }

        var open = Enter();
        List<(string?, Formula)> arguments = [];
        while (HasItem(open, arguments.Count))
        {
            var keyword = tokens.TakeIf("**") ? "**" : null;
            if (keyword is null && tokens.Current.Kind == TokenKind.Name && tokens.After(tokens.Current).Text == "=")
            {
                keyword = tokens.Take().Text;
                tokens.Take();
            }

            arguments.Add((keyword, WithClauses(ParseItem(), isFirst: arguments.Count == 0, isGenerator: true)));
        }

        return new CallFormula(target.Span.Through(Leave().Span), target, arguments);
    }

    private IndexFormula ParseIndex(Formula target)
    {
        var open = Enter();
        List<Formula> indices = [];
        while (HasItem(open, indices.Count))
        {
            indices.Add(ParseIndexOrSlice());
        }

        return indices.Count > 0 ? new IndexFormula(target.Span.Through(Leave().Span), target, indices) : throw tokens.Unexpected();
    }

    private Formula ParseIndexOrSlice()
    {
        var first = tokens.Current;
        var start = ParseBound(isRequired: first.Text != ":");
        if (!tokens.TakeIf(":"))
        {
            return start!;
        }

        var stop = ParseBound();
        var step = tokens.TakeIf(":") ? ParseBound() : null;
        return new SliceFormula(Since(first.Span), start, stop, step);
    }

    private Formula? ParseBound(bool isRequired = false) => tokens.Current.Text switch
    {
        ":" or "," or "]" when !isRequired => null,
        "lambda" => ParseAbove(Precedence.None),
        _ => Parse(),
    };

    /// <summary>Passes the comma after an item, and says whether another comes before the closing bracket.</summary>
    private bool HasItem(Token open, int itemsSoFar)
    {
        var close = open.Text switch { "(" => ")", "[" => "]", _ => "}" };
        var separated = itemsSoFar == 0 || tokens.TakeIf(",");
        var next = tokens.Current;
        if (next.Text == close || (separated && next.Kind != TokenKind.End))
        {
            return next.Text != close;
        }

        throw next switch
        {
            { Kind: TokenKind.End } => source.Error(open.Span, $"This '{open.Text}' is never closed.", $"Add '{close}'."),
            { Text: ")" or "]" or "}" } => source.Error(next.Span, $"'{next.Text}' cannot close '{open.Text}'.", $"Write '{close}'."),
            { Text: ";" } when close == ")" => source.Error(open.Span, "This '(' is not closed before the ';'.", "Add ')'."),
            _ when close == "]" && (next.Text == ";" || next.Span.Start > tokens.Previous.Span.End && next.Kind != TokenKind.Symbol) =>
                source.Error(next.Span, $"Expected ',' or ']' before {source.Quote(next.Span)}.", SyntaxHints.Rows),
            _ => tokens.Unexpected(),
        };
    }
}
