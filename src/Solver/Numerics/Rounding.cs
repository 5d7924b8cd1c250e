namespace LpService.Solver.Numerics;

/// <summary>How much of a difference rounding can explain.</summary>
internal static class Rounding
{
    /// <summary>2⁻⁵², the spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The most plain iterations that one step may stand for. Not far beyond, the residual is lost in the rounding of x.</summary>
    public const double LongestStride = 1e13;

    /// <summary>16·2⁻⁵²·√d times the largest coordinate involved. A violation counts only beyond this.</summary>
    public static double Allowance(int dimension, double largestCoordinate) => 16 * Epsilon * Math.Sqrt(dimension) * largestCoordinate;
}
