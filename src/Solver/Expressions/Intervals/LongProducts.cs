using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>The quick way to the range of a large parameter times a vector that depends on x.</summary>
internal static class LongProducts
{
    /// <summary>Shorter products take under a millisecond as they are, and stay exact where they can.</summary>
    private const double FewestTerms = 20_000;

    /// <summary>Null if the node is no such product.</summary>
    public static IntervalArray? TryRange(Node node, IntervalArray[] inputs, bool isCompensated)
    {
        if (node.Stage != Stage.Point || node.Operation is not (SparseProduct or MatrixProduct) || node.Operation.Terms(node) < FewestTerms)
        {
            return null;
        }

        return node.Operation switch
        {
            SparseProduct { Columns: 1, Matrix: var matrix } when BallVector.Of(inputs[0]) is { } v =>
                Collect(node.Length, isCompensated, i => v.Dot(matrix, i)),
            MatrixProduct { Batch: 1, Columns: 1 } when inputs[0].ExactValues is { } a && BallVector.Of(inputs[1]) is { } v =>
                Collect(node.Length, isCompensated, i => v.Dot(a.AsSpan(i * inputs[1].Length), stride: 1)),
            MatrixProduct { Batch: 1, Rows: 1 } when inputs[1].ExactValues is { } a && BallVector.Of(inputs[0]) is { } v =>
                Collect(node.Length, isCompensated, i => v.Dot(a.AsSpan(i), stride: node.Length)),
            _ => null,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Collect(int length, bool isCompensated, Func<int, Compensated> entryAt)
    {
        var y = new IntervalArray(length);
        for (var i = 0; i < length; i++)
        {
            if (isCompensated)
            {
                y.Set(i, entryAt(i));
            }
            else
            {
                y[i] = entryAt(i).Rounded;
            }
        }

        return y;
    }
}
