using System.Collections.Immutable;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Graph;

/// <summary>What a node's value changes with. A node is of the latest stage among its inputs.</summary>
internal enum Stage
{
    Constant,

    /// <summary>It depends on x.</summary>
    Point,

    /// <summary>It is part of a derivative, and is linear in the direction.</summary>
    Direction,
}

/// <summary>The text that a node came from, and the user's name for the function or operator there.</summary>
internal sealed record Origin(TextSpan Span, string Name);

/// <summary>
/// An operation and its inputs. Its value is a flat array in row-major order, so a reshape needs no node: an operation that cares
/// about axes carries them itself. Nodes are immutable, hold no computed values, and are equal only to themselves.
/// </summary>
internal sealed class Node
{
    /// <summary>Without an origin of its own, the node takes that of an input.</summary>
    public Node(Operation operation, int length, ImmutableArray<Node> inputs, Origin? origin = null)
    {
        Operation = operation;
        Length = length;
        Inputs = inputs;
        Origin = origin;
        Stage = operation is Input variable ? variable.Stage : Stage.Constant;
        foreach (var input in inputs)
        {
            Stage = input.Stage > Stage ? input.Stage : Stage;
            Origin ??= input.Origin;
        }
    }

    public Operation Operation { get; }

    public int Length { get; }

    public ImmutableArray<Node> Inputs { get; }

    public Stage Stage { get; }

    /// <summary>Null only for x, parameters, and numbers that a rule of differentiation brought in.</summary>
    public Origin? Origin { get; }

    /// <summary>The value, if this is a literal of one entry.</summary>
    public double? Number => Operation is Literal { Values: [var value] } ? value : null;

    /// <summary>The predicted cost of computing it from its inputs, in multiply-adds of a dense product.</summary>
    public double Cost => Operation.Terms(this) * Operation.CostPerTerm;

    public static implicit operator Node(double value) => new(new Literal([value]), 1, []);

    public static Node operator -(Node a) => Functions.Negate.Of(a);

    public static Node operator +(Node a, Node b) => Functions.Add.Of(a, b);

    public static Node operator -(Node a, Node b) => Functions.Subtract.Of(a, b);

    public static Node operator *(Node a, Node b) => Functions.Multiply.Of(a, b);

    public static Node operator /(Node a, Node b) => Functions.Divide.Of(a, b);

    /// <summary>The length of an entrywise result, whose inputs each have that length or are one number.</summary>
    public static int CommonLength(ReadOnlySpan<Node> inputs)
    {
        foreach (var input in inputs)
        {
            if (input.Length != 1)
            {
                return input.Length;
            }
        }

        return 1;
    }

    public static Node Where(Node condition, Node whenTrue, Node whenFalse) =>
        new(new Choose(), CommonLength([condition, whenTrue, whenFalse]), [condition, whenTrue, whenFalse]);

    /// <summary>
    /// The nodes that the outputs need, each once and after its inputs. It does not look behind a node that is a boundary.
    /// </summary>
    public static List<Node> InOrder(IEnumerable<Node> outputs, Func<Node, bool>? isBoundary = null)
    {
        List<Node> order = [];
        HashSet<Node> seen = [];
        Stack<(Node Node, int NextInput)> path = [];
        foreach (var output in outputs)
        {
            Visit(output);
            while (path.TryPop(out var top))
            {
                if (top.NextInput == top.Node.Inputs.Length)
                {
                    order.Add(top.Node);
                    continue;
                }

                path.Push((top.Node, top.NextInput + 1));
                Visit(top.Node.Inputs[top.NextInput]);
            }
        }

        return order;

        void Visit(Node node)
        {
            if (seen.Add(node))
            {
                path.Push((node, isBoundary?.Invoke(node) == true ? node.Inputs.Length : 0));
            }
        }
    }

    public Node Viewed(Layout layout) => new(new View(layout.Compact()), layout.Length, [this]);
}
