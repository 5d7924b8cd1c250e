namespace LpService.Solver;

/// <summary>The first frame of a search.</summary>
internal static class Frames
{
    /// <summary>Half the bounding box's width in each coordinate. A pinned coordinate gets 1, so that these can be divided by.</summary>
    public static double[] HalfWidths(this ConvexSet set) =>
        [.. set.Lower.Zip(set.Upper, (low, high) => (high / 2) - (low / 2) is var half and > 0 ? half : 1)];
}
