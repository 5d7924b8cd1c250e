using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>A function of the user's, with the names around it and the values of its defaults. Each call traces its body afresh.</summary>
internal sealed class Closure(Session session, FunctionFormula formula, Scope outer, Value?[] defaults) : Callable
{
    public FunctionFormula Formula => formula;

    public override Value Invoke(GraphBuilder graph, IReadOnlyList<Argument> arguments) => Run(arguments).Outcome(graph);

    public Frame Run(IReadOnlyList<Argument> arguments)
    {
        var graph = session.Graph;
        var frame = new Frame(Bind(arguments));
        if (session.Running.Count > session.MaxNesting || !session.Running.Add(this))
        {
            throw graph.Error($"{formula.Name} calls itself, and recursion is not supported.", "Write it as a loop: for k in range(n).");
        }

        var caller = graph.Origin;
        try
        {
            new StatementTracer(session, frame).Run(formula.Body);
        }
        finally
        {
            session.Running.Remove(this);
        }

        graph.Focus(caller.Span, caller.Name);
        return frame;
    }

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) =>
        throw graph.Error(span, $"{graph.Source.Quote(span)} is a function, and needs arguments in round brackets.", Usage());

    private Scope Bind(IReadOnlyList<Argument> arguments)
    {
        var (graph, parameters) = (session.Graph, formula.Parameters);
        var scope = new Scope(outer);
        graph.SpendSteps(1 + (parameters.Count * (1.0 + arguments.Count(argument => argument.Keyword is not null) / Value.CopiesPerStep)));
        var position = 0;
        foreach (var (value, span, keyword) in arguments)
        {
            var place = keyword is null ? position++ : parameters.FindIndex(parameter => parameter.Name.Text == keyword);
            if (place < 0 || place >= parameters.Count || !scope.Names.TryAdd(parameters[place].Name.Text, value))
            {
                throw graph.Error(span, $"{formula.Name} has no place for this argument.", Usage());
            }
        }

        foreach (var ((name, _), fallback) in parameters.Zip(defaults).Where(pair => !scope.Names.ContainsKey(pair.First.Name.Text)))
        {
            scope[name.Text] = fallback ?? throw graph.Error($"{formula.Name} is missing its argument {Phrase.Quote(name.Text)}.", Usage());
        }

        return scope;
    }

    private string Usage() => $"It is defined as {session.Graph.Source.Quote(formula.Span)}.";
}
