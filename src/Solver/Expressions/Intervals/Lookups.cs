using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>Which entries of a table an interval may refer to, as an index or as a value to search for.</summary>
internal static class Lookups
{
    /// <summary>The positions that an index may name, and whether it may name none.</summary>
    public static (int First, int Last, bool MayMiss) Candidates(Interval index, int length) => index.IsEmpty
        ? (0, -1, true)
        : ((int)Math.Clamp(index.Lower, 0, length),
            (int)Math.Floor(Math.Clamp(index.Upper, -1, length - 1)),
            index.IsPartial || index.Lower < 0 || index.Upper >= length);

    /// <summary>Null unless every index is one position within the length.</summary>
    public static int[]? DecidedPositions(IntervalArray index, int length) =>
        index.All(entry => entry.IsPoint && entry.Lower >= 0 && entry.Lower < length)
            ? Array.ConvertAll(index.ToArray(static entry => entry.Lower), static position => (int)position)
            : null;

    /// <summary>How many entries of a sorted table are below each value, or also equal to it.</summary>
    public static IntervalArray Counts(IntervalArray table, IntervalArray a, bool countsEqual)
    {
        var isSorted = !table.HasPartial
            && Enumerable.Range(1, Math.Max(0, table.Length - 1)).All(k => table[k - 1].Upper <= table[k].Lower);
        return IntervalArray.Of(a.Length, i =>
        {
            var (least, most) = Count(table, a[i], countsEqual);
            return isSorted && !a[i].IsPartial ? new Interval(least, most) : Interval.Unknown;
        });
    }

    /// <summary>The broken line through the knots, which must be proved to rise strictly.</summary>
    public static IntervalArray Interpolated(IntervalArray knots, IntervalArray heights, IntervalArray a, Effort effort)
    {
        effort.Spend(knots.Length);
        var isLine = knots.All(static knot => knot.IsBounded && !knot.IsPartial)
            && Enumerable.Range(1, knots.Length - 1).All(k => knots[k - 1].Upper < knots[k].Lower);
        return IntervalArray.Of(a.Length, i =>
        {
            if (!isLine || a[i].IsPartial)
            {
                return Interval.Unknown;
            }

            var (first, last) = Segments(knots, a[i]);
            effort.Spend(last - first + 1);
            var hull = HeightOn(first, knots, heights, a[i]);
            for (var segment = first + 1; segment <= last; segment++)
            {
                hull = Interval.Hull(hull, HeightOn(segment, knots, heights, a[i]));
            }

            return hull;
        });
    }

    /// <summary>
    /// The segments that between them hold every value of a. Segment k runs from knot k − 1 to knot k, so the first and the last are the
    /// level ends.
    /// </summary>
    public static (int First, int Last) Segments(IntervalArray knots, Interval a)
    {
        var first = Count(knots, a, countsEqual: true).Least;
        return (first, Math.Max(first, Count(knots, a, countsEqual: false).Most));
    }

    /// <summary>How far along a sloping segment a is, from 0 to 1, while it is on that segment.</summary>
    public static Interval ShareAlong(int segment, IntervalArray knots, Interval a) =>
        Interval.Min(Interval.Max((a - knots[segment - 1]) / (knots[segment] - knots[segment - 1]), 0), 1);

    private static Interval HeightOn(int segment, IntervalArray knots, IntervalArray heights, Interval a)
    {
        if (segment == 0 || segment == knots.Length)
        {
            return heights[Math.Max(0, segment - 1)];
        }

        var left = heights[segment - 1];
        var right = heights[segment];
        return left.IsBounded && right.IsBounded
            ? (left + (ShareAlong(segment, knots, a) * (right - left))).Intersect(Interval.Hull(left, right))
            : Interval.Unknown;
    }

    private static (int Least, int Most) Count(IntervalArray table, Interval a, bool countsEqual) =>
        (Leading(table.Upper, a.Lower, countsEqual), Leading(table.Lower, a.Upper, countsEqual));

    private static int Leading(double[] table, double value, bool countsEqual)
    {
        int low = 0, high = table.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            var entry = table[middle];
            (low, high) = entry < value || (countsEqual && entry == value) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
