using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>−‖y‖²/2. Operators with a free scale form a cone, and this term picks a scale for the centre.</summary>
internal sealed class ConeBarrier(int coefficients) : IBarrier
{
    private readonly double[] _point = new double[coefficients];

    public int Terms => 0;

    // At the centre, ‖y‖² is the number of cuts less their debt.
    public bool HasCollapsed => Vectors.Length(_point) < 1e-3;

    public bool MoveTo(ReadOnlySpan<double> y)
    {
        y.CopyTo(_point);
        return TensorPrimitives.IsFiniteAll(y);
    }

    public void AddGradient(Span<double> gradient) => TensorPrimitives.Subtract(gradient, _point, gradient);

    public int WriteRoot(PaddedMatrix root)
    {
        for (var k = 0; k < _point.Length; k++)
        {
            root[k, k] = 1;
        }

        return 0;
    }

    public (double Slope, double Curvature) Along(ReadOnlySpan<double> direction, Span<double> rates) =>
        (TensorPrimitives.Dot(_point, direction), TensorPrimitives.SumOfSquares(direction));

    public double? Separate(ReadOnlySpan<double> y, Span<double> row) => null;
}
