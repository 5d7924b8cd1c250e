using System.Globalization;
using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>Parses one formula by precedence climbing, with Python's precedences. What stands in brackets is in its other file.</summary>
internal sealed partial class FormulaParser(SourceText source, Lexer tokens, int maxNesting)
{
    private readonly HashSet<string> _calledNames = [];
    private int _nesting, _functions;

    private enum Precedence { None, Or, And, Not, Comparison, Union, Intersection, Sum, Product, Sign, Power }

    public IReadOnlySet<string> CalledNames => _calledNames;

    /// <summary>Whether the text so far is more than a plain formula.</summary>
    public bool IsProgram { get; set; }

    public bool IsAtLambda => tokens.Current.Text == "lambda" && tokens.After(tokens.Current) is { Kind: TokenKind.Name } or { Text: ":" };

    public static bool IsComparison(string symbol) => PrecedenceOf(symbol) == Precedence.Comparison;

    /// <summary>A formula, or several with commas between them, which make a tuple.</summary>
    public Formula ParseList() => ParseList(ParseItem, "=");

    public Formula Parse()
    {
        if (IsAtLambda)
        {
            return ParseLambda(Parse);
        }

        var value = ParseAbove(Precedence.None);
        if (tokens.Current.Text != "if")
        {
            return value;
        }

        Enter();
        var condition = ParseAbove(Precedence.None);
        tokens.Expect("else");
        var otherwise = Parse();
        Ascend();
        return new ConditionalFormula(Since(value.Span), condition, value, otherwise);
    }

    /// <summary>What stands between for and in. It takes the in.</summary>
    public Formula ParseLoopTarget()
    {
        IsProgram = true;
        var target = ParseList(() => ParseAbove(Precedence.Comparison), "in");
        return IsTarget(target) && tokens.TakeIf("in")
            ? target
            : throw source.Error(
                tokens.Current.Span, "This loop is not understood.", "Write for i in range(n): with its body indented below.");
    }

    public bool IsTarget(Formula formula)
    {
        IsProgram |= formula is IndexFormula;
        return formula switch
        {
            GroupFormula group => IsTarget(group.Inner),
            ListFormula list => list.Items.Count(item => item is StarredFormula) < 2
                && list.Items.TrueForAll(item => IsTarget(item is StarredFormula starred ? starred.Inner : item)),
            _ => formula is NameFormula or IndexFormula,
        };
    }

    public FunctionFormula ParseLambda(Func<Formula> parseBody)
    {
        var keyword = Enter();
        var parameters = ParseParameters(":");
        var header = keyword.Span.Through(tokens.Take().Span);
        var body = parseBody();
        Ascend();
        return Define(header, "lambda", parameters, [new Return(body.Span, body)]);
    }

    /// <summary>The parameters of a function, up to the token that ends them. Their types are passed over.</summary>
    public List<Formal> ParseParameters(string ending)
    {
        List<Formal> parameters = [];
        var passing = Passing.PositionOrKeyword;
        while (tokens.Current.Text != ending)
        {
            if (tokens.TakeIf("*"))
            {
                passing = Passing.Keyword;
                if (tokens.Current.Text != ",")
                {
                    parameters.Add(ParseParameter(Passing.OtherPositions, ending));
                }
            }
            else if (!tokens.TakeIf("/"))
            {
                parameters.Add(ParseParameter(tokens.TakeIf("**") ? Passing.OtherKeywords : passing, ending));
            }

            if (!tokens.TakeIf(",") && tokens.Current.Text != ending)
            {
                tokens.Expect(ending);
            }
        }

        return parameters;
    }

    public FunctionFormula Define(TextSpan header, string name, List<Formal> parameters, List<Statement> body)
    {
        IsProgram |= ++_functions > 1;
        return new FunctionFormula(header, name, parameters, body);
    }

    /// <summary>Opens a level of nesting at the current token.</summary>
    public void Descend()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++_nesting > maxNesting)
        {
            throw source.Error(
                tokens.Current.Span,
                $"The expression is nested more than {maxNesting} deep.",
                SyntaxHints.NameTheParts,
                nameof(ExpressionLimits.MaxNesting));
        }
    }

    public void Ascend() => _nesting--;

    private static Precedence PrecedenceOf(string symbol) => symbol switch
    {
        "or" => Precedence.Or,
        "and" => Precedence.And,
        "<" or "<=" or ">" or ">=" or "==" or "!=" or "in" or "is" or "not" or "not in" or "is not" => Precedence.Comparison,
        "|" => Precedence.Union,
        "&" => Precedence.Intersection,
        "+" or "-" => Precedence.Sum,
        "*" or "/" or "//" or "%" or "@" => Precedence.Product,
        "**" => Precedence.Power,
        _ => Precedence.None,
    };

    private Formal ParseParameter(Passing passing, string ending)
    {
        var name = tokens.Current.Kind == TokenKind.Name
            ? tokens.Take()
            : throw source.Error(tokens.Current.Span, "This header is not understood.", "Give each argument a name, as in def g(y, a=1):.");
        if (ending == ")" && tokens.TakeIf(":"))
        {
            Parse();
        }

        return new Formal(name, tokens.TakeIf("=") ? Parse() : null, passing);
    }

    private Formula ParseList(Func<Formula> parseItem, string ending)
    {
        List<Formula> items = [parseItem()];
        while (tokens.TakeIf(",") && !tokens.Current.EndsStatement && tokens.Current.Text != ending)
        {
            items.Add(parseItem());
        }

        // A stray comma at the end of a statement makes no tuple.
        var isSingle = items is [not StarredFormula] && (tokens.Previous.Text != "," || tokens.Current.EndsStatement);
        return isSingle ? items[0] : new ListFormula(Since(items[0].Span), items, IsTuple: true);
    }

    private Formula ParseItem()
    {
        // A line that starts with * is a broken product, unless it unpacks: *rest, last = x.
        if (tokens.Current.Text != "*"
            || (tokens.Previous.Kind == TokenKind.LineBreak && tokens.After(tokens.After(tokens.Current)).Text != ","))
        {
            return Parse();
        }

        var star = tokens.Take();
        var inner = ParseAbove(Precedence.Comparison);
        return new StarredFormula(Since(star.Span), inner);
    }

    private Formula ParseAbove(Precedence floor)
    {
        var first = tokens.Current.Text is "-" or "+" or "~" or "not" ? ParseUnary() : ParseSuffixes(ParseAtom());
        List<(Token, Formula)>? links = null;
        while (PrecedenceOf(tokens.Current.Text) is var precedence && precedence > floor)
        {
            // A power binds from the right, so it nests where other operators chain.
            var nests = precedence == Precedence.Power;
            var symbol = nests ? Enter() : TakeOperator();
            while (tokens.TakeIf("\n"))
            {
            }

            (links ??= []).Add((symbol, ParseAbove(nests ? Precedence.Sign : precedence)));
            _nesting -= nests ? 1 : 0;
        }

        return links is null ? first : new ChainFormula(Since(first.Span), first, links);
    }

    private Token TakeOperator()
    {
        var symbol = tokens.Take();
        return symbol.Text switch
        {
            "not" => symbol with { Text = $"not {tokens.Expect("in").Text}" },
            "is" when tokens.TakeIf("not") => symbol with { Text = "is not" },
            _ => symbol,
        };
    }

    private UnaryFormula ParseUnary()
    {
        var symbol = Enter();
        var operand = ParseAbove(symbol.Text == "not" ? Precedence.Not : Precedence.Sign);
        Ascend();
        return new UnaryFormula(Since(symbol.Span), symbol.Text, operand);
    }

    private Formula ParseAtom() => tokens.Current switch
    {
        { Kind: TokenKind.Number } => ParseNumber(),
        { Kind: TokenKind.Name } or { Text: "..." } => new NameFormula(tokens.Current.Span, tokens.Take().Text),
        { Kind: TokenKind.Text } => new TextFormula(tokens.Current.Span, tokens.Take().Text[1..]),
        { Text: "(" or "[" } => ParseBrackets(),
        { Text: "{" } => ParseDictionary(),
        _ => throw tokens.Unexpected(),
    };

    private Formula ParseNumber()
    {
        var token = tokens.Take();
        var value = double.Parse(token.Text, CultureInfo.InvariantCulture);
        var number = double.IsFinite(value)
            ? new NumberFormula(token.Span, value, token.Text.All(char.IsAsciiDigit))
            : throw source.Error(token.Span, $"{source.Quote(token.Span)} is too large for a double.", "Infinity is written inf.");
        var isImaginary = tokens.Current.Text is "j" or "J" && tokens.Current.Span.Start == token.Span.End;
        return isImaginary ? new ImaginaryFormula(token.Span.Through(tokens.Take().Span), number) : number;
    }

    /// <summary>Takes a token that opens a level of nesting.</summary>
    private Token Enter()
    {
        Descend();
        return tokens.Take();
    }

    private Token Leave()
    {
        Ascend();
        return tokens.Take();
    }

    private TextSpan Since(TextSpan start) => start.Through(tokens.Previous.Span);
}
