namespace LpService.Solver;

/// <summary>What plain iteration does near a fixed point.</summary>
public enum StabilityKind
{
    /// <summary>The rate is below 1, so it converges.</summary>
    Attracting,

    /// <summary>An eigenvalue has real part above 1, so it runs away, however it is damped.</summary>
    Repelling,

    /// <summary>No eigenvalue has real part above 1, but one is at 1: the point may be one of a line.</summary>
    Neutral,

    /// <summary>It circles or swings about the point, and damping would make it converge.</summary>
    Oscillating,
}

/// <summary>An estimate, from the eigenvalues of f's Jacobian at a point. It is not proved.</summary>
/// <param name="Kind">What plain iteration does there.</param>
/// <param name="Rate">The spectral radius.</param>
public sealed record Stability(StabilityKind Kind, double Rate);
