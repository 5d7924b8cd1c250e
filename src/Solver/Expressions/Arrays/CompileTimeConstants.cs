using LpService.Solver.Expressions.Evaluation;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>Computes the few constants that the compiler must know, within a budget, and records those that it acts on.</summary>
internal sealed class CompileTimeConstants(GraphBuilder graph, ExpressionLimits limits)
{
    // About a tenth of a second in all. A constant that is only checked, and not needed, gets a few milliseconds.
    private const double MostCost = 3e8, MostCostOfCheck = 1e7;
    private const int MostValuesHeld = 1 << 24;

    // Nodes this short are kept, so that a loop which tests a running value does not compute it from the start each turn.
    private const int LongestKept = 64;

    // Planning and running a tape for a node takes about as long as this many steps of the compiler.
    private const int StepsPerNode = 3;

    private readonly ConstantStore _store = new();
    private readonly HashSet<Node> _decided = [];
    private readonly List<Decision> _decisions = [];
    private double _cost;
    private long _valuesHeld;

    public IReadOnlyList<Decision> Decisions => _decisions;

    /// <summary>The values of a constant, if it is cheap. They are only for checks: the graph must not come to depend on them.</summary>
    public double[]? Peek(Node node) => TryCompute(node, node.Operation is Literal ? MostCost : MostCostOfCheck);

    /// <summary>The values of a constant that the compiler will act on, or null if it depends on x or is too costly.</summary>
    public double[]? TryDecide(Node node)
    {
        var values = TryCompute(node, MostCost);
        if (values is not null && node.Operation is not Literal && _decided.Add(node))
        {
            _decisions.Add(new Decision(node, values));
        }

        return values;
    }

    /// <summary>The values of an array that must be known when compiling. The role names it in errors.</summary>
    public double[] Decide(NdArray array, TextSpan span, string role) => TryDecide(array.Node) ?? throw (array.IsConstant
        ? graph.Error(span, $"{role} comes from arrays too large to compute when compiling.", "Pass it as a parameter.")
        : graph.Error(span, $"{role} cannot depend on x.", "Choose between values with where(condition, a, b)."));

    public double Number(NdArray array, TextSpan span, string role) =>
        array.Rank == 0 ? Decide(array, span, role)[0] : throw graph.Error(span, $"{role} must be a number, not {array}.");

    public double WholeNumber(NdArray array, TextSpan span, string role) => Whole(Number(array, span, role), span, role);

    public double Whole(double value, TextSpan span, string role) => double.IsInteger(value)
        ? value
        : throw graph.Error(span, $"{role} must be a whole number, not {Phrase.Number(value)}.", "Divide with // to round down.");

    private double[]? TryCompute(Node node, double mostCost)
    {
        // Whoever asks goes through the values, so even those at hand count.
        if (node.Stage != Stage.Constant || (node.Length > LongestKept && _cost + node.Length > MostCost))
        {
            return null;
        }

        if (!_store.Has(node))
        {
            var needed = Node.InOrder([node], _store.Has);
            graph.SpendSteps(StepsPerNode * needed.Count);
            var brief = needed.Where(part => part.Length <= LongestKept && !_store.Has(part)).ToList();
            List<Node> kept = [node, .. brief, .. brief.Where(part => part.Operation is View).Select(part => part.Inputs[0])];
            var plan = _store.Plan(kept);
            var held = _valuesHeld + BlockFusion.ValuesHeld(plan);
            if (plan.Cost > Math.Min(mostCost, MostCost - _cost) || held > Math.Min(MostValuesHeld, Budget.MostValuesHeld(limits)))
            {
                return null;
            }

            _store.Compute(kept, CancellationToken.None);
            _cost += plan.Cost;
            _valuesHeld += kept.Distinct().Sum(part => (long)part.Length);
        }

        _cost += node.Length;
        return _store[node];
    }
}
