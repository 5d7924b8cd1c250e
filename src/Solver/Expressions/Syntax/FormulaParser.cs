using System.Globalization;
using System.Runtime.CompilerServices;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>Parses one formula by precedence climbing, with Python's precedences.</summary>
internal sealed class FormulaParser(SourceText source, Lexer tokens, int maxNesting)
{
    private int _nesting;

    private enum Precedence { None, Or, And, Not, Comparison, Union, Intersection, Sum, Product, Sign, Power }

    public static bool IsComparison(string symbol) => PrecedenceOf(symbol) == Precedence.Comparison;

    /// <summary>A formula, or several with commas between them, which make a list.</summary>
    public Formula ParseList()
    {
        List<Formula> items = [Parse()];
        while (tokens.TakeIf(",") && !tokens.Current.EndsStatement)
        {
            items.Add(Parse());
        }

        return items.Count == 1 ? items[0] : new ListFormula(Since(items[0].Span), items);
    }

    private static Precedence PrecedenceOf(string symbol) => symbol switch
    {
        "or" => Precedence.Or,
        "and" => Precedence.And,
        "<" or "<=" or ">" or ">=" or "==" or "!=" => Precedence.Comparison,
        "|" => Precedence.Union,
        "&" => Precedence.Intersection,
        "+" or "-" => Precedence.Sum,
        "*" or "/" or "//" or "%" or "@" => Precedence.Product,
        "**" => Precedence.Power,
        _ => Precedence.None,
    };

    private Formula Parse()
    {
        var value = ParseAbove(Precedence.None);
        if (tokens.Current.Text != "if")
        {
            return value;
        }

        var where = new NameFormula(Enter().Span, "where", HasPrefix: true);
        var condition = ParseAbove(Precedence.None);
        tokens.Expect("else");
        var otherwise = Parse();
        _nesting--;
        return new CallFormula(Since(value.Span), where, [(null, condition), (null, value), (null, otherwise)]);
    }

    private Formula ParseAbove(Precedence floor)
    {
        var first = tokens.Current.Text is "-" or "+" or "~" or "not" ? ParseUnary() : ParseSuffixes(ParseAtom());
        List<(Token, Formula)>? links = null;
        while (PrecedenceOf(tokens.Current.Text) is var precedence && precedence > floor)
        {
            // A power binds from the right, so it nests where other operators chain.
            var nests = precedence == Precedence.Power;
            var symbol = nests ? Enter() : tokens.Take();
            while (tokens.TakeIf("\n"))
            {
            }

            (links ??= []).Add((symbol, ParseAbove(nests ? Precedence.Sign : precedence)));
            _nesting -= nests ? 1 : 0;
        }

        return links is null ? first : new ChainFormula(Since(first.Span), first, links);
    }

    private UnaryFormula ParseUnary()
    {
        var symbol = Enter();
        var operand = ParseAbove(symbol.Text == "not" ? Precedence.Not : Precedence.Sign);
        _nesting--;
        return new UnaryFormula(Since(symbol.Span), symbol.Text, operand);
    }

    private Formula ParseAtom() => tokens.Current switch
    {
        { Kind: TokenKind.Number } => ParseNumber(),
        { Kind: TokenKind.Name } => ParseName(),
        { Text: "(" or "[" } => ParseBrackets(),
        _ => throw tokens.Unexpected(),
    };

    private NumberFormula ParseNumber()
    {
        var token = tokens.Take();
        var value = double.Parse(token.Text, CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? new NumberFormula(token.Span, value)
            : throw source.Error(token.Span, $"{source.Quote(token.Span)} is too large for a double.", "Infinity is written inf.");
    }

    private NameFormula ParseName()
    {
        var first = tokens.Take();
        var name = first;
        while (name.Text is "np" or "numpy" or "math" or "scipy" or "special" or "linalg"
            && tokens.Current.Text == "." && tokens.After(tokens.Current) is { Kind: TokenKind.Name, Text: not "T" })
        {
            tokens.Take();
            name = tokens.Take();
        }

        return new NameFormula(Since(first.Span), name.Text, HasPrefix: name != first);
    }

    private Formula ParseBrackets()
    {
        var (open, items) = (Enter(), new List<Formula>());
        while (HasItem(open, items.Count))
        {
            items.Add(Parse());
        }

        var isGroup = open.Text == "(" && items.Count == 1 && tokens.Previous.Text != ",";
        Leave();
        return isGroup ? new GroupFormula(Since(open.Span), items[0]) : new ListFormula(Since(open.Span), items);
    }

    // Each suffix wraps all that came before it, so each counts as a level until the last has been read.
    private Formula ParseSuffixes(Formula target)
    {
        var outer = _nesting;
        for (; tokens.Current.Text is "(" or "[" or "."; _nesting++)
        {
            target = tokens.Current.Text switch { "(" => ParseCall(target), "[" => ParseIndex(target), _ => ParseMember(target) };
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
        var (open, arguments) = (Enter(), new List<(string?, Formula)>());
        while (HasItem(open, arguments.Count))
        {
            string? keyword = null;
            if (tokens.Current.Kind == TokenKind.Name && tokens.After(tokens.Current).Text == "=")
            {
                keyword = tokens.Take().Text;
                tokens.Take();
            }

            arguments.Add((keyword, Parse()));
        }

        return new CallFormula(target.Span.Through(Leave().Span), target, arguments);
    }

    private IndexFormula ParseIndex(Formula target)
    {
        var (open, indices) = (Enter(), new List<Formula>());
        while (HasItem(open, indices.Count))
        {
            indices.Add(ParseIndexOrSlice());
        }

        return indices.Count > 0 ? new IndexFormula(target.Span.Through(Leave().Span), target, indices) : throw tokens.Unexpected();
    }

    private Formula ParseIndexOrSlice()
    {
        var first = tokens.Current;
        var start = first.Text == ":" ? null : Parse();
        if (!tokens.TakeIf(":"))
        {
            return start!;
        }

        var stop = ParseBound();
        var step = tokens.TakeIf(":") ? ParseBound() : null;
        return new SliceFormula(Since(first.Span), start, stop, step);
    }

    private Formula? ParseBound() => tokens.Current.Text is ":" or "," or "]" ? null : Parse();

    /// <summary>Passes the comma after an item, and says whether another comes before the closing bracket.</summary>
    private bool HasItem(Token open, int itemsSoFar)
    {
        var close = open.Text == "(" ? ")" : "]";
        var separated = itemsSoFar == 0 || tokens.TakeIf(",");
        var next = tokens.Current;
        if (next.Text == close || (separated && next.Kind != TokenKind.End))
        {
            return next.Text != close;
        }

        throw next switch
        {
            { Kind: TokenKind.End } => source.Error(open.Span, $"This '{open.Text}' is never closed.", $"Add '{close}'."),
            { Text: ")" or "]" } => source.Error(next.Span, $"'{next.Text}' cannot close '{open.Text}'.", $"Write '{close}'."),
            { Text: ";" } when close == ")" => source.Error(open.Span, "This '(' is not closed before the ';'.", "Add ')'."),
            _ when close == "]" && (next.Text == ";" || next.Span.Start > tokens.Previous.Span.End && next.Kind != TokenKind.Symbol) =>
                source.Error(next.Span, $"Expected ',' or ']' before {source.Quote(next.Span)}.", SyntaxHints.Rows),
            _ => tokens.Unexpected(),
        };
    }

    /// <summary>Takes a token that opens a level of nesting.</summary>
    private Token Enter()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return ++_nesting <= maxNesting
            ? tokens.Take()
            : throw source.Error(
                tokens.Current.Span,
                $"The expression is nested more than {maxNesting} deep.",
                SyntaxHints.NameTheParts,
                nameof(ExpressionLimits.MaxNesting));
    }

    private Token Leave()
    {
        _nesting--;
        return tokens.Take();
    }

    private TextSpan Since(TextSpan start) => start.Through(tokens.Previous.Span);
}
