using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>Walks the syntax tree, resolves its names, and hands each node to the rule that checks its shapes.</summary>
internal sealed class ExpressionBinder
{
    private readonly ExpressionGraph _graph;
    private readonly Dictionary<string, Operand> _names = [];

    public ExpressionBinder(ExpressionGraph graph, IReadOnlyDictionary<string, Parameter>? parameters)
    {
        (_graph, _names["x"]) = (graph, graph.X);
        foreach (var (name, parameter) in parameters ?? new Dictionary<string, Parameter>())
        {
            ArgumentNullException.ThrowIfNull(parameter, nameof(parameters));
            _names[name] = name != "x"
                ? ExpressionGraph.Known(parameter.Shape, parameter.Entries)
                : throw graph.Error(default, "A parameter cannot be named x, which is the point.", "Rename the parameter.");
        }
    }

    public Operand Bind(Script script)
    {
        foreach (var (names, value) in script.Assignments)
        {
            var values = names.Count == 1 ? [Bind(value)] : Unpack(value, names);
            for (var i = 0; i < names.Count; i++)
            {
                _names[names[i].Text] = values[i];
            }
        }

        return Bind(script.Result);
    }

    private Operand Bind(Formula formula)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return formula switch
        {
            NumberFormula number => _graph.Number(number.Value, number.Span),
            PointFormula => _graph.X,
            NameFormula name => BindName(name),
            GroupFormula group => Bind(group.Inner),
            UnaryFormula unary => _graph.Prefix(unary.Operator, Bind(unary.Operand), unary.Span),
            ChainFormula chain => BindChain(chain),
            ListFormula list => _graph.Stack(list.Items.ConvertAll(Bind), list),
            IndexFormula index => _graph.Index(Bind(index.Target), index, Bind),
            MemberFormula member => BindMember(member),
            _ => BindCall((CallFormula)formula),
        };
    }

    /// <summary>The values of <c>a, b = value</c>.</summary>
    private List<Operand> Unpack(Formula value, List<Token> names)
    {
        if (value is ListFormula list && list.Items.Count == names.Count)
        {
            return list.Items.ConvertAll(Bind);
        }

        var whole = Bind(value);
        return whole.Shape.Rank > 0 && whole.Shape.Leading == names.Count
            ? [.. names.Select((name, i) =>
                _graph.Index(whole, new IndexFormula(name.Span, value, [new NumberFormula(name.Span, i)]), Bind))]
            : throw _graph.Error(value.Span, $"{names.Count} names cannot share {whole.Shape}.", "Give one name for each entry.");
    }

    private Operand BindName(NameFormula name)
    {
        if (!name.HasPrefix && _names.TryGetValue(name.Name, out var value))
        {
            return value;
        }

        if (Builtins.Constants.TryGetValue(name.Name, out var constant))
        {
            return _graph.Number(constant, name.Span);
        }

        throw Builtins.Functions.TryGetValue(name.Name, out var function)
            ? _graph.Error(name.Span, $"{name.Name} is a function, and needs arguments in round brackets.", function.Usage(name.Name))
            : _graph.Error(name.Span, $"Unknown name {_graph.Quote(name.Span)}.", NameHints.For(name.Name, isCalled: false, _names.Keys));
    }

    private Operand BindChain(ChainFormula chain)
    {
        var value = Bind(chain.First);
        Operand? compared = null;
        foreach (var (symbol, formula) in chain.Links)
        {
            var (right, span) = (Bind(formula), chain.Span.Through(formula.Span));
            var isComparison = FormulaParser.IsComparison(symbol.Text);

            // a < b < c means (a < b) & (b < c).
            value = isComparison && compared is { } middle
                ? _graph.Infix("&", value, _graph.Infix(symbol.Text, middle, right, span, symbol.Span), span, symbol.Span)
                : _graph.Infix(symbol.Text, value, right, span, symbol.Span);
            compared = isComparison ? right : null;
        }

        return value;
    }

    private Operand BindMember(MemberFormula formula)
    {
        var (target, member) = (Bind(formula.Target), formula.Member);
        var shape = target.Shape;
        return member.Text switch
        {
            "T" => _graph.Transpose(target, formula.Span),
            "size" => _graph.Number(shape.Length, formula.Span),
            "shape" => ExpressionGraph.Known(ArrayShape.Vector(shape.Rank), new double[] { shape.Rows, shape.Columns }[^shape.Rank..]),
            _ => throw _graph.Error(
                member.Span, $"Unknown attribute {_graph.Quote(member.Span)}.", "The attributes are .T, .shape and .size."),
        };
    }

    private Operand BindCall(CallFormula call) => call.Target switch
    {
        MemberFormula { Member.Text: not "T" } method => BindMethod(method, call),
        NameFormula { Name: "min" or "max" } name when IsFunction(name) && call.Arguments is [(null, _), (null, _), ..] =>
            BindPairwiseExtreme(name, call),
        NameFormula name when IsFunction(name) => Call(name.Name, name.Span, call),
        NameFormula name when Builtins.Functions.ContainsKey(name.Name) => throw _graph.Error(
            name.Span, $"{name.Name} is your own value here, which hides the function.", $"Rename it, or write np.{name.Name}(...)."),
        _ => throw _graph.Error(
            call.Target.Span,
            $"{_graph.Quote(call.Target.Span)} is not a function.",
            "Index with square brackets, as in x[0]: indices start at 0. Multiply with *, as in 2 * (x + 1)."),
    };

    private bool IsFunction(NameFormula name) =>
        (name.HasPrefix || !_names.ContainsKey(name.Name)) && !Builtins.Constants.ContainsKey(name.Name);

    /// <summary>a.f(b) is f(a, b).</summary>
    private Operand BindMethod(MemberFormula method, CallFormula call)
    {
        // In torch.tanh(x) the fault is the unknown prefix, and not the number of arguments.
        if (method.Target is NameFormula target)
        {
            BindName(target);
        }

        var name = method.Member.Text switch { "flatten" => "ravel", "copy" => "array", var other => other };
        var arguments = name == "reshape" && call.Arguments.Count > 1
            ? [(null, new ListFormula(call.Span, call.Arguments.ConvertAll(argument => argument.Value)))]
            : call.Arguments;
        return Call(name, method.Member.Span, call with { Arguments = [(null, method.Target), .. arguments] });
    }

    /// <summary>max(a, b, …), which is entry by entry. NumPy's own max would read b as an axis.</summary>
    private Operand BindPairwiseExtreme(NameFormula name, CallFormula call)
    {
        var pairwise = name.Name + "imum";
        if (name.HasPrefix || call.Arguments.Exists(argument => argument.Keyword is not null))
        {
            throw _graph.Error(
                call.Span,
                $"{_graph.Quote(call.Span)} is ambiguous: the second argument could be an axis or a value.",
                $"Write {name.Name}(a, axis=0) to reduce along an axis, or {pairwise}(a, b) to compare entry by entry.");
        }

        var values = call.Arguments.ConvertAll(argument => Bind(argument.Value));
        return values.Aggregate((left, right) => _graph.Infix(pairwise, left, right, call.Span, call.Span));
    }

    private Operand Call(string name, TextSpan at, CallFormula call) => Builtins.Functions.TryGetValue(name, out var function)
        ? function.Rule(new FunctionCall(_graph, function, name, call, Bind))
        : throw _graph.Error(at, $"Unknown function {_graph.Quote(at)}.", NameHints.For(name, isCalled: true, _names.Keys));
}
