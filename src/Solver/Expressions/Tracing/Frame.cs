using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>The names of one call or comprehension, within those of the text around it.</summary>
internal sealed class Scope(Scope? outer)
{
    public Dictionary<string, Value> Names { get; set; } = [];

    public IEnumerable<string> VisibleNames => Names.Keys.Concat(outer?.VisibleNames ?? []);

    public Value this[string name]
    {
        get => Names[name];
        set => Names[name] = value;
    }

    public Value? Find(string name) => Names.GetValueOrDefault(name) ?? outer?.Find(name);
}

/// <summary>
/// The conditions under which control has left: the function, the innermost loop, and this turn of the loop. Each implies the next.
/// Null is never, and a condition on x is a node.
/// </summary>
internal readonly record struct Exits(Node? Function, Node? Loop, Node? Turn);

/// <summary>The state of one call.</summary>
internal sealed class Frame(Scope scope)
{
    public Scope Scope => scope;

    public Exits Exits { get; set; }

    /// <summary>What it returns, wherever it has returned.</summary>
    public Value? Result { get; set; }

    public Return? ReturnedBy { get; set; }

    /// <summary>The value of the call. Where it depends on x whether there is one, there is NaN in place of Python's None.</summary>
    public Value Outcome(GraphBuilder graph) => Result is null || Exits.Function is not { Number: null } hasReturned
        ? Result ?? Value.None
        : Merging.Merge(graph, hasReturned, Result, null);
}
