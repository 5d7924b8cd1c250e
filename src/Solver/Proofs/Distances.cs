using System.Runtime.CompilerServices;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Proofs;

/// <summary>Distances from a point to a fixed point, in the norm of a solve. A bound is null if it is not finite.</summary>
internal static class Distances
{
    /// <summary>A bound on the distance to every point of a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double? Across(IntervalArray box, double[] point, Norm norm)
    {
        var (lower, upper) = (box.Lower, box.Upper);
        var gaps = new double[point.Length];
        for (var i = 0; i < gaps.Length; i++)
        {
            gaps[i] = Math.Max(Directed.AddUp(upper[i], -point[i]), Directed.AddUp(point[i], -lower[i]));
        }

        return Finite(Above(gaps, norm));
    }

    /// <summary>About the distance to the nearest point of a box.</summary>
    public static double Towards(IntervalArray box, double[] point, Norm norm) =>
        norm.Measure([.. point.Select((coordinate, i) => coordinate - Math.Clamp(coordinate, box[i].Lower, box[i].Upper))]);

    /// <summary>‖f(x) − x‖/(1 − factor), which is a bound if the declared factor holds.</summary>
    public static double? ByFactor(IntervalArray residual, Norm norm) => residual.HasPartial
        ? null
        : Finite(Directed.DivideUp(Above(residual.Magnitudes(), norm), Directed.AddDown(1, -norm.Promise.Factor)));

    // The norm of any vector whose entries are no larger than these. It is computed in floating point, from a sum of d products in each
    // coordinate and then a sum of powers. The allowance covers both sums, the powers, and the root and its rounded exponent.
    private static double Above(double[] sizes, Norm norm)
    {
        const int TermsOfPowers = 200;
        var length = Vectors.Length(norm.TransformMagnitudes(sizes), norm.Exponent);
        return Vectors.Largest(sizes) == 0 ? 0 : Directed.AboveSum(length, sizes.Length + norm.Width + TermsOfPowers);
    }

    private static double? Finite(double bound) => double.IsFinite(bound) && bound >= 0 ? bound : null;
}
