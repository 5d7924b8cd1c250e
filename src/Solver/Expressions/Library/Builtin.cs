using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>A value passed to a function, by position if it has no keyword.</summary>
internal readonly record struct Argument(Value Value, TextSpan Span, string? Keyword = null);

/// <summary>A function, built in or the user's.</summary>
internal abstract class Callable : Value
{
    public abstract Value Invoke(GraphBuilder graph, IReadOnlyList<Argument> arguments);

    public override string ToString() => "a function";
}

/// <summary>
/// A function of the language: its name, its signature, and the rule that lowers a call onto the graph. In a signature, "a" is
/// required and "axis?" is not, "p|ord?" has two names, those after "*" need their keyword, "*rest" takes any number,
/// and "**" any keywords.
/// </summary>
internal sealed class Builtin(string name, string signature, Func<Call, Value> rule) : Callable
{
    private Slot[]? _slots;

    public string Name => name;

    public IReadOnlyList<Slot> Slots => _slots ??= ParseSlots(signature);

    public bool TakesAnyKeyword => signature.EndsWith("**", StringComparison.Ordinal);

    /// <summary>Whether each entry of its value depends only on the same entry of its arguments.</summary>
    public bool IsEntrywise { get; init; }

    /// <summary>The arguments of a typical call, where the signature does not make them plain.</summary>
    public string? Example { get; init; }

    public string Usage =>
        $"Write {name}({Example ?? string.Join(", ", Slots.Select(slot => slot.IsRequired ? slot.Names[0] : $"{slot.Names[0]}=..."))}).";

    public override Value Invoke(GraphBuilder graph, IReadOnlyList<Argument> arguments) =>
        MaskedArray.TryCall(this, graph, arguments) ?? new Call(graph, this, arguments).Run(rule);

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) =>
        throw graph.Error(span, $"{name} is a function, and needs arguments in round brackets.", Usage);

    private static Slot[] ParseSlots(string signature)
    {
        List<Slot> slots = [];
        var needsKeyword = false;
        foreach (var word in signature.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (word is not ("*" or "**"))
            {
                slots.Add(new Slot(word.Trim('*', '?').Split('|'), !word.EndsWith('?') && word[0] != '*', needsKeyword, word[0] == '*'));
            }

            needsKeyword |= word[0] == '*';
        }

        return [.. slots];
    }

    internal sealed record Slot(string[] Names, bool IsRequired, bool NeedsKeyword, bool TakesRest);
}

/// <summary>A function that a call has made, such as that of partial or of namedtuple.</summary>
internal sealed class DerivedFunction(Func<IReadOnlyList<Argument>, Value> rule, int depth = 1) : Callable
{
    private int Depth => depth;

    /// <summary>One that calls another, and so counts as a level of nesting.</summary>
    public static DerivedFunction Around(GraphBuilder graph, Callable inner, Func<IReadOnlyList<Argument>, Value> rule) =>
        new(rule, graph.Budget.Nesting(1 + ((inner as DerivedFunction)?.Depth ?? 0), graph.Origin.Span));

    public override Value Invoke(GraphBuilder graph, IReadOnlyList<Argument> arguments)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        graph.SpendSteps(1 + arguments.Count);
        return rule(arguments);
    }
}

/// <summary>a.f, which when called passes a first.</summary>
internal sealed class Method(Callable function, Argument target) : Callable
{
    public override Value Invoke(GraphBuilder graph, IReadOnlyList<Argument> arguments) => function.Invoke(graph, [target, .. arguments]);

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => function.ToArray(graph, span);
}
