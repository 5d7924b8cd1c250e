using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>The move from the current point to another sample, and the change in the residual, in a window's coordinates.</summary>
internal sealed class Secant(int width)
{
    public double[] Step { get; } = new double[width];

    public double[] Change { get; } = new double[width];

    /// <summary>Whether, when it was taken, its change lay outside everything that the window had seen.</summary>
    public bool IsNewDirection { get; set; }

    /// <summary>‖step‖·‖change‖: the error that a unit of curvature puts into the secant.</summary>
    public double Sensitivity => Vectors.Length(Step) * Vectors.Length(Change);
}
