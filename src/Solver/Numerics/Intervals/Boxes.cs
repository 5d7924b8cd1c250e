using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>Interval arrays as boxes in space.</summary>
internal static class Boxes
{
    /// <summary>A box that holds centre ± radii.</summary>
    public static IntervalArray Around(double[] centre, double[] radii) => Around(centre, i => radii[i]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IntervalArray Around(double[] centre, Func<int, double> radiusAt)
    {
        var lower = new double[centre.Length];
        var upper = new double[centre.Length];
        for (var i = 0; i < centre.Length; i++)
        {
            var radius = radiusAt(i);
            lower[i] = Directed.AddDown(centre[i], -radius);
            upper[i] = Directed.AddUp(centre[i], radius);
        }

        return new IntervalArray(lower, upper);
    }

    public static IntervalArray Hull(this IntervalArray a, IntervalArray b) => IntervalArray.Of(a.Length, i => Interval.Hull(a[i], b[i]));

    /// <summary>Its sides are empty where the boxes do not meet.</summary>
    public static IntervalArray Intersect(this IntervalArray a, IntervalArray b) => IntervalArray.Of(a.Length, i => a[i].Intersect(b[i]));

    public static bool Contains(this IntervalArray a, IntervalArray b) => IsAtMost(a.Lower, b.Lower) && IsAtMost(b.Upper, a.Upper);

    public static bool Meets(this IntervalArray a, IntervalArray b) => IsAtMost(a.Lower, b.Upper) && IsAtMost(b.Lower, a.Upper);

    public static double[] Middle(this IntervalArray box) => box.ToArray(static side => side.Middle);

    public static double[] Magnitudes(this IntervalArray box)
    {
        var sizes = new double[box.Length];
        TensorPrimitives.MaxMagnitude<double>(box.Lower, box.Upper, sizes);
        TensorPrimitives.Abs<double>(sizes, sizes);
        return sizes;
    }

    /// <summary>The coordinates in which a box has some width.</summary>
    public static int[] FreeCoordinates(this IntervalArray box) => [.. Enumerable.Range(0, box.Length).Where(i => !box[i].IsPoint)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsAtMost(double[] a, double[] b)
    {
        for (var i = 0; i < a.Length; i++)
        {
            if (!(a[i] <= b[i]))
            {
                return false;
            }
        }

        return true;
    }
}
