using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Acceleration;

/// <summary>
/// The domain in coordinates where every side of its box is about 1 long, so that units do not matter. A method aims at a point
/// here, yields, and finds the evaluation in <see cref="Latest"/> when it resumes.
/// </summary>
internal sealed class ScaledSpace
{
    private readonly ConvexSet _set;
    private readonly double[] _weights, _residualWeights, _difference;
    private readonly bool _isUniform;

    public ScaledSpace(ConvexSet set)
    {
        (_set, Dimension) = (set, set.Dimension);
        (_weights, _residualWeights, _difference) = (new double[Dimension], new double[Dimension], new double[Dimension]);
        (Target, Centre, Latest) = (new double[Dimension], new double[Dimension], new Sample(Dimension));
        for (var i = 0; i < Dimension; i++)
        {
            // Powers of two, so that scaling is exact. A pinned coordinate is scaled to almost nothing, so that it adds no noise.
            var halfWidth = (set.Upper[i] / 2) - (set.Lower[i] / 2);
            var scale = halfWidth > 0 ? halfWidth : 1e4 * (1 + Math.Abs(set.Lower[i]));
            _weights[i] = Math.ScaleB(0.5, -Math.Clamp(Math.ILogB(scale), -1000, 1023));
            _residualWeights[i] = halfWidth > 0 ? _weights[i] : 0;
            Freedom += halfWidth > 0 ? 1 : 0;
        }

        Freedom = Math.Max(0, Freedom - set.FlatNormals.Count);
        _isUniform = TensorPrimitives.Min<double>(_weights) == TensorPrimitives.Max<double>(_weights);
        Scale(set.Centre, Centre);
    }

    public int Dimension { get; }

    /// <summary>The dimension of the domain's affine hull.</summary>
    public int Freedom { get; }

    public double[] Centre { get; }

    /// <summary>The point to evaluate next, in the user's coordinates.</summary>
    public double[] Target { get; }

    public Sample Latest { get; }

    public void Scale(ReadOnlySpan<double> x, Span<double> point) => TensorPrimitives.Multiply(x, _weights, point);

    /// <summary>Moves a scaled point into the domain, and makes it the target.</summary>
    public void Aim(Span<double> point)
    {
        TensorPrimitives.Divide(point, _weights, Target);
        if (_isUniform || _set.IsBox)
        {
            _set.Project(Target);
        }
        else
        {
            _set.Project(Target, new Metric(_weights));
        }

        Scale(Target, point);
    }

    public void Read(ReadOnlySpan<double> x, ReadOnlySpan<double> image, Sample sample)
    {
        Scale(x, sample.Point);
        TensorPrimitives.Subtract(x, image, sample.Residual);
        var normals = _set.FlatNormals;
        for (var k = 0; k < normals.Count; k++)
        {
            var across = TensorPrimitives.Dot<double>(normals[k], sample.Residual);
            TensorPrimitives.MultiplyAdd<double>(normals[k], -across, sample.Residual, sample.Residual);
        }

        TensorPrimitives.Multiply<double>(sample.Residual, _residualWeights, sample.Residual);
        var size = Vectors.Length(sample.Residual);
        (sample.Size, sample.IsRepeat) = (double.IsFinite(size) ? size : double.PositiveInfinity, false);
    }

    /// <summary>‖a − b‖₂, safe from underflow.</summary>
    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        TensorPrimitives.Subtract(a, b, _difference);
        return Vectors.Length(_difference);
    }

    /// <summary>How far a coordinate near this sample may be out from rounding alone.</summary>
    public static double Noise(Sample sample) => Rounding.Epsilon * (Vectors.Largest(sample.Point) + sample.Size);
}
