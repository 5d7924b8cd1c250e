namespace LpService.Solver.Numerics;

/// <summary>Counts the evaluations since a residual last fell to a share of what it was: by default, halved.</summary>
internal struct Progress(double size, double share = 0.5)
{
    private double _fellTo = size;

    public int Waited { get; private set; }

    /// <summary>A linear map may show no progress until the secants span its dimensions. Past a few hundred, no window could.</summary>
    public static int StepsToSpan(int dimension) => Math.Min(dimension, 200);

    /// <summary>Takes the residual of one more evaluation, and says whether it is such a fall.</summary>
    public bool Note(double size)
    {
        var hasFallen = size < share * _fellTo;
        (_fellTo, Waited) = hasFallen ? (size, 0) : (_fellTo, Waited + 1);
        return hasFallen;
    }
}
