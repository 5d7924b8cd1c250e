namespace LpService.Solver.Cuts.Planes;

/// <summary>What is left of the coefficients that no cut has ruled out.</summary>
internal enum RegionState
{
    Open,

    /// <summary>The cuts contradict each other.</summary>
    Empty,

    /// <summary>Rounding, or cuts that miss the centre, keep the region from shrinking.</summary>
    Stalled,
}

/// <summary>The shape of what the cuts leave, in the space's current frame.</summary>
internal interface IRegion
{
    /// <summary>A point near its middle, inside the barrier's set.</summary>
    ReadOnlySpan<double> Centre { get; }

    /// <summary>About how much row·y varies over it. This costs n².</summary>
    double Width(ReadOnlySpan<double> row);

    /// <summary>A cheap guess at its width along one coefficient.</summary>
    double RoughWidth(int coefficient);
}

/// <summary>Keeps the region that the cuts leave.</summary>
internal interface ICuttingPlane : IRegion
{
    /// <summary>Finds the centre, which the cuts added since have moved.</summary>
    RegionState Recentre();

    /// <summary>
    /// Takes a cut, after a <see cref="Recentre"/> that left the region open. False if it passes too far from the centre to move it much.
    /// </summary>
    bool Add(Cut cut);
}
