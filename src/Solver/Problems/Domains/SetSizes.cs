using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>The sizes of a domain, from which a search takes its first frame.</summary>
internal static class SetSizes
{
    /// <summary>The largest coordinate in the bounding box.</summary>
    public static double Reach(this ConvexSet set) => Vectors.Largest(set.Lower, set.Upper);

    /// <summary>The dimension of the set's affine hull: the coordinates that are not pinned, less its other equalities.</summary>
    public static int Freedom(this ConvexSet set) =>
        Math.Max(0, Enumerable.Range(0, set.Dimension).Count(i => set.Lower[i] < set.Upper[i]) - set.FlatNormals.Count);

    /// <summary>Half the bounding box's width in each coordinate. A pinned coordinate gets 1, so that these can be divided by.</summary>
    public static double[] HalfWidths(this ConvexSet set) =>
        [.. set.Lower.Zip(set.Upper, (low, high) => (high / 2) - (low / 2) is var half and > 0 ? half : 1)];
}
