using System.Runtime.CompilerServices;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Local;

/// <summary>A point about which to attempt a proof.</summary>
/// <param name="Point">x.</param>
/// <param name="Residual">Holds f(x) − x.</param>
/// <param name="Error">An estimate of the distance to the fixed point, in each coordinate.</param>
internal sealed record Centre(double[] Point, IntervalArray Residual, double[] Error)
{
    // About 4,000 ulps: room for most rounding, and too little for a slope to change.
    private const double Generous = 1e-12;

    /// <summary>Whether the point is itself a fixed point in exact arithmetic.</summary>
    public bool IsExact => Residual.All(static entry => entry.IsZero);

    /// <summary>Radii for a first box, wide enough that a second is seldom needed.</summary>
    public double[] GenerousRadii()
    {
        const double SmallestShare = 1e-3, SmallestSize = 1e-70;
        var size = Math.Max(Vectors.Largest(Point), SmallestSize);
        return Radii(i => (4 * Error[i]) + (Generous * Math.Max(Math.Abs(Point[i]), SmallestShare * size)));
    }

    /// <summary>Radii for when the generous box has met a jump, a kink or a second fixed point.</summary>
    public double[] TightRadii() => Radii(i => 4 * Error[i]);

    /// <summary>Radii a little above the given ones, with room for rounding the ends of the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Radii(Func<int, double> least)
    {
        var radii = new double[Point.Length];
        for (var i = 0; i < radii.Length; i++)
        {
            radii[i] = least(i) + (2 * Rounding.Epsilon * Math.Abs(Point[i])) + (1e10 * Directed.Underflow);
        }

        return radii;
    }
}
