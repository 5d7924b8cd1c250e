using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// A vector in midpoint-radius form, for long products with exact numbers. The midpoints are summed as in Ogita, Rump and Oishi's Dot2,
/// with one bound on all the errors at the end. That is several times quicker than rounding each term outwards, but never exact.
/// </summary>
internal sealed class BallVector
{
    private readonly (double Middle, double Radius)[] _entries;

    private BallVector((double, double)[] entries) => _entries = entries;

    /// <summary>Null if an entry is unbounded or may be undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BallVector? Of(IntervalArray vector)
    {
        var entries = new (double, double)[vector.Length];
        for (var i = 0; i < entries.Length; i++)
        {
            var entry = vector[i];
            if (!entry.IsBounded || entry.IsPartial)
            {
                return null;
            }

            // Any number will do as the midpoint.
            var middle = entry.Lower + ((entry.Upper - entry.Lower) / 2);
            entries[i] = (middle, Math.Max(Directed.AddUp(entry.Upper, -middle), Directed.AddUp(middle, -entry.Lower)));
        }

        return new BallVector(entries);
    }

    /// <summary>The product with one row of a sparse matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Compensated Dot(CsrMatrix matrix, int row)
    {
        var entries = matrix.RowStarts[row]..matrix.RowStarts[row + 1];
        var values = matrix.Values.AsSpan(entries);
        var columns = matrix.ColumnIndices.AsSpan(entries);
        Sum sum = default;
        for (var k = 0; k < values.Length; k++)
        {
            sum.Add(values[k], _entries[columns[k]]);
        }

        return sum.Enclose(values.Length);
    }

    /// <summary>The product with a dense row, whose entries are so far apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Compensated Dot(ReadOnlySpan<double> values, int stride)
    {
        Sum sum = default;
        for (var k = 0; k < _entries.Length; k++)
        {
            sum.Add(values[k * stride], _entries[k]);
        }

        return sum.Enclose(_entries.Length);
    }

    private struct Sum
    {
        private double _head, _errors, _errorSizes, _spread;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double factor, (double Middle, double Radius) entry)
        {
            var product = factor * entry.Middle;
            var productError = Math.FusedMultiplyAdd(factor, entry.Middle, -product);
            var sum = _head + product;
            var sumError = Directed.SumError(_head, product, sum);
            _head = sum;
            _errors += productError + sumError;
            _errorSizes += Math.Abs(productError) + Math.Abs(sumError);
            _spread += Math.Abs(factor) * entry.Radius;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Compensated Enclose(int terms)
        {
            var radius = Directed.AboveSum(_spread + (Directed.DotError(2 * terms) * _errorSizes), 2 * terms);
            return double.IsFinite(radius)
                ? new(_head, new(Directed.AddDown(_errors, -radius), Directed.AddUp(_errors, radius)))
                : new(0, Interval.Unknown);
        }
    }
}
