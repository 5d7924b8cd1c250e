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

    /// <summary>A change to the residual, no larger than rounding in f, that applies if <see cref="IsCorrected"/>.</summary>
    public double[] Correction => field ??= new double[Point.Length];

    public bool IsCorrected { get; private set; }

    public void Set(CutKind kind, ReadOnlySpan<double> point, ReadOnlySpan<double> other)
    {
        (Kind, IsCorrected) = (kind, false);
        point.CopyTo(Point);
        other.CopyTo(Other);
    }

    public void CopyFrom(Cut cut)
    {
        Set(cut.Kind, cut.Point, cut.Other);
        IsCorrected = cut.IsCorrected;
        if (IsCorrected)
        {
            cut.Correction.CopyTo(Correction, 0);
        }
    }

    /// <summary>
    /// On a face of the domain G is large and normal to it, so an image that rounding puts an ulp outside makes ⟨G, r⟩ positive, and
    /// the cut misses G. This moves such an image back onto the face.
    /// </summary>
    public void ForgiveRounding(ReadOnlySpan<double> value)
    {
        var (length, outside) = (Vectors.Length(value), 0.0);
        for (var i = 0; i < value.Length; i++)
        {
            outside += value[i] / length * (Point[i] - Other[i]);
        }

        IsCorrected = outside > 0 && outside <= Rounding.Allowance(Point.Length, Vectors.Largest(Point));
        for (var i = 0; IsCorrected && i < value.Length; i++)
        {
            Correction[i] = -outside * (value[i] / length);
        }
    }
}
