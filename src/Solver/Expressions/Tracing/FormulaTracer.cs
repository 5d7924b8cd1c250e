using System.Diagnostics;
using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>Gives the values of formulas in one scope.</summary>
internal sealed class FormulaTracer(Session session, Scope scope)
{
    public Session Session => session;

    public GraphBuilder Graph { get; } = session.Graph;

    public Scope Scope => scope;

    public Value Trace(Formula formula)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Graph.Budget.SpendSteps(1, formula.Span);
        return formula switch
        {
            NumberFormula number => TraceNumber(number),
            ImaginaryFormula =>
                throw Graph.Error(formula.Span, $"{Graph.Source.Quote(formula.Span)} is a complex number.", Unsupported.Complex),
            TextFormula text => new TextValue(text.Text),
            NameFormula name => TraceName(name, isCalled: false),
            GroupFormula group => Trace(group.Inner),
            UnaryFormula unary => TraceUnary(unary),
            ChainFormula chain => TraceChain(chain),
            ConditionalFormula conditional => Conditionals.Trace(this, conditional),
            ListFormula list => TraceList(list),
            DictionaryFormula dictionary => new Mapping(Graph).Update(Trace(dictionary.Pairs), dictionary.Span),
            ComprehensionFormula comprehension => Comprehensions.Trace(this, comprehension),
            IndexFormula index when TraceIndex(index) is var (whole, subscripts) => Indexing.Get(Graph, whole, subscripts),
            SliceFormula slice => PythonFunctions.Slice(Graph, TraceBound(slice.Start), TraceBound(slice.Stop), TraceBound(slice.Step)),
            MemberFormula member => TraceMember(member, isCalled: false),
            CallFormula call => TraceCall(call),
            FunctionFormula function =>
                new Closure(
                    session, function, scope, [.. function.Parameters.Select(each => each.Default is null ? null : Trace(each.Default))]),
            StarredFormula => throw Graph.Error(formula.Span, "A * cannot stand here.", "A value must come before it."),
            _ => throw new UnreachableException(),
        };
    }

    public Argument TraceArgument(Formula formula) => new(Trace(formula), formula.Span);

    public (Argument Whole, List<Subscript> Subscripts) TraceIndex(IndexFormula index)
    {
        var whole = TraceArgument(index.Target);
        var takesRanges = whole.Value is GridMaker or Joiner;
        var subscripts = index.Indices.ConvertAll(part =>
            new Subscript(takesRanges && part is SliceFormula slice ? SliceRanges.Trace(this, slice) : Trace(part), part.Span));
        Graph.Focus(index.Span, "an index");
        return (whole, subscripts);
    }

    /// <summary>Whether a formula counts as true, as a node that is 1 or 0.</summary>
    public Node Condition(Formula formula)
    {
        var value = TraceArgument(formula);
        Graph.Focus(formula.Span, "if");
        return PythonOperators.Truth(Graph, value).Node;
    }

    public IEnumerable<Value> Items(Formula formula)
    {
        var items = Trace(formula);
        Graph.Focus(formula.Span, "for");
        return items.ToSeries(Graph, formula.Span).Items(Graph, formula.Span);
    }

    private NdArray TraceNumber(NumberFormula number)
    {
        Graph.Focus(number.Span, "a number");
        return Graph.Scalar(number.Value, number.IsInteger ? Kind.Whole : Kind.Real);
    }

    private Value TraceName(NameFormula name, bool isCalled)
    {
        if (scope.Find(name.Name) is { } own)
        {
            return own;
        }

        Graph.Focus(name.Span, name.Name);
        return session.FindBuiltIn(name.Name) switch
        {
            Missing missing => missing.Refuse(Graph),
            { } builtIn => builtIn,
            null => throw Graph.Error(
                $"Unknown {(isCalled ? "function" : "name")} {Graph.Source.Quote(name.Span)}.", NameHints.For(
                    name.Name, isCalled, scope.VisibleNames)),
        };
    }

    private Argument TraceBound(Formula? bound) => bound is null ? new Argument(Value.None, default) : TraceArgument(bound);

    private Value TraceUnary(UnaryFormula unary)
    {
        var operand = TraceArgument(unary.Operand);
        Graph.Focus(unary.Span, unary.Operator);
        var isArray = operand.Value is NdArray or MaskedArray || (operand.Value is Sequence { IsWrittenOut: true } && !Graph.IsPython);
        return unary.Operator == "not" && !isArray
            ? PythonOperators.Truth(Graph, operand).Not()
            : Operators.Prefix(Graph, unary.Operator, operand);
    }

    private Value TraceChain(ChainFormula chain)
    {
        var value = TraceArgument(chain.First);
        Argument? compared = null;
        foreach (var (symbol, formula) in chain.Links)
        {
            var span = chain.Span.Through(formula.Span);
            if (symbol.Text is "and" or "or")
            {
                value = new Argument(Conditionals.TraceLogical(this, value, symbol, formula), span);
                compared = null;
                continue;
            }

            var right = TraceArgument(formula);
            var isComparison = FormulaParser.IsComparison(symbol.Text);
            Graph.Focus(span, symbol.Text, symbol.Span);
            var lengthened = session.Script.IsProgram ? PythonOperators.TryLengthen(Graph, symbol.Text, value, right) : null;

            // a < b < c means (a < b) & (b < c).
            var result = isComparison && compared is { } middle
                ? Operators.Infix(Graph, "&", value, new Argument(Operators.Infix(Graph, symbol.Text, middle, right), span))
                : lengthened ?? Operators.Infix(Graph, symbol.Text, value, right);
            value = new Argument(result, span);
            compared = isComparison ? right : null;
        }

        return value.Value;
    }

    private Sequence TraceList(ListFormula list)
    {
        List<Argument> items = [];
        list.Items.ForEach(item => AddItems(items, item, null));
        return new Sequence(Graph, items.Select(item => item.Value), list.IsTuple) { WrittenAt = items.ConvertAll(item => item.Span) };
    }

    private void AddItems(List<Argument> items, Formula formula, string? keyword)
    {
        if (keyword == "**")
        {
            items.AddRange(CollectionFunctions.AsKeywords(Graph, TraceArgument(formula)));
        }
        else if (formula is StarredFormula starred && keyword is null)
        {
            items.AddRange(Items(starred.Inner).Select(item => new Argument(item, formula.Span)));
        }
        else
        {
            items.Add(new Argument(Trace(formula), formula.Span, keyword));
        }
    }

    private Value TraceMember(MemberFormula member, bool isCalled)
    {
        var target = TraceArgument(member.Target);
        Graph.Focus(member.Span, member.Member.Text);
        var value = Members.Get(Graph, target, member.Member.Text, member.Member.Span, isCalled);
        if (value is Sequence shape && member.Member.Text == "shape" && !session.Script.IsProgram)
        {
            // In a plain formula a shape is an array, like any tuple there.
            shape.WrittenAt = [.. shape.Items.Select(_ => member.Span)];
        }

        return value;
    }

    private Value TraceCall(CallFormula call)
    {
        var (target, name) = call.Target switch
        {
            NameFormula plain => (TraceName(plain, isCalled: true), plain.Name),
            MemberFormula member => (TraceMember(member, isCalled: true), member.Member.Text),
            var other => (Trace(other), "a function"),
        };
        var function = target as Callable ?? throw NotAFunction(call.Target, target);
        List<Argument> arguments = [];
        call.Arguments.ForEach(argument => AddItems(arguments, argument.Value, argument.Keyword));
        Graph.Focus(call.Span, name);
        return function.Invoke(Graph, arguments);
    }

    private ExpressionException NotAFunction(Formula formula, Value value) => (formula, value) switch
    {
        (_, Unusable unusable) => unusable.Error(Graph, formula.Span),
        (_, Module) => Graph.Error(formula.Span, $"{Graph.Source.Quote(formula.Span)} is a module.", "Call one of its functions."),
        (NameFormula { Name: var name }, _) when session.FindBuiltIn(name) is Builtin =>
            Graph.Error(formula.Span, $"{name} is your own value here, which hides the function.", $"Rename it, or write np.{name}(...)."),
        _ => Graph.Error(
            formula.Span,
            $"{Graph.Source.Quote(formula.Span)} is not a function.",
            "Index with square brackets, as in x[0]: indices start at 0. Multiply with *, as in 2 * (x + 1)."),
    };
}
