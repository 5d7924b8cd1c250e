using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Linear;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>
/// Solves for an implicit step, and finds whether its stride is short enough for the fastest growing mode. Too long a stride would
/// reverse that mode, and lead to a fixed point that the iteration runs away from. The evidence is J's Ritz values, the Rayleigh quotient
/// of the step and the sign of the determinant. Where J has nothing negative off its diagonal, positive weights settle the question.
/// </summary>
internal sealed class GrowthWatch(NewtonModel model)
{
    /// <summary>The exponent by which an unstable mode should grow in one step, and the most that is let pass. At 1 it reverses.</summary>
    public const double WantedExponent = 0.25, MostExponent = 0.5;

    // The solution of M·w = 1 at some earlier point, if that was positive. Null stands for ones.
    private double[]? _weights;

    /// <summary>The rate of the fastest growing mode that the last solve saw, or 0.</summary>
    public double Growth { get; private set; }

    /// <summary>False if the solve failed, or the stride is too long for <see cref="Growth"/>.</summary>
    public bool TrySolve(double stride, double accuracy)
    {
        var most = MostExponent / stride;
        var solver = model.Solver;
        var bound = Bound(solver);
        var isSolved = model.TrySolve(stride, model.Current.Residual, accuracy, bound <= most ? null : most);
        Growth = solver.Growth;
        if (isSolved && bound > most && Growth <= most)
        {
            Growth = Math.Max(Growth, RayleighQuotient());
            if (Growth <= most && (solver.IsReversed || HasNoWeights(solver, stride)))
            {
                Growth = 1 / stride;
            }
        }

        return isSolved && Growth <= most;
    }

    private double Bound(ShiftedSolver solver) =>
        solver.Entries is { } entries ? Dominance.GrowthBound(entries, _weights) : double.PositiveInfinity;

    private double RayleighQuotient()
    {
        model.Multiply(model.Correction, model.Scratch);
        TensorPrimitives.Subtract<double>(model.Scratch, model.Correction, model.Scratch);
        var length = Vectors.Length(model.Correction);
        return TensorPrimitives.Dot<double>(model.Scratch, model.Correction) / length / length;
    }

    // For such a J, every eigenvalue is left of 1 + 1/stride exactly if M⁻¹·1 is positive. That shows even a mode that is not yet excited.
    private bool HasNoWeights(ShiftedSolver solver, double stride)
    {
        var bound = Bound(solver);
        if (bound * stride < 1 || !double.IsFinite(bound))
        {
            return false;
        }

        // No entry of the residual may reach 1.
        var accuracy = 0.5 / Math.Sqrt(model.Scratch.Length);
        Array.Fill(model.Scratch, 1);
        _weights ??= new double[model.Scratch.Length];
        var isSolved = solver.Solve(stride, model.Scratch, _weights, accuracy) <= accuracy;
        _weights = TensorPrimitives.Min<double>(_weights) > 0 ? _weights : null;
        return isSolved && _weights is null;
    }
}
