using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// The least-squares problem behind every secant step. With steps S and changes Y as columns, the point x + Sγ should have the
/// residual r + Yγ. An implicit Euler step of length τ along x′ = −r(x) asks for Sγ/τ = −(r + Yγ), so γ minimises
/// ‖r + (Y + S/τ)γ‖² + Σ (penaltyₖ·γₖ)². With τ = ∞ that is Anderson's mixture.
/// </summary>
internal sealed class SecantMixture(SecantWindow window)
{
    private readonly RidgeRegression _regression = new(window.Width, window.Capacity);
    private readonly double[] _solution = new double[window.Capacity], _total = new double[window.Capacity];
    private readonly double[] _column = new double[window.Width];
    private readonly List<Secant> _secants = [];

    /// <summary>Sγ, in the window's coordinates.</summary>
    public double[] Step { get; } = new double[window.Width];

    /// <summary>r + Yγ.</summary>
    public double[] Residual { get; } = new double[window.Width];

    /// <summary>The error that a unit of curvature would put into <see cref="Residual"/>.</summary>
    public double Sensitivity { get; private set; }

    /// <param name="secants">The columns.</param>
    /// <param name="stride">τ.</param>
    /// <param name="curvature">The penalty of a secant is this times ‖step‖·‖change‖, plus the noise.</param>
    /// <param name="noise">The penalty of even the shortest secant.</param>
    public void Factorise(IEnumerable<Secant> secants, double stride, double curvature, double noise)
    {
        _regression.Clear();
        _secants.Clear();
        _secants.AddRange(secants);
        foreach (var secant in _secants)
        {
            TensorPrimitives.MultiplyAdd<double>(secant.Step, 1 / stride, secant.Change, _column);
            _regression.Add(_column, (curvature * secant.Sensitivity) + noise);
        }
    }

    /// <summary>Takes that many steps of length τ on the model, from the residual r.</summary>
    public void Solve(ReadOnlySpan<double> residual, int steps = 1)
    {
        Array.Clear(Step);
        Array.Clear(_total);
        residual.CopyTo(Residual);
        for (var step = 0; step < steps; step++)
        {
            _regression.Solve(Residual, _solution);
            for (var k = 0; k < _secants.Count; k++)
            {
                TensorPrimitives.MultiplyAdd<double>(_secants[k].Step, -_solution[k], Step, Step);
                TensorPrimitives.MultiplyAdd<double>(_secants[k].Change, -_solution[k], Residual, Residual);
                _total[k] += _solution[k];
            }
        }

        for (var k = 0; k < _secants.Count; k++)
        {
            _total[k] *= _secants[k].Sensitivity;
        }

        Sensitivity = Vectors.Length(_total);
    }
}
