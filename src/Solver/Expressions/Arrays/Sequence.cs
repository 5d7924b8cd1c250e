using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>A list or a tuple. Its items may be anything, and it becomes an array where one is needed.</summary>
internal sealed class Sequence(GraphBuilder builder, IEnumerable<Value> items, bool isTuple = false) : Value
{
    private List<Value>? _items = [.. items];

    public long Serial { get; } = builder.Branches.NextSerial();

    public bool IsTuple => isTuple;

    /// <summary>
    /// Where each item was written, if this is a plain [a, b] or (a, b). Such a list counts as an array in arithmetic and in
    /// sum, min and max. Any other, such as a comprehension or a shape, acts there as it does in Python.
    /// </summary>
    public IReadOnlyList<TextSpan>? WrittenAt { get; set; }

    public bool IsWrittenOut => WrittenAt is { Count: > 0 };

    /// <summary>Whether its length is known, and does not depend on x.</summary>
    public bool IsKnown => _items is not null;

    /// <summary>Whether a name holds this list or another, depending on x, so that neither may change.</summary>
    public bool IsSealed { get; set; }

    public IReadOnlyList<Value> Items => _items ?? throw builder.Error(
        "The length of this list depends on x.", "Append in every branch of the if, or choose the value with where(condition, a, b).");

    public static Sequence Tuple(GraphBuilder graph, params IEnumerable<Value> items) => new(graph, items, isTuple: true);

    /// <summary>The items, for the caller to change.</summary>
    public List<Value> Change()
    {
        if (isTuple)
        {
            throw builder.Error("A tuple cannot be changed.", "Make a list with [a, b], or an array with array([a, b]).");
        }

        if (IsSealed)
        {
            throw builder.Error("A name holds this list or another, depending on x, so neither can be changed.", "Change a copy: list(a).");
        }

        builder.Branches.CheckChangeable(Serial, builder);
        builder.Branches.Remember(this, _items, builder);
        WrittenAt = null;
        return (List<Value>)Items;
    }

    /// <summary>Replaces the items and returns the old ones. Null stands for items whose number depends on x.</summary>
    public List<Value>? Exchange(List<Value>? replacement)
    {
        var old = _items;
        _items = replacement;
        return old;
    }

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => ToArray(graph, span, []);

    public override Series ToSeries(GraphBuilder graph, TextSpan span) => new(() => Items.Count, index => Items[index]);

    public override string ToString() => isTuple ? "a tuple" : "a list";

    /// <summary>An inner list is converted once, however often it occurs, so that a = [a, a] soon meets the limit on sizes.</summary>
    private NdArray ToArray(GraphBuilder graph, TextSpan span, Dictionary<Sequence, NdArray> converted)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        graph.SpendSteps(Items.Count);
        var parts = Items.Select((item, i) => Part(item, WrittenAt?[i] ?? span)).ToList();
        if (parts.FindIndex(part => !Shapes.AreEqual(part.Shape, parts[0].Shape)) is >= 0 and var odd)
        {
            throw graph.Error(
                WrittenAt?[odd] ?? span,
                $"The items of a list must have one shape, but this is {parts[odd]} and the first is {parts[0]}.",
                "Join numbers and vectors with concatenate((a, b)), or take one entry with an index, as in x[0].");
        }

        return parts.Count == 0 ? graph.Literal([], Kind.Real) : Joining.Stack(parts, 0).InRowMajorOrder();

        NdArray Part(Value item, TextSpan at) => item is Sequence inner
            ? converted.GetValueOrDefault(inner) ?? (converted[inner] = inner.ToArray(graph, at, converted))
            : item.ToArray(graph, at);
    }
}
