using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Waits are counted in evaluations for each coordinate. With a great many, each step is so dear that a wait must shrink again.
/// </summary>
internal static class Waits
{
    /// <summary>
    /// The product of a dimension and the coordinates that are waited for is at most this, which keeps a wait to about a minute.
    /// </summary>
    private const int MostForSearch = 500_000, MostForSpan = 2_000_000;

    /// <summary>Twice the smallest window.</summary>
    private const int FewestToSpan = 10;

    /// <summary>The steps that it may take for secants to show all that they can.</summary>
    public static int ToSpan(int freedom) => Math.Min(Progress.StepsToSpan(freedom), Math.Max(FewestToSpan, MostForSpan / (freedom + 1)));

    /// <summary>How many coordinates a whole search waits for, where there are too many for cuts.</summary>
    public static int Coordinates(int dimension) => Math.Min(dimension, MostForSearch / dimension);
}
