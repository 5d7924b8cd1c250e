using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>Says where f leads out of a box.</summary>
internal static class Edges
{
    private const int MostNamed = 3;

    /// <summary>The share of a move that may lie along the edge, for it still to count as pointing outwards.</summary>
    private const double MostAlongEdge = 0.1;

    /// <summary>The bounds that the image passes, furthest first, as in "x[1] below 0, x[2] above 1". Null if it passes none.</summary>
    public static string? Passed(IReadOnlyList<double> image, ConvexSet set)
    {
        var passed = Enumerable.Range(0, set.IsBox ? image.Count : 0)
            .Select(i => (Index: i, IsLow: image[i] < set.Lower[i], Bound: Math.Clamp(image[i], set.Lower[i], set.Upper[i])))
            .Where(side => Math.Abs(image[side.Index] - side.Bound) > Rounding.Allowance(image.Count, Math.Abs(side.Bound)))
            .OrderByDescending(side => Math.Abs(image[side.Index] - side.Bound))
            .ToList();
        var named = passed.Take(MostNamed).Select(side => $"x[{side.Index}] {(side.IsLow ? "below" : "above")} {Number(side.Bound)}");
        var others = passed.Count > MostNamed ? $" and likewise in {Count(passed.Count - MostNamed, "more coordinate")}" : "";
        return passed.Count == 0 ? null : string.Join(", ", named) + others;
    }

    /// <summary>Whether the point is at the edge of a box, and f moves it all but straight out.</summary>
    public static bool IsPressedAgainst(IReadOnlyList<double> point, IReadOnlyList<double> image, ConvexSet set)
    {
        double whole = 0, inside = 0;
        for (var i = 0; set.IsBox && i < point.Count; i++)
        {
            whole = Math.Max(whole, Math.Abs(image[i] - point[i]));
            inside = Math.Max(inside, Math.Abs(Math.Clamp(image[i], set.Lower[i], set.Upper[i]) - point[i]));
        }

        return inside < MostAlongEdge * whole;
    }
}
