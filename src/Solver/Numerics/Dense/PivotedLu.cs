namespace LpService.Solver.Numerics.Dense;

/// <summary>
/// PA = LU by Gaussian elimination with partial pivoting, on matrices stored row by row. Unlike MathNet's, it allocates
/// nothing after it is made, and can be cancelled; benchmarks/ compares their speed.
/// </summary>
internal sealed class PivotedLu(int order)
{
    private readonly double[] _factors = new double[order * order];
    private readonly int[] _pivots = new int[order];

    /// <summary>The sign of the determinant, which is 0 if a pivot was.</summary>
    public double Sign { get; private set; }

    /// <summary>The logarithm of the size of the determinant.</summary>
    public double LogDeterminant()
    {
        var sum = Sign == 0 ? double.NegativeInfinity : 0;
        for (var i = 0; i < order && Sign != 0; i++)
        {
            sum += Math.Log(Math.Abs(Row(i)[i]));
        }

        return sum;
    }

    public void Factor(ReadOnlySpan<double> matrix, CancellationToken cancellationToken)
    {
        matrix.CopyTo(_factors);
        Sign = 1;
        for (var k = 0; k < order && Sign != 0; k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _pivots[k] = LargestBelow(k);
            Swap(Row(k), Row(_pivots[k]));
            var pivot = Row(k)[k];
            Sign *= (_pivots[k] == k ? 1 : -1) * (double.IsNaN(pivot) ? pivot : Math.Sign(pivot));
            for (var i = k + 1; i < order; i++)
            {
                var multiplier = Row(i)[k] /= pivot;
                if (multiplier != 0)
                {
                    DenseProducts.AddScaled(-multiplier, Row(k)[(k + 1)..], Row(i)[(k + 1)..]);
                }
            }
        }
    }

    /// <summary>Overwrites B, which has this many columns, with A⁻¹B. If A is singular that is all NaN.</summary>
    public void Solve(Span<double> b, int columns, CancellationToken cancellationToken)
    {
        if (Sign == 0)
        {
            b.Fill(double.NaN);
            return;
        }

        for (var i = 0; i < order; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Swap(b.Slice(i * columns, columns), b.Slice(_pivots[i] * columns, columns));
            Subtract(Row(i)[..i], b[..(i * columns)], b.Slice(i * columns, columns), 1);
        }

        for (var i = order - 1; i >= 0; i--)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Subtract(Row(i)[(i + 1)..], b[((i + 1) * columns)..], b.Slice(i * columns, columns), Row(i)[i]);
        }
    }

    /// <summary>target = (target − Σ weights[i]·row i) / divisor.</summary>
    private static void Subtract(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, Span<double> target, double divisor)
    {
        if (target.Length == 1)
        {
            target[0] = (target[0] - DenseProducts.Dot(weights, rows)) / divisor;
            return;
        }

        VectorKernel<VectorFunctions.Negate>.Run(target, target, target);
        DenseProducts.AddCombination(weights, rows, target);
        VectorKernel<VectorFunctions.Divide>.Run(target, [-divisor], target);
    }

    private static void Swap(Span<double> a, Span<double> b)
    {
        for (var j = a == b ? a.Length : 0; j < a.Length; j++)
        {
            (a[j], b[j]) = (b[j], a[j]);
        }
    }

    private int LargestBelow(int k)
    {
        var best = k;
        for (var i = k + 1; i < order; i++)
        {
            if (Math.Abs(_factors[(i * order) + k]) > Math.Abs(_factors[(best * order) + k]))
            {
                best = i;
            }
        }

        return best;
    }

    private Span<double> Row(int i) => _factors.AsSpan(i * order, order);
}
