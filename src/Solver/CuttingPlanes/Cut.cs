namespace LpService.Solver;

/// <summary>What a cut was learnt from.</summary>
internal enum CutKind
{
    /// <summary>A point and its image. Only these enter a distribution's support.</summary>
    Response,

    /// <summary>A reason why an operator is outside the family, such as a pair on which it is not monotone.</summary>
    Separation,

    /// <summary>A point where f is not finite, with a made-up image that leads back to where it is.</summary>
    Guess,
}

/// <summary>A cut as its raw data, from which its row can be rebuilt in any frame. Instances are reused.</summary>
internal sealed class Cut(int dimension)
{
    public CutKind Kind { get; set; }

    public double[] Point { get; } = new double[dimension];

    /// <summary>The image of the point, or the other point of a pair.</summary>
    public double[] Other { get; } = new double[dimension];

    public void Set(CutKind kind, ReadOnlySpan<double> point, ReadOnlySpan<double> other)
    {
        Kind = kind;
        point.CopyTo(Point);
        other.CopyTo(Other);
    }
}
