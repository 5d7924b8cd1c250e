using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>Dense factors, with partial pivoting.</summary>
internal sealed class DenseLu(int order, CancellationToken cancellation) : IFactors
{
    /// <summary>Its factors take 128 MB.</summary>
    public const int LargestOrder = 4000;

    /// <summary>Clearing an entry, and passing over it in its panel.</summary>
    private const double CostPerEntry = 8;

    private readonly BlockedElimination _elimination = BlockedElimination.Create();
    private readonly double[] _factors = new double[BlockedElimination.Length(order)];
    private readonly int[] _swaps = new int[order];
    private readonly int _stride = BlockedElimination.Stride(order);

    public double FactorCost => Cost(order);

    public double SolveCost => (double)order * order;

    public bool HasNegativeDeterminant { get; private set; }

    public static double Cost(int order) =>
        order <= LargestOrder ? BlockedElimination.Cost(order, order) + (CostPerEntry * order * order) : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(CsrMatrix matrix, double shift)
    {
        Array.Clear(_factors);
        for (var i = 0; i < order; i++)
        {
            for (var k = matrix.RowStarts[i]; k < matrix.RowStarts[i + 1]; k++)
            {
                _factors[(i * _stride) + matrix.ColumnIndices[k]] = -matrix.Values[k];
            }

            _factors[(i * _stride) + i] = _factors[(i * _stride) + i] + 1 + shift;
        }

        HasNegativeDeterminant = _elimination.Run(_factors, order, order, _swaps, cancellation);
    }

    public void Solve(Span<double> vector)
    {
        for (var i = 0; i < order; i++)
        {
            (vector[i], vector[_swaps[i]]) = (vector[_swaps[i]], vector[i]);
            vector[i] -= DenseProducts.Dot(_factors.AsSpan(i * _stride, i), vector);
        }

        for (var i = order - 1; i >= 0; i--)
        {
            var row = _factors.AsSpan((i * _stride) + i, order - i);
            vector[i] = (vector[i] - DenseProducts.Dot(row[1..], vector[(i + 1)..])) / row[0];
        }
    }
}
