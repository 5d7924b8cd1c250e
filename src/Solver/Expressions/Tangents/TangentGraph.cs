using System.Diagnostics;
using LpService.Solver.Expressions.Graph;
using static LpService.Solver.Expressions.Graph.ChainRules;

namespace LpService.Solver.Expressions.Tangents;

/// <summary>
/// The interpreter that differentiates, in forward mode. Its values are nodes: the change in the result along a direction is more
/// graph, which the evaluator runs with all its fusion. The nodes of <see cref="Stage.Direction"/> are linear in the direction, and are
/// only Add, Subtract, Negate, Scale, Choose, View, Place, Gather, ScatterInto, sums, cumulative sums, products and Solve.
/// </summary>
internal sealed class TangentGraph
{
    private readonly Dictionary<Node, Node> _changes = [];

    public TangentGraph(ExpressionGraph graph)
    {
        _changes[graph.Point] = new Node(new Input(Stage.Direction), graph.Point.Length, []);
        foreach (var node in Node.InOrder([graph.Result], node => node.Stage == Stage.Constant))
        {
            if (node.Inputs.Any(_changes.ContainsKey) && Differentiate(node) is { } change)
            {
                _changes[node] = Stretched(change, node.Length);
            }

            CoversEveryNode &= node.Stage == Stage.Constant || _changes.ContainsKey(node);
        }

        Result = ChangeOrZeros(graph.Result);
    }

    /// <summary>J·direction.</summary>
    public Node Result { get; }

    /// <summary>Whether every node that depends on x has a change, as a comparison or a rounding has not.</summary>
    public bool CoversEveryNode { get; } = true;

    private static Node Stretched(Node node, int length) => node.Length == length ? node : node.Viewed(Layout.Run(0, length, 0));

    private Node ChangeOrZeros(Node node) => _changes.GetValueOrDefault(node) ?? Stretched(0, node.Length);

    private Node? Differentiate(Node y)
    {
        var inputs = y.Inputs;
        return y.Operation switch
        {
            Entrywise function => function.Derivative?.Invoke(y, Change(0), Change(1)),
            Choose => (Change(1) ?? Change(2)) is null ? null : Node.Where(inputs[0], Change(1) ?? 0, Change(2) ?? 0),
            View or SparseProduct => Again(Change(0)),
            Place => Again([.. inputs.Select((_, i) => Change(i) ?? 0)]),
            Gather => Again(Change(0), inputs[1]),
            ScatterInto => Again(ChangeOrZeros(inputs[0]), inputs[1], ChangeOrZeros(inputs[2])),
            Reduce reduce => AxisRules.Differentiate(reduce, y, Change(0)!),
            Scan scan => AxisRules.Differentiate(scan, y, Change(0)!),
            SearchSorted => null,
            Interpolate => AxisRules.Interpolation(y, Change(0), Change(1), Change(2)),
            MatrixProduct => Plus(Again(Change(0), inputs[1]), Again(inputs[0], Change(1))),
            Solve solve => MatrixRules.Differentiate(solve, y, Change(0), Change(1)),
            Factorize factorize => MatrixRules.Differentiate(factorize, y, Change(0)!),
            _ => throw new UnreachableException($"{y.Operation} has no derivative."),
        };

        Node? Change(int input) => input < inputs.Length ? _changes.GetValueOrDefault(inputs[input]) : null;

        // An operation that is linear in an input applies to its change as it stands.
        Node? Again(params Node?[] changed) => changed.Contains(null) ? null : new Node(y.Operation, y.Length, [.. changed!], y.Origin);
    }
}
