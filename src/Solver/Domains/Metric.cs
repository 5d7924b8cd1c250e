namespace LpService.Solver;

/// <summary>The length ‖Fv‖₂ in which a projection is taken. F is diagonal, or upper triangular, and has a positive diagonal.</summary>
/// <param name="Factor">The d diagonal entries of F, or all d² entries row by row. The two agree when d = 1.</param>
internal readonly record struct Metric(double[] Factor)
{
    public bool IsDiagonal(int dimension) => Factor.Length == dimension;
}
