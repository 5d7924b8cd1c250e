namespace LpService.Solver;

/// <summary>Counts the evaluations since a residual last halved.</summary>
internal struct Progress(double size)
{
    private double _halvedAt = size;

    public int Waited { get; private set; }

    /// <summary>Takes the residual of one more evaluation, and says whether it is a halving.</summary>
    public bool Note(double size)
    {
        var hasHalved = size < _halvedAt / 2;
        (_halvedAt, Waited) = hasHalved ? (size, 0) : (_halvedAt, Waited + 1);
        return hasHalved;
    }
}
