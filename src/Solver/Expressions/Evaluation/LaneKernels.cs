using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Special;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>The functions that need a whole lane, with NumPy's accuracy and its treatment of NaN and infinity.</summary>
internal static class LaneKernels
{
    private const int LongestPlainSum = 256;

    public static LaneKernel Of(Reduce reduce) => reduce.Kind switch
    {
        Reduction.Product => Product,
        Reduction.LogSumExp => LogSumExp,
        Reduction.Norm => (lane, result) => result[0] = Vectors.Length(lane, reduce.P),
        _ => (lane, result) => result[0] = ArgMax(lane),
    };

    public static LaneKernel Of(Scan scan) => scan.Kind switch
    {
        ScanKind.CumulativeSum => Accumulate<VectorFunctions.Add>,
        ScanKind.CumulativeProduct => Accumulate<VectorFunctions.Multiply>,
        ScanKind.Sort => Sort,
        _ => ArgSort,
    };

    /// <summary>Multiplies in order, since another order could overflow where NumPy's does not.</summary>
    private static void Product(Span<double> lane, Span<double> result)
    {
        Accumulate<VectorFunctions.Multiply>(lane, lane);
        result[0] = lane[^1];
    }

    private static void Accumulate<T>(Span<double> lane, Span<double> result)
        where T : struct, IVectorFunction
    {
        var running = result[0] = lane[0];
        for (var i = 1; i < lane.Length; i++)
        {
            result[i] = running = T.Of(running, lane[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int ArgMax(ReadOnlySpan<double> lane)
    {
        var best = 0;
        for (var i = 1; i < lane.Length && !double.IsNaN(lane[best]); i++)
        {
            best = lane[i] <= lane[best] ? best : i;
        }

        return best;
    }

    private static void LogSumExp(Span<double> lane, Span<double> result)
    {
        var top = ArgMax(lane);
        var largest = result[0] = lane[top];
        if (double.IsFinite(largest))
        {
            VectorKernel<VectorFunctions.Subtract>.Run(lane, result, lane);
            VectorKernel<VectorFunctions.Exp>.Run(lane, lane, lane);

            // The largest term is exactly 1. Leaving it out of the sum keeps the digits of the small ones.
            lane[top] = 0;
            result[0] = largest + ElementaryFunctions.LogOnePlus(Sum(lane));
        }
    }

    private static double Sum(ReadOnlySpan<double> lane) =>
        lane.Length <= LongestPlainSum ? TensorPrimitives.Sum(lane) : Sum(lane[..(lane.Length / 2)]) + Sum(lane[(lane.Length / 2)..]);

    private static void Sort(Span<double> lane, Span<double> result)
    {
        lane.Sort();
        MoveNaNsLast(lane, lane, result);
    }

    private static void ArgSort(Span<double> lane, Span<double> result)
    {
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = i;
        }

        lane.Sort(result);
        for (int first = 0, i = 1; i <= lane.Length; i++)
        {
            if (i == lane.Length || !lane[i].Equals(lane[first]))
            {
                result[first..i].Sort();
                first = i;
            }
        }

        MoveNaNsLast(lane, result, lane);
        lane.CopyTo(result);
    }

    // .NET sorts NaN first, and NumPy last.
    private static void MoveNaNsLast(ReadOnlySpan<double> sorted, ReadOnlySpan<double> items, Span<double> result)
    {
        var count = 0;
        while (count < sorted.Length && double.IsNaN(sorted[count]))
        {
            count++;
        }

        items[count..].CopyTo(result);
        items[..count].CopyTo(result[^count..]);
    }
}
