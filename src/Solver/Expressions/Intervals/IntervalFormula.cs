using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// The interpreter that computes intervals: enclosures of f and of g(x) = f(x) − x, in exact arithmetic. Constants get intervals too,
/// once. It serves one thread, and every method throws once its <see cref="Effort"/> is spent.
/// </summary>
internal sealed class IntervalFormula
{
    /// <summary>The most intervals held at once, at 16 bytes each.</summary>
    public const int MostEntries = 24_000_000;

    // A longer constant is not worth a third array.
    private const int LongestCompensated = 1 << 20;

    private readonly IntervalArray[] _constants;

    public IntervalFormula(ExpressionGraph graph, Effort effort)
    {
        Graph = graph;
        Effort = effort;
        var image = Rewriting.Rewritten(graph.Result);
        var residual = Rewriting.Residual(image, graph.Point);
        Steps = PlannedNode.Plan([graph.Point, image, residual], static node => node.Stage == Stage.Constant);
        ImageSlot = Array.FindIndex(Steps, step => step.Node == image);
        ResidualSlot = Array.FindIndex(Steps, step => step.Node == residual);
        _constants = new IntervalArray[Steps.Length];
        ComputeConstants();
    }

    public ExpressionGraph Graph { get; }

    public Effort Effort { get; }

    public int Dimension => Graph.Point.Length;

    /// <summary>x is the first. Constants are given.</summary>
    public PlannedNode[] Steps { get; }

    public int ImageSlot { get; }

    public int ResidualSlot { get; }

    /// <summary>
    /// Why nothing computed here may be used: a constant that the compiler acted on is not proved to have the value that it found.
    /// </summary>
    public Node? Undecided { get; private set; }

    /// <summary>The first primitive with no interval rule. Whatever depends on it has an unknown range.</summary>
    public Node? WithoutRule { get; private set; }

    /// <summary>About the effort of preparing a formula and finding its range once.</summary>
    public static double CostOf(ExpressionGraph graph) => PlannedNode.Plan([graph.Result], static _ => false).Sum(step => step.Cost);

    /// <summary>g at one point, to about twice the digits of a double.</summary>
    public IntervalArray ResidualAt(double[] x)
    {
        IntervalArray[] ranges = [.. _constants];
        ranges[0] = IntervalArray.Exact(x);
        RunReleasing(Steps, ranges, Stage.Point);
        return ranges[ResidualSlot].Rounded;
    }

    /// <summary>The ranges of the nodes over a box.</summary>
    public BoxRanges Over(IntervalArray box)
    {
        var ranges = Array.ConvertAll(_constants, static constant => constant?.Rounded!);
        ranges[0] = box;
        return new BoxRanges(this, ranges, known: 1);
    }

    /// <summary>Computes the ranges of some slots from those before them.</summary>
    public void Compute(IntervalArray[] ranges, Range slots)
    {
        var held = 0L;
        foreach (var step in Steps.AsSpan(slots))
        {
            if (step.Node.Stage == Stage.Point)
            {
                Hold(ref held, step.Node.Length);
                ranges[step.Slot] = RangeRules<Interval>.Of(step, step.InputsFrom(ranges), Effort);
            }
        }
    }

    private static void Hold(ref long held, int entries)
    {
        held += entries;
        if (held > MostEntries)
        {
            throw new EffortSpentException();
        }
    }

    private void ComputeConstants()
    {
        var given = Array.FindAll(Steps, static step => step.Node.Stage == Stage.Constant);
        Node[] outputs = [.. given.Select(static step => step.Node), .. Graph.Decisions.Select(static decision => decision.Node)];
        var plan = PlannedNode.Plan(outputs, static _ => false);
        var ranges = new IntervalArray[plan.Length];
        WithoutRule = (Array.Find(plan, static step => !step.HasRule) ?? Array.Find(Steps, static step => !step.HasRule))?.Node;
        RunReleasing(plan, ranges, Stage.Constant);

        var byNode = plan.ToDictionary(static step => step.Node, step => ranges[step.Slot]);
        foreach (var step in given)
        {
            _constants[step.Slot] = byNode[step.Node];
        }

        Undecided = Graph.Decisions.FirstOrDefault(decision => !IsExactly(byNode[decision.Node], decision.Values))?.Node;

        static bool IsExactly(IntervalArray range, double[] values) => Enumerable.Range(0, values.Length)
            .All(i => double.IsNaN(values[i]) ? range[i].IsEmpty : range[i].IsPoint && range[i].Lower == values[i]);
    }

    // Computes the nodes of one stage in compensated arithmetic, and lets go of each after its last reader.
    private void RunReleasing(PlannedNode[] plan, IntervalArray[] ranges, Stage stage)
    {
        var held = 0L;
        foreach (var step in plan)
        {
            if (step.Node.Stage != stage || step.Node.Operation is Input)
            {
                continue;
            }

            Hold(ref held, Footprint(step.Node));
            var inputs = step.InputsFrom(ranges);
            ranges[step.Slot] = stage == Stage.Point || step.Node.Length <= LongestCompensated
                ? RangeRules<Compensated>.Of(step, inputs, Effort)
                : RangeRules<Interval>.Of(step, inputs, Effort);
            foreach (var input in step.Inputs)
            {
                if (plan[input].LastReader == step.Slot && ranges[input] is not null)
                {
                    ranges[input] = null!;
                    held -= Footprint(plan[input].Node);
                }
            }
        }

        int Footprint(Node node) => node.Stage != stage || node.Operation is Literal or Input ? 0 : node.Length;
    }
}
