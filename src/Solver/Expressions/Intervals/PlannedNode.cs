using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>A node, with its own slot and those of its inputs in an order in which each comes after its inputs.</summary>
internal sealed class PlannedNode(Node node, int slot, int[] inputs)
{
    // Allocating a node's arrays takes about as long as this many interval operations.
    private const double Overhead = 10;

    private (int[]? Pieces, int[] Entries)? _sources;

    public Node Node => node;

    public int Slot => slot;

    /// <summary>Empty for a node that is given.</summary>
    public int[] Inputs => inputs;

    /// <summary>The rule of a function that works entry by entry, if it has one.</summary>
    public IntervalRule? Rule { get; } = (node.Operation as Entrywise)?.Intervals;

    /// <summary>The slot of the last node that reads this one.</summary>
    public int LastReader { get; private set; }

    public bool HasRule => node.Operation switch
    {
        Entrywise => Rule is not null,
        Factorize factorize => factorize.Kind is Factorization.LogDeterminant or Factorization.Cholesky,
        _ => true,
    };

    /// <summary>Whether an unbounded slope here means a jump.</summary>
    public bool IsDiscontinuous => Rule?.IsDiscontinuous ?? node.Operation
        is Choose or Gather or ScatterInto or SearchSorted or Reduce { Kind: Reduction.ArgMax } or Scan { Kind: ScanKind.ArgSort };

    public bool MayHaveKinks => Rule?.Selects == true || Rule == IntervalRules.Abs || Rule == IntervalRules.Hypot || node.Operation
        is Interpolate or Scan { Kind: ScanKind.Sort } or Reduce { Kind: Reduction.Max or Reduction.Min or Reduction.Norm };

    /// <summary>The <see cref="Effort"/> of its range.</summary>
    public double Cost => Overhead + node.Operation switch
    {
        Literal or Input => 0,
        _ => node.Operation.Terms(node) * (Rule?.Cost ?? 1),
    };

    /// <summary>For a view or a placing, where each entry comes from. Pieces is null for a view.</summary>
    public (int[]? Pieces, int[] Entries) Sources => _sources ??= FindSources();

    /// <summary>The nodes that the outputs need. Those at a boundary are given.</summary>
    public static PlannedNode[] Plan(IReadOnlyList<Node> outputs, Func<Node, bool> isBoundary)
    {
        var order = Node.InOrder(outputs, isBoundary);
        var plan = new PlannedNode[order.Count];
        Dictionary<Node, int> slots = new(order.Count);
        for (var slot = 0; slot < plan.Length; slot++)
        {
            var inputs = new int[isBoundary(order[slot]) ? 0 : order[slot].Inputs.Length];
            for (var i = 0; i < inputs.Length; i++)
            {
                inputs[i] = slots[order[slot].Inputs[i]];
                plan[inputs[i]].LastReader = slot;
            }

            plan[slot] = new PlannedNode(order[slot], slot, inputs);
            slots[order[slot]] = slot;
        }

        foreach (var output in outputs)
        {
            plan[slots[output]].LastReader = int.MaxValue;
        }

        return plan;
    }

    /// <summary>The ranges of its inputs, from those of all slots.</summary>
    public IntervalArray[] InputsFrom(IntervalArray[] ranges)
    {
        var arguments = new IntervalArray[inputs.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = ranges[inputs[i]];
        }

        return arguments;
    }

    private (int[]? Pieces, int[] Entries) FindSources()
    {
        var entries = new int[node.Length];
        if (node.Operation is View view)
        {
            for (var i = 0; i < entries.Length; i++)
            {
                entries[i] = view.Layout.PositionOf(i);
            }

            return (null, entries);
        }

        var pieces = new int[node.Length];
        var layouts = ((Place)node.Operation).Layouts;
        for (var piece = 0; piece < layouts.Length; piece++)
        {
            for (var i = 0; i < layouts[piece].Length; i++)
            {
                var position = layouts[piece].PositionOf(i);
                pieces[position] = piece;
                entries[position] = i;
            }
        }

        return (pieces, entries);
    }
}
