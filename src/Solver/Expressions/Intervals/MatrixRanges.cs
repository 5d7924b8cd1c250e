using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// The ranges of linear solves and factorisations. Each is unknown unless the matrix is proved to be invertible, or definite.
/// </summary>
internal static class MatrixRanges
{
    public static IntervalArray Solved(IntervalArray a, IntervalArray b, Solve solve, Effort effort)
    {
        var (batches, order, columns) = solve;
        var y = new IntervalArray(batches * order * columns);
        var right = new Interval[order];
        for (var batch = 0; batch < batches; batch++)
        {
            var matrix = Precondition(a, batch * order * order, order, effort);
            for (var column = 0; column < columns; column++)
            {
                var start = (batch * order * columns) + column;
                for (var i = 0; i < order; i++)
                {
                    right[i] = b[start + (i * columns)];
                }

                var solution = Array.Exists(right, static entry => entry.IsPartial) ? null : matrix?.Solve(right);
                for (var i = 0; i < order; i++)
                {
                    y[start + (i * columns)] = solution?[i] ?? Interval.Unknown;
                }
            }
        }

        return y;
    }

    public static IntervalArray Inverses(IntervalArray a, int batches, int order, Effort effort)
    {
        var identities = IntervalArray.Of(a.Length, k => k / order % order == k % order ? 1 : 0);
        return Solved(a, identities, new Solve(batches, order, order), effort);
    }

    public static IntervalArray Factored(IntervalArray a, Factorize factorize, Effort effort)
    {
        var order = factorize.Rows;
        var isDeterminant = factorize.Kind == Factorization.LogDeterminant;
        var length = isDeterminant ? 2 : order * order;
        var y = new IntervalArray(factorize.Batch * length);
        for (var batch = 0; batch < factorize.Batch; batch++)
        {
            var rows = new Interval[order][];
            for (var i = 0; i < order; i++)
            {
                rows[i] = LaneRanges.Read(a, new Axis(factorize.Batch * order, order, 1), (batch * order) + i);
            }

            var result = isDeterminant ? LogDeterminant(rows, effort) : Cholesky(rows, effort);
            for (var k = 0; k < length; k++)
            {
                y[(batch * length) + k] = result?[k] ?? Interval.Unknown;
            }
        }

        return y;
    }

    private static PreconditionedMatrix? Precondition(IntervalArray a, int start, int order, Effort effort) => PreconditionedMatrix.Of(
        order,
        (i, row) =>
        {
            for (var j = 0; j < order; j++)
            {
                row[j] = a[start + (i * order) + j];
            }
        },
        effort);

    // Gaussian elimination in interval arithmetic. Each entry ends up in a pivot, which therefore shows if any is undefined.
    private static Interval[]? LogDeterminant(Interval[][] rows, Effort effort)
    {
        double sign = 1;
        Interval logarithm = 0;
        for (var k = 0; k < rows.Length; k++)
        {
            effort.CancellationToken.ThrowIfCancellationRequested();
            var best = Enumerable.Range(k, rows.Length - k).MaxBy(i => rows[i][k].Mignitude);
            (rows[k], rows[best]) = (rows[best], rows[k]);
            var pivot = rows[k][k];
            if (!pivot.IsBounded || pivot.IsPartial || pivot.Contains(0))
            {
                return null;
            }

            sign *= (best == k ? 1 : -1) * Math.Sign(pivot.Lower);
            logarithm += Exponentials.Log(pivot.Abs());
            foreach (var row in rows.AsSpan(k + 1))
            {
                var multiplier = row[k] / pivot;
                for (var j = k + 1; j < row.Length; j++)
                {
                    row[j] -= multiplier * rows[k][j];
                }
            }
        }

        return [sign, logarithm];
    }

    // It reads only the lower triangle.
    private static Interval[]? Cholesky(Interval[][] rows, Effort effort)
    {
        var order = rows.Length;
        var factor = new Interval[order * order];
        for (var i = 0; i < order; i++)
        {
            effort.CancellationToken.ThrowIfCancellationRequested();
            for (var j = 0; j <= i; j++)
            {
                var rest = rows[i][j];
                for (var k = 0; k < j; k++)
                {
                    rest -= factor[(i * order) + k] * factor[(j * order) + k];
                }

                if (!rest.IsBounded || rest.IsPartial || (j == i && rest.Lower <= 0))
                {
                    return null;
                }

                factor[(i * order) + j] = j < i ? rest / factor[(j * order) + j] : Powers.Sqrt(rest);
            }
        }

        return factor;
    }
}
