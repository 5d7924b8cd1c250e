using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>The operators on values that are not arrays: None, text, and lists that act as they do in Python.</summary>
internal static class PythonOperators
{
    /// <summary>Null if the operator has no meaning of Python's here, so that its operands are to be arrays.</summary>
    public static Value? TryInfix(
        GraphBuilder graph, string symbol, Argument left, Argument right) => (symbol, left.Value, right.Value) switch
        {
            ("is not" or "not in", _, _) => ((NdArray)TryInfix(graph, symbol == "not in" ? "in" : "is", left, right)!).Not(),
            ("is", var a, var b) when a == Value.None || b == Value.None => graph.Truth(IsNone(graph, left) == IsNone(graph, right)),
            ("is", _, _) => throw graph.Error("'is' compares only with None.", "Compare values with ==."),
            ("in", _, _) => Contains(graph, left, right),
            ("==" or "!=", TextValue a, TextValue b) => graph.Truth(a.Text == b.Text == (symbol == "==")),
            ("==" or "!=", var a, var b) when a == Value.None || b == Value.None =>
                TryInfix(graph, symbol == "==" ? "is" : "is not", left, right),
            ("==" or "!=", Sequence { IsTuple: true }, Sequence { IsTuple: true }) when graph.IsPython => OfLists(graph, symbol, left, right),
            (_, Sequence a, Sequence b) when !a.IsWrittenOut || !b.IsWrittenOut => OfLists(graph, symbol, left, right),
            ("*", Sequence { IsWrittenOut: false } list, NdArray { Rank: 0, Kind: Kind.Whole }) => Repeated(graph, list, right),
            ("*", NdArray { Rank: 0, Kind: Kind.Whole }, Sequence { IsWrittenOut: false } list) => Repeated(graph, list, left),
            _ => null,
        };

    /// <summary>
    /// [a] * n or [a] + [b, c] in a program, and otherwise null. A formula reads them as arithmetic on arrays, but Python as lists,
    /// so a program that is not Python is refused.
    /// </summary>
    public static Sequence? TryLengthen(
        GraphBuilder graph, string symbol, Argument left, Argument right) => (left.Value, right.Value) switch
        {
            var (a, b) when !Lengthens(symbol, a, b) => null,
            _ when !graph.IsPython => throw graph.Error(
                $"A list in brackets is an array here, so '{symbol}' would not lengthen it as in Python.",
                "Write np.full(n, a) or [a for _ in range(n)] to repeat, and concatenate((a, b)) to join."),
            (Sequence a, Sequence b) => Joined(graph, a, b),
            (Sequence list, _) => Repeated(graph, list, right),
            (_, var list) => Repeated(graph, (Sequence)list, left),
        };

    /// <summary>Whether a value counts as true, as one condition.</summary>
    public static NdArray Truth(GraphBuilder graph, Argument condition) => condition.Value switch
    {
        Sequence list when graph.IsPython || !list.IsWrittenOut => graph.Truth(list.Items.Count > 0),
        Mapping mapping => graph.Truth(mapping.Count > 0),
        TextValue text => graph.Truth(text.Text.Length > 0),
        var value when value == Value.None => graph.Truth(false),
        var value => value.ToArray(graph, condition.Span) switch
        {
            { Length: 1 } one => one.Shaped().As(Kind.Boolean),
            var many => throw graph.Error(
                condition.Span,
                $"The condition is {many}, which is neither true nor false.",
                "Use any(...), all(...) or where(condition, a, b)."),
        },
    };

    /// <summary>Whether this is [a] * n or [a] + [b, c], which nobody writes in Python for arithmetic on arrays.</summary>
    private static bool Lengthens(string symbol, Value left, Value right) => (symbol, left, right) switch
    {
        ("*", Sequence { IsWrittenOut: true, Items.Count: 1 }, NdArray { Rank: 0, Kind: Kind.Whole }) => true,
        ("*", NdArray { Rank: 0, Kind: Kind.Whole }, Sequence { IsWrittenOut: true, Items.Count: 1 }) => true,
        ("+", Sequence { IsWrittenOut: true } a, Sequence { IsWrittenOut: true } b) => a.Items.Count != b.Items.Count,
        _ => false,
    };

    private static Sequence Joined(GraphBuilder graph, Sequence a, Sequence b)
    {
        // Copying is cheap, but there must be steps left to go through the result.
        var count = a.Items.Count + b.Items.Count;
        graph.Budget.ForeseeSteps(count, graph.Origin.Span);
        graph.SpendSteps(count / Value.CopiesPerStep);
        return new Sequence(graph, a.Items.Concat(b.Items), a.IsTuple);
    }

    private static bool IsNone(GraphBuilder graph, Argument operand) =>
        operand.Value is Unusable unusable ? throw unusable.Error(graph, operand.Span) : operand.Value == Value.None;

    private static NdArray Contains(GraphBuilder graph, Argument item, Argument items)
    {
        if (items.Value is Mapping mapping)
        {
            return graph.Truth(mapping.Find(item.Value, item.Span) is not null);
        }

        if (item.Value is not (TextValue or NdArray { Rank: 0 }) && !(graph.IsPython && item.Value is Sequence { IsTuple: true }))
        {
            throw graph.Error(item.Span, $"'in' looks only for a number, a text or a tuple, not {item.Value}.");
        }

        return items.Value.ToSeries(graph, items.Span).Items(graph, items.Span)
            .Select(other => Operators.Infix(graph, "==", item, items with { Value = other }).ToArray(graph, items.Span))
            .Aggregate(graph.Truth(false), (found, matches) => found.Or(matches.Reduced(Reduction.Max, Shapes.AllAxes(matches.Rank))));
    }

    private static Value? OfLists(GraphBuilder graph, string symbol, Argument left, Argument right)
    {
        var (a, b) = ((Sequence)left.Value, (Sequence)right.Value);
        if (symbol == "+")
        {
            return Joined(graph, a, b);
        }

        if (symbol is not ("==" or "!="))
        {
            return symbol is "<" or "<=" or ">" or ">="
                ? throw graph.Error("Python would compare these lists as wholes.", "Make one an array.")
                : null;
        }

        var (first, second) = (a.ToArray(graph, left.Span), b.ToArray(graph, right.Span));
        var differences = a.IsTuple == b.IsTuple && Shapes.AreEqual(first.Shape, second.Shape)
            ? first.EqualTo(second).Not().Reduced(Reduction.Max, Shapes.AllAxes(first.Rank))
            : graph.Truth(true);
        return symbol == "!=" ? differences : differences.Not();
    }

    private static Sequence Repeated(GraphBuilder graph, Sequence list, Argument times)
    {
        var count = Math.Max(0, graph.Constants.WholeNumber((NdArray)times.Value, times.Span, "A number of repeats"));
        graph.SpendSteps(count * Math.Max(1, list.Items.Count));
        return new Sequence(graph, Enumerable.Repeat(list.Items, (int)count).SelectMany(items => items), list.IsTuple);
    }
}
