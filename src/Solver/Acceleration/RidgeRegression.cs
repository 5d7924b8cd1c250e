using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Minimises ‖Σ γₖ·columnₖ − target‖² + Σ (penaltyₖ·γₖ)², by a QR factorisation of the columns stacked on the penalties.
/// It is factorised for every step, so it keeps its storage, which MathNet's QR cannot.
/// </summary>
internal sealed class RidgeRegression(int rows, int capacity)
{
    /// <summary>A column that adds less than this share of itself to the others is rounding, and gets γ = 0.</summary>
    private const double Dependent = 1e-15;

    // Q, and R by columns.
    private readonly double[][] _basis = new double[capacity][], _triangle = new double[capacity][];
    private readonly double[] _scratch = new double[rows + capacity];
    private int _count;

    public void Clear() => _count = 0;

    public void Add(ReadOnlySpan<double> column, double penalty)
    {
        var stacked = _basis[_count] ??= new double[rows + capacity];
        var coordinates = _triangle[_count] ??= new double[_count + 1];
        column.CopyTo(stacked);
        stacked.AsSpan(rows).Clear();
        stacked[rows + _count] = penalty;
        coordinates[_count] = Orthogonal.Split(_basis.AsSpan(0, _count), stacked.AsSpan(0, rows + _count + 1), coordinates, Dependent);
        _count++;
    }

    public void Solve(ReadOnlySpan<double> target, Span<double> coefficients)
    {
        target.CopyTo(_scratch);
        _scratch.AsSpan(rows).Clear();
        Orthogonal.Split(_basis.AsSpan(0, _count), _scratch.AsSpan(0, rows + _count), coefficients, 0);
        for (var k = _count - 1; k >= 0; k--)
        {
            coefficients[k] = _triangle[k][k] > 0 ? coefficients[k] / _triangle[k][k] : 0;
            TensorPrimitives.MultiplyAdd(_triangle[k].AsSpan(0, k), -coefficients[k], coefficients[..k], coefficients);
        }
    }

    /// <summary>‖R⁻ᵀγ‖, which tells how fast a solution γ shrinks as the penalties grow.</summary>
    public double Sensitivity(ReadOnlySpan<double> coefficients)
    {
        for (var k = 0; k < _count; k++)
        {
            var known = TensorPrimitives.Dot<double>(_triangle[k].AsSpan(0, k), _scratch.AsSpan(0, k));
            _scratch[k] = _triangle[k][k] > 0 ? (coefficients[k] - known) / _triangle[k][k] : 0;
        }

        return Vectors.Length(_scratch.AsSpan(0, _count));
    }
}
