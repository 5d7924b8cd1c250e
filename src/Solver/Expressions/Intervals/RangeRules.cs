using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// The range of each primitive from the ranges of its inputs: the natural interval extension. T is the arithmetic of sums, products and
/// extrema, plain or compensated. A primitive with no rule has an unknown range.
/// </summary>
internal static class RangeRules<T>
    where T : struct, IEnclosure<T>
{
    public static IntervalArray Of(PlannedNode planned, IntervalArray[] inputs, Effort effort)
    {
        effort.Spend(planned.Cost);
        var length = planned.Node.Length;
        return LongProducts.TryRange(planned.Node, inputs, typeof(T) == typeof(Compensated)) ?? planned.Node.Operation switch
        {
            Literal literal => IntervalArray.Exact(literal.Values),
            Iota => IntervalArray.Of(length, static i => i),
            Entrywise when planned.Rule == IntervalRules.Add || planned.Rule == IntervalRules.Subtract =>
                Sum(inputs[0], inputs[1], length, subtracts: planned.Rule == IntervalRules.Subtract),
            Entrywise when planned.Rule is { } rule => EachEntry(rule, inputs[0], inputs[^1], length, effort),
            View => inputs[0].Gather(planned.Sources.Entries),
            Place => Placed(planned.Sources.Pieces!, planned.Sources.Entries, inputs),
            Gather => Gathered(inputs[0], inputs[1], length, effort),
            ScatterInto scatter => Scattered(inputs[0], inputs[1], inputs[2], scatter.Adds),
            Choose => Chosen(inputs[0], inputs[1], inputs[2], length),
            Reduce { Kind: Reduction.Sum } sum => Fold(inputs[0], sum.Axis, length, static (a, b) => a + b),
            Reduce { Kind: Reduction.Product } product => Fold(inputs[0], product.Axis, length, static (a, b) => a * b),
            Reduce { Kind: Reduction.Max } max => Fold(inputs[0], max.Axis, length, T.Max),
            Reduce { Kind: Reduction.Min } min => Fold(inputs[0], min.Axis, length, T.Min),
            Scan { Kind: ScanKind.CumulativeSum } sums => Fold(inputs[0], sums.Axis, length, static (a, b) => a + b),
            Scan { Kind: ScanKind.CumulativeProduct } products => Fold(inputs[0], products.Axis, length, static (a, b) => a * b),
            Reduce reduce => LaneRanges.Of(reduce, inputs[0], effort),
            Scan scan => LaneRanges.Of(scan, inputs[0], effort),
            SearchSorted search => Lookups.Counts(inputs[0], inputs[1], search.CountsEqual),
            Interpolate => Lookups.Interpolated(inputs[0], inputs[1], inputs[2], effort),
            MatrixProduct product => Multiplied(inputs[0], inputs[1], product, effort),
            SparseProduct product => Multiplied(product, inputs[0], length),
            Solve solve => MatrixRanges.Solved(inputs[0], inputs[1], solve, effort),
            Factorize factorize when planned.HasRule => MatrixRanges.Factored(inputs[0], factorize, effort),
            _ => IntervalArray.Of(length, static _ => Interval.Unknown),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray EachEntry(IntervalRule rule, IntervalArray a, IntervalArray b, int length, Effort effort)
    {
        var y = new IntervalArray(length);
        var compensated = typeof(T) == typeof(Compensated) ? rule.CompensatedRange : null;
        var refined = typeof(T) == typeof(Compensated) ? rule.Refined : null;
        for (var i = 0; i < length; i++)
        {
            effort.CancellationToken.ThrowIfCancellationRequested();
            if (compensated is null)
            {
                var range = rule.Range(a[i], b[i]);
                y[i] = refined is null || range.IsPoint || range.IsPartial
                    ? range
                    : range.Intersect(refined(a.CompensatedAt(i), b.CompensatedAt(i)));
            }
            else
            {
                y.Set(i, compensated(a.CompensatedAt(i), b.CompensatedAt(i)));
            }
        }

        return y;
    }

    // The commonest functions are worth a loop with no call in it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Sum(IntervalArray a, IntervalArray b, int length, bool subtracts)
    {
        var y = new IntervalArray(length);
        for (var i = 0; i < length; i++)
        {
            var second = T.Read(b, i);
            (T.Read(a, i) + (subtracts ? -second : second)).Write(y, i);
        }

        return y;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Placed(int[] pieces, int[] entries, IntervalArray[] inputs)
    {
        var y = new IntervalArray(entries.Length);
        for (var i = 0; i < entries.Length; i++)
        {
            T.Read(inputs[pieces[i]], entries[i]).Write(y, i);
        }

        return y;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Gathered(IntervalArray source, IntervalArray index, int length, Effort effort)
    {
        var y = new IntervalArray(length);
        for (var i = 0; i < length; i++)
        {
            var (first, last, mayMiss) = Lookups.Candidates(index[i], source.Length);
            if (first == last && !mayMiss)
            {
                T.Read(source, first).Write(y, i);
                continue;
            }

            effort.Spend(last - first + 1);
            var hull = first <= last ? source[first] : Interval.Unknown;
            for (var k = first + 1; k <= last; k++)
            {
                hull = Interval.Hull(hull, source[k]);
            }

            y[i] = hull.PartialIf(mayMiss);
        }

        return y;
    }

    private static IntervalArray Scattered(IntervalArray target, IntervalArray index, IntervalArray values, bool adds)
    {
        if (Lookups.DecidedPositions(index, target.Length) is not { } positions)
        {
            return IntervalArray.Of(target.Length, static _ => Interval.Unknown);
        }

        var y = new IntervalArray(target.Length);
        for (var i = 0; i < target.Length; i++)
        {
            T.Read(target, i).Write(y, i);
        }

        for (var i = 0; i < positions.Length; i++)
        {
            var value = T.Read(values, i);
            (adds ? T.Read(y, positions[i]) + value : value).Write(y, positions[i]);
        }

        return y;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Chosen(IntervalArray conditions, IntervalArray a, IntervalArray b, int length)
    {
        var y = new IntervalArray(length);
        for (var i = 0; i < length; i++)
        {
            var condition = conditions[i];
            if (condition.IsPoint)
            {
                T.Read(condition.IsZero ? b : a, i).Write(y, i);
            }
            else
            {
                y[i] = Interval.Hull(a[i], b[i]).PartialIf(condition.IsPartial);
            }
        }

        return y;
    }

    // A result as long as the input keeps every running value.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Fold(IntervalArray a, Axis axis, int length, Func<T, T, T> combine)
    {
        var y = new IntervalArray(length);
        var isRunning = length > axis.Lanes;
        for (var lane = 0; lane < axis.Lanes; lane++)
        {
            T total = default;
            for (int k = 0, position = axis.StartOf(lane); k < axis.Length; k++, position += axis.Inner)
            {
                total = k == 0 ? T.Read(a, position) : combine(total, T.Read(a, position));
                if (isRunning || k == axis.Length - 1)
                {
                    total.Write(y, isRunning ? position : lane);
                }
            }
        }

        return y;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Multiplied(IntervalArray a, IntervalArray b, MatrixProduct product, Effort effort)
    {
        var (batches, rows, depth, columns) = product;
        var y = new IntervalArray(batches * rows * columns);
        var sums = new T[columns];
        for (var row = 0; row < batches * rows; row++)
        {
            effort.CancellationToken.ThrowIfCancellationRequested();
            Array.Clear(sums);
            for (int k = 0, below = row / rows * depth * columns; k < depth; k++)
            {
                var weight = T.Read(a, (row * depth) + k);
                for (var column = 0; column < columns; column++)
                {
                    sums[column] += weight * T.Read(b, below++);
                }
            }

            for (var column = 0; column < columns; column++)
            {
                sums[column].Write(y, (row * columns) + column);
            }
        }

        return y;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IntervalArray Multiplied(SparseProduct product, IntervalArray b, int length)
    {
        var matrix = product.Matrix;
        var y = new IntervalArray(length);
        for (var i = 0; i < length; i++)
        {
            var (row, column) = Math.DivRem(i, product.Columns);
            T sum = default;
            for (var k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
            {
                sum += (T)matrix.Values[k] * T.Read(b, (matrix.ColumnIndices[k] * product.Columns) + column);
            }

            sum.Write(y, i);
        }

        return y;
    }
}
