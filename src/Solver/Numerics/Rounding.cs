namespace LpService.Solver.Numerics;

/// <summary>How much of a difference rounding can explain.</summary>
internal static class Rounding
{
    /// <summary>2⁻⁵², the spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>16·2⁻⁵²·√d times the largest coordinate involved. A violation counts only beyond this.</summary>
    public static double Allowance(int dimension, double largestCoordinate) => 16 * Epsilon * Math.Sqrt(dimension) * largestCoordinate;
}
