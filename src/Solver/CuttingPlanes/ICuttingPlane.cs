namespace LpService.Solver;

/// <summary>What is left of the coefficients that no cut has ruled out.</summary>
internal enum RegionState
{
    Open,

    /// <summary>The cuts contradict each other.</summary>
    Empty,

    /// <summary>Rounding, or cuts that miss the centre, keep the region from shrinking.</summary>
    Stalled,
}

/// <summary>Keeps the region that the cuts leave, and a point near its middle.</summary>
internal interface ICuttingPlane
{
    /// <summary>The point found by <see cref="Recentre"/>, in the space's current frame.</summary>
    ReadOnlySpan<double> Centre { get; }

    RegionState Recentre();

    /// <summary>Takes a cut, after a <see cref="Recentre"/> that left the region open. False if it passes too far from the centre to move it much.</summary>
    bool Add(Cut cut);
}
