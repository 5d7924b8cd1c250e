using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>Which nodes the evaluator computes block by block inside their readers, and what the resulting schedules hold.</summary>
internal sealed class BlockFusion : IFusionRules
{
    /// <summary>Shorter arrays stay in the cache anyway, so they are neither fused nor split.</summary>
    public const int ShortestFused = 128;

    private static readonly BlockFusion Rules = new();

    public static Schedule Plan(IReadOnlyList<Node> outputs, Func<Node, bool> isGiven) => new(outputs, isGiven, Rules);

    /// <summary>
    /// Plans one stage, given the earlier ones. A large broadcast is not taken as given, since it is better never stored.
    /// </summary>
    public static Schedule Plan(IReadOnlyList<Node> outputs, Stage stage) =>
        Plan(outputs, node => node.Stage < stage && !IsLargeBroadcast(node));

    /// <summary>How many doubles a tape for the schedule allocates, apart from its few blocks of scratch.</summary>
    public static long ValuesHeld(Schedule schedule) => schedule.BufferLengths.Sum(length => (long)length) + schedule.Steps.Sum(ScratchOf);

    /// <summary>Whether any run of the node's entries can be computed alone.</summary>
    public static bool IsBlockwise(Node node) => node.Operation
        is Entrywise or Choose or Iota or View or Gather or SearchSorted or Interpolate or SparseProduct or MatrixProduct { Columns: 1 }
        || IsFold(node);

    public bool Streams(Node reader, int input) => reader.Operation switch
    {
        Entrywise or Choose or Place => true,
        Gather or SearchSorted or Interpolate => input == reader.Inputs.Length - 1,
        MatrixProduct { Batch: 1, Rows: 1, Columns: > 1 } => input == 0,
        _ => IsFold(reader),
    };

    public bool Fuses(Node node, int readings) =>
        node.Length >= ShortestFused && IsBlockwise(node) && (readings == 1 || node.Operation is View or Iota);

    private static bool IsLargeBroadcast(Node node) =>
        node.Operation is View && node.Length >= ShortestFused && node.Length > node.Inputs[0].Length;

    private static bool IsFold(Node node) => node.Operation is Reduce { Kind: Reduction.Sum or Reduction.Max or Reduction.Min };

    private static long ScratchOf(Node step) => step.Operation switch
    {
        Solve solve => 2L * solve.Order * solve.Order,
        Factorize factorize => 4L * factorize.Rows * factorize.Columns,
        Scan scan => 2L * Math.Min(2, scan.Axis.Lanes) * scan.Axis.Length,
        Reduce reduce when !IsFold(step) => (long)Math.Min(2, reduce.Axis.Lanes) * reduce.Axis.Length,
        MatrixProduct { Rows: 1 } => step.Length,
        _ => 0,
    };
}
