using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// The ranges of those reductions and scans that need a whole lane at once. A lane that may hold NaN has an unknown range.
/// </summary>
internal static class LaneRanges
{
    // An exponential or a power at each end of each entry.
    private const double CostPerEntry = 16;

    public static IntervalArray Of(Reduce reduce, IntervalArray a, Effort effort) => IntervalArray.Of(reduce.Axis.Lanes, number =>
    {
        effort.Spend(CostPerEntry * reduce.Axis.Length);
        var lane = Read(a, reduce.Axis, number);
        return reduce.Kind switch
        {
            not Reduction.ArgMax when Array.Exists(lane, static entry => entry.IsEmpty) => Interval.Empty,
            _ when Array.Exists(lane, static entry => entry.IsPartial) => Interval.Unknown,
            Reduction.LogSumExp =>
                new(LogSumExp(lane, static entry => entry.Lower).Lower, LogSumExp(lane, static entry => entry.Upper).Upper),
            Reduction.Norm => new(
                Norm(lane, static entry => entry.Mignitude, reduce.P).Lower, Norm(lane, static entry => entry.Magnitude, reduce.P).Upper),
            Reduction.ArgMax => ArgMax(lane),
            _ => Interval.Unknown,
        };
    });

    public static IntervalArray Of(Scan scan, IntervalArray a, Effort effort)
    {
        var y = new IntervalArray(a.Length);
        for (var number = 0; number < scan.Axis.Lanes; number++)
        {
            effort.CancellationToken.ThrowIfCancellationRequested();
            var lane = Read(a, scan.Axis, number);
            var result = scan.Kind switch
            {
                _ when Array.Exists(lane, static entry => entry.IsPartial) => null,
                ScanKind.Sort => Sorted(lane),
                ScanKind.ArgSort => Order(lane),
                _ => null,
            };
            for (var k = 0; k < lane.Length; k++)
            {
                y[scan.Axis.StartOf(number) + (k * scan.Axis.Inner)] = result?[k] ?? Interval.Unknown;
            }
        }

        return y;
    }

    public static Interval[] Read(IntervalArray a, Axis axis, int number)
    {
        var lane = new Interval[axis.Length];
        for (int k = 0, position = axis.StartOf(number); k < lane.Length; k++, position += axis.Inner)
        {
            lane[k] = a[position];
        }

        return lane;
    }

    /// <summary>The first entry with the highest lower end. The largest entry is never below it.</summary>
    public static int Leader(Interval[] lane)
    {
        var leader = 0;
        for (var k = 1; k < lane.Length; k++)
        {
            leader = lane[k].Lower > lane[leader].Lower ? k : leader;
        }

        return leader;
    }

    private static Interval LogSumExp(Interval[] lane, Func<Interval, double> end)
    {
        var largest = lane.Max(end);
        return double.IsInfinity(largest)
            ? largest
            : largest + Exponentials.Log(Sum(lane, entry => Exponentials.Exp((Interval)end(entry) - largest)));
    }

    private static Interval Norm(Interval[] lane, Func<Interval, double> size, double p)
    {
        var largest = lane.Max(size);
        return largest == 0 || double.IsInfinity(largest)
            ? largest
            : largest * Powers.Power(Sum(lane, entry => Powers.Power((Interval)size(entry) / largest, p)), 1 / (Interval)p);
    }

    private static Interval Sum(Interval[] lane, Func<Interval, Interval> term) =>
        lane.Aggregate(default(Interval), (sum, entry) => sum + term(entry));

    // A tie goes to the earlier entry.
    private static Interval ArgMax(Interval[] lane)
    {
        var leader = Leader(lane);
        var least = lane[leader].Lower;
        var first = Array.FindIndex(lane, entry => entry.Upper >= least);
        return new(first, Math.Max(leader, Array.FindLastIndex(lane, entry => entry.Upper > least)));
    }

    // The k-th smallest entry rises with every entry.
    private static Interval[] Sorted(Interval[] lane) =>
    [
        .. lane.Select(entry => entry.Lower).Order().Zip(lane.Select(entry => entry.Upper).Order(), (low, high) => new Interval(low, high)),
    ];

    private static Interval[] Order(Interval[] lane)
    {
        var order = Enumerable.Range(0, lane.Length).OrderBy(k => lane[k].Lower).ToList();
        var isDecided = order.Zip(order.Skip(1)).All(pair => pair.First < pair.Second
            ? lane[pair.First].Upper <= lane[pair.Second].Lower
            : lane[pair.First].Upper < lane[pair.Second].Lower);
        return [.. order.Select(place => isDecided ? place : new Interval(0, lane.Length - 1))];
    }
}
