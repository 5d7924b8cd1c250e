namespace LpService.Solver.Numerics;

/// <summary>Questions about one number.</summary>
internal static class Scalars
{
    /// <summary>Whether it is finite and above 0.</summary>
    public static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;
}
