using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>
/// Follows a non-finite entry of the result back to the node where it arose. It goes entry by entry, so that a NaN which
/// <c>where</c> or a slice discards, or an infinity which <c>exp</c> turns to 0, is not blamed for a later fault.
/// </summary>
internal sealed class NonFiniteTrace(double[] x)
{
    // Each round evaluates the graph again, and keeps this many values of the nodes nearest the trail: 128 MB.
    private const int ValuesPerRound = 1 << 24;
    private const int MostRounds = 8;

    private Dictionary<Node, double[]> _values = [];

    /// <summary>The earliest node to blame for an entry that has this value, and the value that it gave.</summary>
    public (Node Node, double Value) Follow(Node node, int entry, double value)
    {
        for (var rounds = 0; ;)
        {
            if (!node.Inputs.All(IsAtHand) && rounds++ < MostRounds)
            {
                Recompute(node);
            }

            if (!node.Inputs.All(IsAtHand) || Cause(node, entry) is not var (cause, at) || cause.Origin is null)
            {
                return (node, value);
            }

            (node, entry) = (cause, at);
            value = ValueAt(node, entry);
        }
    }

    private bool IsAtHand(Node node) =>
        Underlying(node) is var stored && (stored.Operation is Literal or Input || _values.ContainsKey(stored));

    private static Node Underlying(Node node)
    {
        while (node.Operation is View)
        {
            node = node.Inputs[0];
        }

        return node;
    }

    private double ValueAt(Node node, int entry)
    {
        for (; node.Operation is View view; node = node.Inputs[0])
        {
            entry = view.Layout.PositionOf(entry);
        }

        var values = node.Operation switch { Literal literal => literal.Values, Input => x, _ => _values[node] };
        return values[values.Length == 1 ? 0 : entry];
    }

    private void Recompute(Node reader)
    {
        List<Node> kept = [];
        var room = ValuesPerRound;
        foreach (var node in reader.Inputs.Select(Underlying).Concat(Enumerable.Reverse(Node.InOrder(reader.Inputs))).Distinct())
        {
            if (node.Operation is not (View or Literal or Input) && node.Length <= room)
            {
                kept.Add(node);
                room -= node.Length;
            }
        }

        _values.Clear();
        var tape = new Tape(BlockFusion.Plan(kept, _ => false), _ => x);
        tape.Run(CancellationToken.None);
        _values = kept.ToDictionary(node => node, node => tape[node]);
    }

    private (Node Node, int Entry)? Cause(Node node, int entry)
    {
        foreach (var (input, at) in Sources(node, entry))
        {
            if (!double.IsFinite(ValueAt(input, input.Length == 1 ? 0 : at)))
            {
                return (input, input.Length == 1 ? 0 : at);
            }
        }

        return null;
    }

    /// <summary>The entries of the inputs that an entry is computed from, or more.</summary>
    private IEnumerable<(Node Node, int Entry)> Sources(Node node, int entry)
    {
        var inputs = node.Inputs;
        return node.Operation switch
        {
            Entrywise => inputs.Select(input => (input, entry)),
            Choose => [(inputs[ValueAt(inputs[0], inputs[0].Length == 1 ? 0 : entry) != 0 ? 1 : 2], entry)],
            View view => [(inputs[0], view.Layout.PositionOf(entry))],
            Gather => ValueAt(inputs[1], entry) is >= 0 and var at && at < inputs[0].Length ? [(inputs[0], (int)at)] : [(inputs[1], entry)],
            Place place => Enumerable.Range(0, inputs.Length).Reverse()
                .SelectMany(i => Enumerable.Range(0, place.Layouts[i].Length)
                    .Where(k => place.Layouts[i].PositionOf(k) == entry).Select(k => (inputs[i], k)))
                .Take(1),
            Reduce { Axis: var axis } => Enumerable.Range(0, axis.Length).Select(k => (inputs[0], axis.StartOf(entry) + (k * axis.Inner))),
            _ => inputs.SelectMany(input => Enumerable.Range(0, input.Length).Select(k => (input, k))),
        };
    }
}
