using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>Compiles both sides of a branch on x, and joins what they leave.</summary>
internal static class Merging
{
    /// <summary>
    /// Runs each side under its condition. Writes to arrays look after themselves, since they are guarded. Lists are put back
    /// after the first side, and merged after the second.
    /// </summary>
    public static void Both(GraphBuilder graph, Node condition, Action whenTrue, Action whenFalse)
    {
        var first = Side(condition, whenTrue);
        var second = Side(graph.Apply(Functions.Subtract, graph.Number(1), condition), whenFalse);
        foreach (var list in first.Keys.Union(second.Keys))
        {
            var old = list.Exchange(null);
            graph.Branches.Remember(list, old, graph);
            list.Exchange(MergeItems(graph, condition, first.GetValueOrDefault(list, old), second.GetValueOrDefault(list, old)));
        }

        Dictionary<Sequence, List<Value>?> Side(Node guard, Action trace) =>
            graph.Branches.Under(guard, trace).ToDictionary(change => change.Key, change => change.Key.Exchange(change.Value));
    }

    /// <summary>
    /// The value that is a where the condition holds and b elsewhere. A side that has none, where Python would fail, gives NaN.
    /// </summary>
    public static Value Merge(GraphBuilder graph, Node condition, Value? a, Value? b)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (a == b)
        {
            return a!;
        }

        graph.SpendSteps(1);
        return (a, b) switch
        {
            (NdArray or null, NdArray or null) => MergeArrays(graph, condition, (NdArray?)a, (NdArray?)b),
            (Sequence or null, Sequence or null) => MergeLists(graph, condition, (Sequence?)a, (Sequence?)b),
            (Sequence { IsWrittenOut: true }, NdArray) or (NdArray, Sequence { IsWrittenOut: true }) =>
                MergeArrays(graph, condition, a.ToArray(graph, graph.Origin.Span), b.ToArray(graph, graph.Origin.Span)),
            _ when (a ?? Value.None) == (b ?? Value.None) => Value.None,
            _ => Mismatch(a, b),
        };
    }

    private static Unusable Mismatch(Value? a, Value? b) => new(
        $"This is {a?.ToString() ?? "unassigned"} or {b?.ToString() ?? "unassigned"}, depending on x.",
        "Give it an array of one shape in every branch.");

    private static Value MergeArrays(GraphBuilder graph, Node condition, NdArray? a, NdArray? b)
    {
        var model = (a ?? b)!;
        if (a?.Storage.IsStale == true || b?.Storage.IsStale == true)
        {
            return a?.Storage.IsStale == true ? a : b!;
        }

        // A number and an array of one entry differ in little but shape, as in one dimension, where x is the array.
        var areSingle = a?.Length == 1 && b?.Length == 1;
        if (a is not null && b is not null && !areSingle && !Shapes.AreEqual(a.Shape, b.Shape))
        {
            return Mismatch(a, b);
        }

        var undefined = graph.Scalar(double.NaN, model.Kind);
        var merged = new NdArray(graph, condition, [], Kind.Boolean).Where(a ?? undefined, b ?? undefined);
        if (a?.Kind != b?.Kind && a is { Rank: > 0 } && b is { Rank: > 0 })
        {
            merged.Storage.HasUncertainKind = true;
        }

        foreach (var original in new[] { a, b }.Where(side => side is { Rank: > 0 }))
        {
            merged.Storage.MayBe(original!.Storage);
        }

        return merged;
    }

    /// <summary>The merged list stands for one of two, so a change to any of the three could not be followed.</summary>
    private static Value MergeLists(GraphBuilder graph, Node condition, Sequence? a, Sequence? b)
    {
        if (a?.IsKnown == false || b?.IsKnown == false || (a is not null && b is not null && a.Items.Count != b.Items.Count))
        {
            return new Unusable("The length of this list depends on x.", "Give it one length in every branch.");
        }

        var model = (a ?? b)!;
        var items = Enumerable.Range(0, model.Items.Count).Select(i => Merge(graph, condition, a?.Items[i], b?.Items[i]));
        var merged = new Sequence(graph, items, model.IsTuple) { WrittenAt = model.WrittenAt, IsSealed = true };
        a?.IsSealed = true;
        b?.IsSealed = true;
        return merged;
    }

    private static List<Value>? MergeItems(GraphBuilder graph, Node condition, List<Value>? a, List<Value>? b) =>
        a is null || a.Count != b?.Count ? null : [.. a.Zip(b, (first, second) => Merge(graph, condition, first, second))];
}
