using System.Diagnostics;
using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>Writes the slopes of one entry of a node. It is asked only about an entry that is defined all over the box.</summary>
internal delegate void RowRule(int entry, SlopeRow row);

/// <summary>The slopes of each primitive in its inputs, over a box. An index or condition that is not decided has every slope.</summary>
internal static class SlopeRules
{
    public static RowRule Of(PlannedNode planned, IntervalArray[] inputs, IntervalArray y, Effort effort) => planned.Node.Operation switch
    {
        Entrywise => EachEntry(planned.Rule!, inputs, y),
        View or Place => Moved(planned.Sources.Pieces, planned.Sources.Entries),
        Gather => Gathered(inputs[0].Length, inputs[1]),
        ScatterInto scatter => Scattered(Lookups.DecidedPositions(inputs[1], y.Length)!, y.Length, scatter.Adds),
        Choose => Chosen(inputs[0]),
        Reduce reduce => LaneSlopes.Of(reduce, inputs[0], y),
        Scan scan => LaneSlopes.Of(scan, inputs[0], y, effort),
        SearchSorted => Searched(y),
        Interpolate => Interpolated(inputs[0], inputs[1], inputs[2]),
        MatrixProduct product => MatrixSlopes.Of(product, inputs[0], inputs[1]),
        SparseProduct product => MatrixSlopes.Of(product),
        Solve solve => MatrixSlopes.Of(solve, inputs[0], y, effort),
        Factorize factorize => MatrixSlopes.Of(factorize, inputs[0], y, effort),
        var other => throw new UnreachableException($"{other} has no slopes."),
    };

    /// <summary>How many intermediate results follow the entries of a node. They are computed before them.</summary>
    public static int Intermediates(Node node) => node.Operation is Solve ? node.Length : 0;

    private static RowRule EachEntry(IntervalRule rule, IntervalArray[] inputs, IntervalArray y) =>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)] (i, row) =>
        {
            for (var input = 0; input < inputs.Length; input++)
            {
                if (!rule.Selects && !row.Varies(input))
                {
                    continue;
                }

                var slope = (input == 0 ? rule.ByA : rule.ByB!)(inputs[0][i], inputs[^1][i], y[i]);
                if (!rule.Selects)
                {
                    row.Add(input, i, slope);
                }
                else if (!slope.IsZero)
                {
                    row.Branch(input, i);
                }
            }
        };

    private static RowRule Moved(int[]? pieces, int[] entries) => (i, row) => row.Branch(pieces?[i] ?? 0, entries[i]);

    private static RowRule Gathered(int length, IntervalArray index) => (i, row) =>
    {
        var (first, last, _) = Lookups.Candidates(index[i], length);
        for (var k = first; k <= last; k++)
        {
            row.Branch(0, k);
        }

        row.Add(1, i, Interval.Entire);
    };

    private static RowRule Scattered(int[] positions, int length, bool adds)
    {
        // The values written at each position, as a chain from the last to the first. Numbers are from 1, and 0 ends a chain.
        var latest = new int[length];
        var earlier = new int[positions.Length];
        for (var k = 0; k < positions.Length; k++)
        {
            earlier[k] = latest[positions[k]];
            latest[positions[k]] = k + 1;
        }

        return (i, row) =>
        {
            if (adds || latest[i] == 0)
            {
                row.Add(0, i, 1);
            }

            for (var k = latest[i]; k > 0; k = adds ? earlier[k - 1] : 0)
            {
                row.Add(2, k - 1, 1);
            }
        };
    }

    private static RowRule Chosen(IntervalArray conditions) => (i, row) =>
    {
        var condition = conditions[i];
        if (!condition.IsZero)
        {
            row.Branch(1, i);
        }

        if (condition.IsZero || !condition.IsPoint)
        {
            row.Branch(2, i);
        }

        row.Add(0, i, Interval.Entire);
    };

    private static RowRule Searched(IntervalArray counts) => (i, row) =>
    {
        row.Add(1, i, Interval.Entire);
        for (var k = (int)counts[i].Lower; k < counts[i].Upper; k++)
        {
            row.Add(0, k, Interval.Entire);
        }
    };

    // On a segment of slope s, y is a mixture of two heights, and moving a knot is moving a the other way by that knot's weight.
    // The line is continuous in all three inputs, so the hull over the segments will do.
    private static RowRule Interpolated(IntervalArray knots, IntervalArray heights, IntervalArray a) => (i, row) =>
    {
        var (first, last) = Lookups.Segments(knots, a[i]);
        var slope = SlopeOn(first);
        for (var segment = first + 1; segment <= last; segment++)
        {
            slope = Interval.Hull(slope, SlopeOn(segment));
        }

        row.Add(2, i, slope);
        for (var knot = Math.Max(0, first - 1); knot <= Math.Min(last, knots.Length - 1); knot++)
        {
            // The knot ends one segment and starts the next. On any other it has no weight.
            var weight = first < knot || last > knot + 1 ? 0 : Interval.Empty;
            weight = knot >= first ? Interval.Hull(weight, IsLevel(knot) ? 1 : Lookups.ShareAlong(knot, knots, a[i])) : weight;
            weight = knot < last ? Interval.Hull(weight, IsLevel(knot + 1) ? 1 : 1 - Lookups.ShareAlong(knot + 1, knots, a[i])) : weight;
            row.Add(1, knot, weight);
            row.Add(0, knot, -slope * weight);
        }

        bool IsLevel(int segment) => segment == 0 || segment == knots.Length;

        Interval SlopeOn(int k) => IsLevel(k) ? 0 : (heights[k] - heights[k - 1]) / (knots[k] - knots[k - 1]);
    };
}
