using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>What a name holds while compiling. Its text describes it in messages.</summary>
internal abstract class Value
{
    /// <summary>Copying this many references counts as one step of the compiler.</summary>
    public const int CopiesPerStep = 16;

    public static Value None { get; } = new Marker("None");

    public static Value Ellipsis { get; } = new Marker("...");

    /// <summary>The value as an array, as numpy.asarray would give it. The span is where it was written.</summary>
    public virtual NdArray ToArray(GraphBuilder graph, TextSpan span) => throw graph.Error(
        span,
        $"A number or an array is needed here, not {this}.",
        this == None ? "None stands in an index or for an argument that is left out. A function with no return gives None." : null);

    /// <summary>The items that a for loop would go through.</summary>
    public virtual Series ToSeries(GraphBuilder graph, TextSpan span) =>
        throw graph.Error(span, $"There are no items to go through in {this}.", "To count, write range(n).");

    public abstract override string ToString();

    private sealed class Marker(string name) : Value
    {
        public override string ToString() => name;
    }
}

/// <summary>A string, which can only choose an option or name the axes of einsum.</summary>
internal sealed class TextValue(string text) : Value
{
    public string Text => text;

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) =>
        throw graph.Error(span, "Text in quotes is not a number.", "Write numbers and inf without quotes. A transpose is M.T.");

    public override string ToString() => $"the text {Phrase.Quote(text)}";
}

/// <summary>Stands for a value that the language cannot give. It is refused only if it is used.</summary>
internal sealed class Unusable(string reason, string? hint) : Value
{
    public ExpressionException Error(GraphBuilder graph, TextSpan span) => graph.Error(span, reason, hint);

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => throw Error(graph, span);

    public override string ToString() => "a value that cannot be used";
}

/// <summary>Items that are made only as they are reached: a range, a zip, the rows of an array. A list may grow meanwhile.</summary>
internal sealed class Series(Func<double> count, Func<int, Value> item) : Value
{
    private bool _isSpent;

    public double Count => count();

    /// <summary>Whether Python would find it empty the second time through, as it does a zip or a generator.</summary>
    public bool IsIterator { get; init; }

    public Value this[int index] => item(index);

    /// <summary>Goes through the items. They are all charged to the budget before the first is made.</summary>
    public IEnumerable<Value> Items(GraphBuilder graph, TextSpan span)
    {
        var charged = Count;
        graph.Budget.SpendSteps(charged, span);
        for (var i = 0; i < Count; i++)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            graph.Budget.SpendSteps(i < charged ? 0 : 1, span);
            yield return item(i);
        }
    }

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) =>
        new Sequence(graph, ToSeries(graph, span).Items(graph, span)).ToArray(graph, span);

    public override Series ToSeries(GraphBuilder graph, TextSpan span)
    {
        if (_isSpent)
        {
            throw graph.Error(span, "Python can go through these items only once.", "Keep them with list(...).");
        }

        _isSpent = IsIterator;
        return this;
    }

    public override string ToString() => IsIterator ? "an iterator" : "a range";
}
