using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>The slopes of reductions and scans.</summary>
internal static class LaneSlopes
{
    private static readonly Interval Share = new(0, 1);

    public static RowRule Of(Reduce reduce, IntervalArray a, IntervalArray y) => (number, row) =>
    {
        var lane = LaneRanges.Read(a, reduce.Axis, number);
        var start = reduce.Axis.StartOf(number);
        if (reduce.Kind is Reduction.Max or Reduction.Min)
        {
            var rivals = reduce.Kind == Reduction.Max ? lane : Array.ConvertAll(lane, static entry => -entry);
            AddLiveBranches(rivals, start, reduce.Axis.Inner, row);
            return;
        }

        var others = reduce.Kind == Reduction.Product ? ProductsOfOthers(lane) : null;
        for (var k = 0; k < lane.Length; k++)
        {
            var slope = reduce.Kind switch
            {
                Reduction.Sum => 1,
                Reduction.Product => others![k],
                Reduction.LogSumExp => Exponentials.Exp(lane[k] - y[number]).Intersect(Share),
                Reduction.Norm => NormSlope(lane[k], y[number], reduce.P),
                _ => Interval.Entire,
            };
            row.Add(0, start + (k * reduce.Axis.Inner), slope);
        }
    };

    public static RowRule Of(Scan scan, IntervalArray a, IntervalArray y, Effort effort) => (i, row) =>
    {
        var (_, length, inner) = scan.Axis;
        var place = i / inner % length;
        if (scan.Kind is ScanKind.CumulativeSum or ScanKind.CumulativeProduct)
        {
            var isProduct = scan.Kind == ScanKind.CumulativeProduct && place > 0;
            row.Add(0, i, isProduct ? y[i - inner] : 1);
            if (place > 0)
            {
                row.Add(SlopeRow.Self, i - inner, isProduct ? a[i] : 1);
            }

            return;
        }

        // A sorted entry is an order statistic of those that may equal it, so it moves no more and no less than they do.
        effort.Spend(length);
        for (int k = 0, position = i - (place * inner); k < length; k++, position += inner)
        {
            if (scan.Kind == ScanKind.ArgSort)
            {
                row.Add(0, position, Interval.Entire);
            }
            else if (a[position].Meets(y[i]))
            {
                row.Branch(0, position);
            }
        }
    };

    private static void AddLiveBranches(Interval[] lane, int start, int stride, SlopeRow row)
    {
        var leader = LaneRanges.Leader(lane);
        for (var k = 0; k < lane.Length; k++)
        {
            if (k == leader || lane[k].Upper > lane[leader].Lower)
            {
                row.Branch(0, start + (k * stride));
            }
        }
    }

    private static Interval[] ProductsOfOthers(Interval[] lane)
    {
        var others = new Interval[lane.Length];
        Interval before = 1, after = 1;
        for (var k = 0; k < lane.Length; k++)
        {
            others[k] = before;
            before *= lane[k];
        }

        for (var k = lane.Length - 1; k >= 0; k--)
        {
            others[k] *= after;
            after *= lane[k];
        }

        return others;
    }

    // sign(a)·(|a|/‖a‖)ᵖ⁻¹
    private static Interval NormSlope(Interval entry, Interval norm, double p) =>
        IntervalRules.AbsSlope(entry) * Powers.Power((entry.Abs() / norm).Intersect(Share) with { IsPartial = false }, (Interval)p - 1);
}
