using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>An evaluation as the accelerator's methods see it. Instances are reused.</summary>
internal sealed class Sample(int dimension)
{
    public double[] Point { get; private set; } = new double[dimension];

    /// <summary>The part of r = x − f(x) that lies along the domain.</summary>
    public double[] Residual { get; private set; } = new double[dimension];

    /// <summary>The Euclidean length of the residual; infinite where f is not finite.</summary>
    public double Size { get; set; } = double.PositiveInfinity;

    public bool IsRepeat { get; set; }

    public bool IsFinite => double.IsFinite(Size);

    /// <summary>The size of the numbers in x and f(x).</summary>
    public double Magnitude => Vectors.Largest(Point, Residual);

    /// <summary>How far a coordinate of the residual may be out from rounding alone.</summary>
    public double RoundingError => Rounding.Epsilon * Magnitude;

    /// <summary>A coordinate of f(x).</summary>
    public double Image(int i) => Point[i] - Residual[i];

    public Sample Copy()
    {
        var copy = new Sample(Point.Length);
        copy.CopyFrom(this);
        return copy;
    }

    /// <summary>Exchanges contents with another sample, which saves copying them.</summary>
    public void SwapWith(Sample other)
    {
        (Point, other.Point) = (other.Point, Point);
        (Residual, other.Residual) = (other.Residual, Residual);
        (Size, other.Size) = (other.Size, Size);
        (IsRepeat, other.IsRepeat) = (other.IsRepeat, IsRepeat);
    }

    public void CopyFrom(Sample other)
    {
        other.Point.CopyTo(Point, 0);
        other.Residual.CopyTo(Residual, 0);
        Size = other.Size;
        IsRepeat = other.IsRepeat;
    }
}
