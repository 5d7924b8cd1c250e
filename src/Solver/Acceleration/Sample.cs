namespace LpService.Solver.Acceleration;

/// <summary>An evaluation in the accelerator's scaled coordinates. Instances are reused.</summary>
internal sealed class Sample(int dimension)
{
    public double[] Point { get; } = new double[dimension];

    /// <summary>The part of x − f(x) that lies along the domain.</summary>
    public double[] Residual { get; } = new double[dimension];

    /// <summary>The Euclidean length of the residual; infinite where f is not finite.</summary>
    public double Size { get; set; }

    public bool IsRepeat { get; set; }

    public bool IsFinite => double.IsFinite(Size);

    public void CopyFrom(Sample other)
    {
        other.Point.CopyTo(Point, 0);
        other.Residual.CopyTo(Residual, 0);
        (Size, IsRepeat) = (other.Size, other.IsRepeat);
    }
}
