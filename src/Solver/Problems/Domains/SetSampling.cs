using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>Draws points of a domain.</summary>
internal static class SetSampling
{
    /// <summary>A uniform point of the bounding box, projected, and then drawn in towards the centre if it moved.</summary>
    public static void Sample(this ConvexSet set, Scatter scatter, Span<double> point)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = double.Lerp(set.Lower[i], set.Upper[i], scatter.Next());
        }

        if (!set.Contains(point))
        {
            set.Project(point);
            var share = Math.Sqrt(scatter.Next());
            for (var i = 0; i < point.Length; i++)
            {
                point[i] = double.Lerp(set.Centre[i], point[i], share);
            }

            set.Project(point);
        }
    }
}
