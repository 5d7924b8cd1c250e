using System.Collections.Immutable;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>
/// Makes the nodes of one expression. It charges each to the budget, gives equal operations on equal inputs one node, and replaces
/// a constant by its value only where no rounding is involved.
/// </summary>
internal sealed class GraphBuilder
{
    // Whole numbers below this add, multiply and divide exactly, whenever the rounded result is also one.
    private const double ExactWholeNumbers = 1L << 52;

    private readonly Dictionary<Recipe, Node> _nodes = [];
    private readonly Dictionary<long, Node> _numbers = [];
    private Origin _origin = new(default, "");

    public GraphBuilder(SourceText source, ExpressionLimits limits)
    {
        Source = source;
        Budget = new Budget(source, limits);
        Constants = new CompileTimeConstants(this, limits);
    }

    public SourceText Source { get; }

    public Budget Budget { get; }

    public CompileTimeConstants Constants { get; }

    public Branches Branches { get; } = new();

    /// <summary>Whether Python's meaning holds where a plain formula has another, as for sum(M) and M[(i, j)].</summary>
    public bool IsPython { get; init; }

    /// <summary>The text that is being compiled, which new nodes and errors refer to.</summary>
    public Origin Origin => _origin;

    /// <summary>Where an error in that text is pointed out.</summary>
    public TextSpan Fault { get; private set; }

    /// <summary>The last * between a matrix and an array: the likely slip if shapes then fail to fit.</summary>
    public TextSpan? EntrywiseMatrixProduct { get; set; }

    /// <summary>Moves on to some text. Errors point at its start, or at <paramref name="fault"/>.</summary>
    public void Focus(TextSpan span, string name, TextSpan? fault = null)
    {
        _origin = new Origin(span, name);
        Fault = fault ?? span;
    }

    public ExpressionException Error(string reason, string? hint = null) => Source.Error(Fault, reason, hint);

    public ExpressionException Error(TextSpan at, string reason, string? hint = null) => Source.Error(at, reason, hint);

    public void SpendSteps(double steps) => Budget.SpendSteps(steps, _origin.Span);

    public int Size(double count) => Budget.Size(count, _origin.Span);

    /// <summary>
    /// The length of a shape that is within the limits. An empty axis counts as 1 there, so that strides cannot overflow.
    /// </summary>
    public int Size(int[] shape)
    {
        var size = 1.0;
        foreach (var length in shape)
        {
            size *= Math.Max(1, length);
        }

        Size(size);
        return shape.Length <= Shapes.MostAxes ? Layout.LengthOf(shape) : throw Error($"This would have more than {Shapes.MostAxes} axes.");
    }

    public Node Literal(double[] values) => new(new Literal(values), values.Length, [], _origin);

    /// <summary>Finite numbers are shared. Any other keeps its own place in the text, since it may be blamed.</summary>
    public Node Number(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        if (!double.IsFinite(value) || !_numbers.TryGetValue(bits, out var node))
        {
            _numbers[bits] = node = Literal([value]);
        }

        return node;
    }

    public Node Add(Operation operation, int length, params ReadOnlySpan<Node> inputs)
    {
        if (length == 0)
        {
            return Literal([]);
        }

        var recipe = new Recipe(operation, length, [.. inputs]);
        if (!_nodes.TryGetValue(recipe, out var node))
        {
            _nodes[recipe] = node = new Node(operation, length, recipe.Inputs, _origin);

            // A view costs nothing until something reads it.
            var values = operation is View ? 0 : operation.Terms(node);
            foreach (var input in inputs)
            {
                values = Math.Max(values, input.Operation is View ? input.Length : 0);
            }

            Budget.SpendValues(values, _origin.Span);
            SpendSteps(1);
        }

        return node;
    }

    public Node Apply(Entrywise function, params ReadOnlySpan<Node> inputs)
    {
        if (function.Exactness != Exactness.Rounded && inputs[0].Number is { } a && inputs[^1].Number is { } b)
        {
            var value = function.Kernel.At(a, b);
            var isWhole = IsExactWhole(a) && IsExactWhole(b) && IsExactWhole(value) && (function != Functions.Power || b >= 0);
            if (function.Exactness == Exactness.Always || isWhole)
            {
                return Number(value);
            }
        }

        return Add(function, Node.CommonLength(inputs), inputs);
    }

    /// <summary>The branches are equally long, or one number.</summary>
    public Node Choose(Node condition, Node whenTrue, Node whenFalse)
    {
        var length = Node.CommonLength([condition, whenTrue, whenFalse]);
        if (condition.Number is not null || whenTrue == whenFalse)
        {
            var chosen = condition.Number == 0 ? whenFalse : whenTrue;
            return chosen.Length == length ? chosen : View(chosen, Layout.Run(0, length, 0));
        }

        return Add(new Choose(), length, condition, whenTrue, whenFalse);
    }

    public Node View(Node source, Layout layout)
    {
        if (layout.Length == source.Length && layout.Offset == 0 && layout.IsContiguous)
        {
            return source;
        }

        return (source.Operation, layout.Length) switch
        {
            (_, 0) => Literal([]),
            (Literal literal, 1) => Number(literal.Values[layout.Offset]),
            (Iota, 1) => Number(layout.Offset),
            (View inner, 1) => View(source.Inputs[0], Layout.Run(inner.Layout.PositionOf(layout.Offset), 1)),
            (View { Layout: { Strides: [var step] } inner }, _) => View(
                source.Inputs[0], new Layout(inner.PositionOf(layout.Offset), layout.Shape, [.. layout.Strides.Select(old => old * step)])),
            _ => Add(new View(layout.Compact()), layout.Length, source),
        };
    }

    /// <summary>Writes pieces, which together cover the result. A list of literal numbers is itself a literal.</summary>
    public Node Place(int length, List<(Layout Layout, Node Node)> pieces)
    {
        pieces.RemoveAll(piece => piece.Layout.Length == 0);
        if (pieces is [var (layout, only)] && only.Length == length && layout.IsContiguous)
        {
            return only;
        }

        if (pieces.TrueForAll(piece => piece.Layout.Length == 1 && piece.Node.Number is { } number && double.IsFinite(number)))
        {
            var values = new double[length];
            pieces.ForEach(piece => values[piece.Layout.Offset] = piece.Node.Number!.Value);
            return Literal(values);
        }

        return Add(new Place([.. pieces.Select(piece => piece.Layout.Compact())]), length, [.. pieces.Select(piece => piece.Node)]);
    }

    private static bool IsExactWhole(double value) => double.IsInteger(value) && Math.Abs(value) < ExactWholeNumbers;

    private readonly record struct Recipe(Operation Operation, int Length, ImmutableArray<Node> Inputs)
    {
        public bool Equals(Recipe other) =>
            Length == other.Length && Operation == other.Operation && Inputs.AsSpan().SequenceEqual(other.Inputs.AsSpan());

        public override int GetHashCode()
        {
            var hash = HashCode.Combine(Operation, Length);
            foreach (var input in Inputs)
            {
                hash = HashCode.Combine(hash, input);
            }

            return hash;
        }
    }
}
