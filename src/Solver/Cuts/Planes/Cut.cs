using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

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
    private double[]? _partner, _normal, _correction;

    public CutKind Kind { get; set; }

    public double[] Point { get; } = new double[dimension];

    /// <summary>f of the point, in a response or a guess.</summary>
    public double[] Image { get; } = new double[dimension];

    /// <summary>The second point of a pair on which an operator is not monotone.</summary>
    public double[] Partner => _partner ??= new double[Point.Length];

    /// <summary>With <see cref="Constant"/>, the cut normal·y + constant ≥ 0 as a caller's own oracle gave it.</summary>
    public double[] Normal => _normal ??= new double[Point.Length];

    public double Constant { get; set; }

    /// <summary>A change to the residual, no larger than rounding in f, that applies if <see cref="IsCorrected"/>.</summary>
    public double[] Correction => _correction ??= new double[Point.Length];

    public bool IsCorrected { get; private set; }

    public void SetResponse(ReadOnlySpan<double> point, ReadOnlySpan<double> image)
    {
        Begin(CutKind.Response, point);
        image.CopyTo(Image);
    }

    public void SetPair(ReadOnlySpan<double> point, ReadOnlySpan<double> partner)
    {
        Begin(CutKind.Separation, point);
        partner.CopyTo(Partner);
    }

    public void CopyFrom(Cut cut)
    {
        SetResponse(cut.Point, cut.Image);
        Kind = cut.Kind;
        Constant = cut.Constant;
        IsCorrected = cut.IsCorrected;
        cut._partner?.CopyTo(Partner, 0);
        cut._normal?.CopyTo(Normal, 0);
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
            outside += value[i] / length * (Point[i] - Image[i]);
        }

        IsCorrected = outside > 0 && outside <= Rounding.Allowance(Point.Length, Vectors.Largest(Point));
        for (var i = 0; IsCorrected && i < value.Length; i++)
        {
            Correction[i] = -outside * (value[i] / length);
        }
    }

    private void Begin(CutKind kind, ReadOnlySpan<double> point)
    {
        Kind = kind;
        IsCorrected = false;
        point.CopyTo(Point);
    }
}
