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
        List<Argument> others = [];
        var position = 0;
        foreach (var argument in arguments)
        {
            if (PlaceOf(argument.Keyword, argument.Keyword is null ? position++ : 0) is not { } place)
            {
                others.Add(argument);
            }
            else if (!scope.Names.TryAdd(place.Name.Text, argument.Value))
            {
                throw NoPlaceFor(argument);
            }
        }

        BindOthers(scope, others);
        foreach (var ((name, _, _), fallback) in parameters.Zip(defaults).Where(pair => !scope.Names.ContainsKey(pair.First.Name.Text)))
        {
            scope[name.Text] = fallback ?? throw graph.Error($"{formula.Name} is missing its argument {Phrase.Quote(name.Text)}.", Usage());
        }

        return scope;
    }

    private Formal? PlaceOf(string? keyword, int position)
    {
        if (keyword is not null)
        {
            return formula.Parameters.Find(each => each.Name.Text == keyword && each.Passing <= Passing.Keyword);
        }

        return formula.Parameters.ElementAtOrDefault(position) is { Passing: Passing.PositionOrKeyword } place ? place : null;
    }

    /// <summary>Gives *args and **kwargs the arguments that no other parameter took.</summary>
    private void BindOthers(Scope scope, List<Argument> others)
    {
        if (formula.Parameters.Find(each => each.Passing == Passing.OtherPositions) is { } positions)
        {
            scope[positions.Name.Text] =
                Sequence.Tuple(session.Graph, others.Where(other => other.Keyword is null).Select(other => other.Value));
            others.RemoveAll(other => other.Keyword is null);
        }

        if (formula.Parameters.Find(each => each.Passing == Passing.OtherKeywords) is { } keywords)
        {
            scope[keywords.Name.Text] = CollectionFunctions.WithKeywords(new Mapping(session.Graph), others);
            others.RemoveAll(other => other.Keyword is not null);
        }

        if (others is [var unplaced, ..])
        {
            throw NoPlaceFor(unplaced);
        }
    }

    private ExpressionException NoPlaceFor(Argument argument) =>
        session.Graph.Error(argument.Span, $"{formula.Name} has no place for this argument.", Usage());

    private string Usage() => $"It is defined as {session.Graph.Source.Quote(formula.Span)}.";
}
