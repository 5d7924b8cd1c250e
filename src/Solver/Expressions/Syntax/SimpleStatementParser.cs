using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Syntax;

/// <summary>Parses a statement that has no block.</summary>
internal sealed class SimpleStatementParser(SourceText source, Lexer tokens, FormulaParser formulas)
{
    /// <summary>Adds the statement to its block, unless it does nothing.</summary>
    public void Parse(List<Statement> block, bool isInLoop)
    {
        var first = tokens.Current;
        var second = tokens.After(first);
        RefuseOtherLanguages(first, second, block);
        var isKeyword = second.Kind is TokenKind.Name or TokenKind.Number || second.Text is "(" or "not";
        switch (first.Text)
        {
            case "import" or "from" when second.Kind == TokenKind.Name:
                block.AddRange(Imports.Read(first.Span, TakeRest()));
                break;
            case "pass" when second.EndsStatement:
            case "@" when IsCompilerDecorator(second):
                TakeRest();
                break;
            case "break" or "continue" when second.EndsStatement && isInLoop:
                block.Add(new Jump(tokens.Take().Span, LeavesLoop: first.Text == "break"));
                break;
            case "return" when second.Text != "=":
                tokens.Take();
                var value = second.EndsStatement ? null : formulas.ParseList();
                block.Add(new Return(value?.Span ?? first.Span, value));
                break;
            case "assert" when isKeyword:
                formulas.IsProgram = true;
                tokens.Take();
                block.Add(new Assertion(first.Span, formulas.Parse()));
                TakeRest();
                break;
            case "raise" when isKeyword:
                block.Add(new Raise(first.Span.Through(TakeRest()[^1].Span)));
                break;
            case "global" or "nonlocal" or "del" or "yield" when isKeyword:
                TakeRest();
                block.Add(new Refusal(first.Span, $"'{first.Text}' is not supported.", "Pass values as arguments, and return results."));
                break;
            case "@" when second.Kind == TokenKind.Name:
                TakeRest();
                block.Add(new Refusal(first.Span, "This decorator is not supported.", DecoratorHint(second)));
                break;
            default:
                var statement = IsEquationHeader(first, second) ? ParseEquation() : ParseAssignmentOrFormula();
                if (!OnlyAffectsDisplay(statement))
                {
                    block.Add(statement);
                }

                break;
        }

        if (!tokens.Current.EndsStatement)
        {
            throw tokens.Unexpected();
        }
    }

    private static string DecoratorHint(Token name) =>
        name.Text is "dataclass" or "dataclasses" ? Unsupported.Classes : "Leave it out, or apply it after the def: g = decorator(g).";

    private static bool OnlyAffectsDisplay(Statement statement) =>
        statement is BareFormula { Value: CallFormula { Target: MemberFormula called } }
        && (called.Target is NameFormula { Name: "plt" or "warnings" } || called.Member.Text is "seterr" or "set_printoptions");

    private void RefuseOtherLanguages(Token first, Token second, List<Statement> block)
    {
        if (first.Text == "function" && (second.Kind == TokenKind.Name || second.Text == "("))
        {
            throw source.Error(first.Span, "A function cannot be defined this way.", SyntaxHints.Functions);
        }

        if (first.Kind == TokenKind.Name && first.Text != "return" && source.Text.AsSpan(second.Span.Start).StartsWith("<-"))
        {
            throw source.Error(second.Span, "'<-' does not assign.", "Assign with =. To compare, put a space after <.");
        }

        // A line that starts with a sign may seem to add to an assignment, yet would silently be the result.
        if (first.Text is "+" or "-" && tokens.Previous.Kind == TokenKind.LineBreak && block
            is [.., Assignment { Value: not FunctionFormula } last]
            && (first.Text == "+" || source.ColumnOf(first.Span.Start) > source.ColumnOf(last.Span.Start)))
        {
            throw source.Error(
                first.Span,
                "A line cannot continue the one before it.",
                $"Put the {first.Text} at the end of the earlier line. If this is a new statement, put it in brackets.");
        }
    }

    // Numba's decorators change no value.
    private bool IsCompilerDecorator(Token name) =>
        name.Text is "jit" or "njit" || tokens.After(tokens.After(name)).Text is "jit" or "njit";

    private List<Token> TakeRest()
    {
        List<Token> rest = [];
        while (!tokens.Current.EndsStatement)
        {
            rest.Add(tokens.Take());
        }

        return rest;
    }

    /// <summary>Whether the statement starts like <c>f(x) =</c>.</summary>
    private bool IsEquationHeader(Token first, Token second) =>
        first.Kind == TokenKind.Name && second.Text == "("
        && tokens.After(second) is { Text: "x" } argument
        && tokens.After(argument) is { Text: ")" } close && tokens.After(close).Text == "=";

    private Assignment ParseEquation()
    {
        var name = tokens.Take();
        tokens.Expect("(");
        var parameters = formulas.ParseParameters(")");
        var header = name.Span.Through(tokens.Take().Span);
        tokens.Expect("=");
        var value = formulas.ParseList();
        return new Assignment(
            header,
            [new NameFormula(name.Span, name.Text)],
            formulas.Define(header, name.Text, parameters, [new Return(value.Span, value)]));
    }

    private Statement ParseAssignmentOrFormula()
    {
        var first = ParseValue(mayBeWholeLambda: true);
        if (first is NameFormula && tokens.Current.Text == ":" && tokens.After(tokens.Current).Kind == TokenKind.Name)
        {
            tokens.Take();
            formulas.Parse();
        }

        if (tokens.Current.Text is "+=" or "-=" or "*=" or "/=" or "//=" or "%=" or "**=" or "@=" or "&=" or "|=" && first
            is NameFormula or IndexFormula)
        {
            formulas.IsProgram = true;
            var symbol = tokens.Take();
            var operand = formulas.ParseList();
            return new Update(first.Span.Through(operand.Span), first, symbol with { Text = symbol.Text[..^1] }, operand);
        }

        List<Formula> parts = [first];
        while (tokens.Current.Text == "=" && formulas.IsTarget(parts[^1]))
        {
            tokens.Take();
            parts.Add(ParseValue(mayBeWholeLambda: first is NameFormula));
        }

        return parts.Count == 1 ? new BareFormula(first) : new Assignment(first.Span.Through(parts[^1].Span), parts[..^1], parts[^1]);
    }

    /// <summary>A lambda that starts a statement takes all the rest of it, so that <c>lambda x: a, b</c> gives both.</summary>
    private Formula ParseValue(bool mayBeWholeLambda) =>
        mayBeWholeLambda && formulas.IsAtLambda ? formulas.ParseLambda(formulas.ParseList) : formulas.ParseList();
}
