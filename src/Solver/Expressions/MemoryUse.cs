using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Evaluation;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Tangents;

namespace LpService.Solver.Expressions;

/// <summary>What an expression will hold, worked out from its schedules before any of it is allocated.</summary>
internal static class MemoryUse
{
    // A node, its entry in a schedule, and its step in a tape.
    private const int BytesPerNode = 400;

    /// <exception cref="ExpressionException">An evaluation would hold too much.</exception>
    public static void Check(ExpressionGraph graph, Schedule evaluation, ExpressionLimits limits)
    {
        var constants = new ConstantStore().Plan(evaluation.Given);
        if (BlockFusion.ValuesHeld(evaluation) + BlockFusion.ValuesHeld(constants) > Budget.MostValuesHeld(limits))
        {
            var largest = evaluation.Steps.Concat(constants.Steps).MaxBy(node => node.Length);
            throw new Budget(graph.Source, limits).TooMuchMemory(largest?.Origin?.Span ?? default);
        }
    }

    public static long Bytes(ExpressionGraph graph, Schedule evaluation, TangentPlan derivative)
    {
        var constants = new ConstantStore().Plan(evaluation.Given.Concat(derivative.Slopes.Given));
        Schedule[] schedules = [constants, evaluation, derivative.Slopes, derivative.Product];

        // Each schedule but that of the constants has its own copy of x or of the direction.
        var values = schedules.Sum(BlockFusion.ValuesHeld) + ((schedules.Length - 1L) * graph.Point.Length);
        var nodes = Node.InOrder([graph.Result, derivative.Result]);
        values += nodes.Where(node => node.Operation is Literal).Sum(node => (long)node.Length);

        // A transposed product holds the matrix both ways.
        var sparseBytes = nodes.Select(node => node.Operation).OfType<SparseProduct>()
            .GroupBy(product => product.Given, (matrix, uses) => (uses.Any(use => use.IsTransposed) ? 2 : 1)
                * (((long)(sizeof(double) + sizeof(int)) * matrix.Count) + ((long)sizeof(int) * Math.Max(matrix.Rows, matrix.Columns))))
            .Sum();
        return (sizeof(double) * values) + sparseBytes + ((long)BytesPerNode * nodes.Count);
    }
}
