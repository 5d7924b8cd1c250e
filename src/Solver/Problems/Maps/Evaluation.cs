using System.Numerics.Tensors;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Problems.Maps;

/// <summary>A point with its image. Instances are reused so that the loop does not allocate: copy what must be kept.</summary>
internal sealed class Evaluation(int dimension)
{
    public double[] Point { get; } = new double[dimension];

    public double[] Image { get; } = new double[dimension];

    /// <summary>r = x − f(x).</summary>
    public double[] Residual { get; } = new double[dimension];

    /// <summary>‖r‖ in the norm of the tolerance; infinite where f is not finite.</summary>
    public double Size { get; private set; } = double.PositiveInfinity;

    /// <summary>What chose the point.</summary>
    public PointSource Source { get; set; }

    /// <summary>Whether the point had been evaluated before, so that f was not called.</summary>
    public bool IsRepeat { get; set; }

    /// <summary>Whether the point is so far out that rounding hides its residual. It is then never the answer.</summary>
    public bool HasRunAway { get; set; }

    public bool IsFinite => double.IsFinite(Size);

    /// <summary>Whether the residual says anything about f.</summary>
    public bool IsUsable => IsFinite && !HasRunAway;

    /// <summary>Derives the residual and its size from the point and the image.</summary>
    public void Measure(Norm norm)
    {
        TensorPrimitives.Subtract(Point, Image, Residual);
        Size = norm.Measure(Residual) is var size && double.IsFinite(size) ? size : double.PositiveInfinity;
    }

    /// <summary>Whether every coordinate has |rᵢ| ≤ absolute + relative·|xᵢ|.</summary>
    public bool IsWithin(double absolute, double relative)
    {
        for (var i = 0; i < Point.Length; i++)
        {
            if (!(Math.Abs(Residual[i]) <= absolute + (relative * Math.Abs(Point[i]))))
            {
                return false;
            }
        }

        return IsUsable;
    }

    public void CopyFrom(Evaluation other)
    {
        other.Point.CopyTo(Point, 0);
        other.Image.CopyTo(Image, 0);
        other.Residual.CopyTo(Residual, 0);
        Size = other.Size;
        Source = other.Source;
        IsRepeat = other.IsRepeat;
        HasRunAway = other.HasRunAway;
    }
}
