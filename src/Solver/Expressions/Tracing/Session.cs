using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>What all the frames of one trace share.</summary>
internal sealed class Session(GraphBuilder graph, Script script, int maxNesting)
{
    // Imports lie beneath the user's own names, so that "from numpy import *" hides no parameter.
    private readonly Dictionary<string, Value> _imports = [];
    private readonly List<Module> _starImports = [];

    // For each raise, the condition on x under which it is reached, and a NaN that has its place in the text.
    private readonly List<(Node Condition, Node NaN)> _raises = [];

    public GraphBuilder Graph => graph;

    public Script Script => script;

    public int MaxNesting => maxNesting;

    public Scope Globals { get; } = new(null);

    /// <summary>The functions whose calls are in progress.</summary>
    public HashSet<Closure> Running { get; } = [];

    /// <summary>What a name means where the user has not assigned it.</summary>
    public Value? FindBuiltIn(string name) => _imports.GetValueOrDefault(name)
        ?? (
            IsAlwaysPythons(name)
                ? null
                : _starImports.Select(module => module.Find(graph, name)).LastOrDefault(found => found is not null))
        ?? Module.Unprefixed(graph, name);

    public void Import(Import import)
    {
        var (_, path, member, alias) = import;
        if (Module.Imported(member is null && alias is null ? path.Split('.')[0] : path) is not { } module)
        {
            return;
        }

        if (member == "*")
        {
            _starImports.RemoveAll(earlier => earlier.Path == path);
            _starImports.Add(module);
            graph.SpendSteps(_starImports.Count * _starImports.Count);
        }
        else if (member is null)
        {
            _imports[alias ?? module.Path] = module;
        }
        else if ((alias is not null || !IsAlwaysPythons(member)) && Imported(module, member) is { } value)
        {
            _imports[alias ?? member] = value;
        }
    }

    /// <summary>A raise that every call reaches is an error. One that depends on x leaves f undefined there.</summary>
    public void Raise(TextSpan span)
    {
        graph.Focus(span, "raise");
        var condition = graph.Branches.GuardOf(0, graph) ?? throw graph.Error($"{graph.Source.Quote(span)} is reached at every x.");
        _raises.Add((condition, graph.Number(double.NaN)));
    }

    /// <summary>The result, or NaN wherever Python would have raised an error.</summary>
    public Node UnlessRaised(Node result) => _raises.Aggregate(result, (rest, raise) => graph.Choose(raise.Condition, raise.NaN, rest));

    // max(x, 0) works entry by entry, whatever was imported.
    private static bool IsAlwaysPythons(string name) => name is "max" or "min";

    /// <summary>A name that the language lacks must not fall back on another of the same name, as scipy.signal.convolve would.</summary>
    private Value? Imported(Module module, string member) =>
        module.Find(graph, member) ?? (module.IsOpen ? null : new Missing(module, member));
}

/// <summary>An imported name that the language does not have.</summary>
internal sealed class Missing(Module module, string member) : Value
{
    public Value Refuse(GraphBuilder graph) =>
        Members.Get(graph, new Argument(module, graph.Origin.Span), member, graph.Origin.Span, isCalled: true);

    public override string ToString() => "an unknown name";
}
