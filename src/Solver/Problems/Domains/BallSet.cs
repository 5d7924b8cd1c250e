using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Problems.Domains;

/// <summary>‖x − centre‖₂ ≤ radius, for a positive radius.</summary>
internal sealed class BallSet(double[] centre, double radius) : ConvexSet
{
    private readonly double[] _offset = new double[centre.Length];
    private readonly double[] _weights = new double[centre.Length];
    private readonly double[] _scratch = new double[centre.Length];
    private readonly double _extent = Math.Max(Vectors.Largest(centre), radius);

    public override double[] Lower { get; } = [.. centre.Select(middle => -SumRoundedUp(-middle, radius))];

    public override double[] Upper { get; } = [.. centre.Select(middle => SumRoundedUp(middle, radius))];

    public override double[] Centre => centre;

    public override bool Contains(ReadOnlySpan<double> x) => Distance(x) - radius <= Rounding.Allowance(Dimension, Vectors.Largest(x)) / 4
        && double.IsFinite(Vectors.Largest(x));

    public override bool Escapes(ReadOnlySpan<double> point, ReadOnlySpan<double> image) =>
        Distance(image) - radius > Rounding.Allowance(Dimension, Math.Max(_extent, Vectors.Largest(point, image)));

    public override bool Separate(ReadOnlySpan<double> x, Span<double> normal)
    {
        TensorPrimitives.Subtract(x, centre, normal);
        return !Contains(x);
    }

    public override void Project(Span<double> x)
    {
        if (!IsPlainlyInside(x))
        {
            TensorPrimitives.Subtract(x, centre, _offset);
            PlaceOnSphere(x);
        }
    }

    public override void Project(Span<double> x, Metric metric)
    {
        if (Distance(x) > radius)
        {
            TensorPrimitives.Subtract(x, centre, _offset);
            if (metric.IsDiagonal(Dimension))
            {
                Shrink(_offset, metric.Factor);
            }
            else
            {
                ShrinkAlongSingularVectors(metric);
            }

            PlaceOnSphere(x);
        }

        Project(x);
    }

    public override void Minimise(ReadOnlySpan<double> direction, Span<double> x)
    {
        TensorPrimitives.Negate(direction, _offset);
        PlaceOnSphere(x);
    }

    private static double SumRoundedUp(double a, double b)
    {
        var sum = a + b;
        var lost = Math.Abs(a) >= Math.Abs(b) ? b - (sum - a) : a - (sum - b);
        return lost > 0 ? Math.BitIncrement(sum) : sum;
    }

    private double Distance(ReadOnlySpan<double> x)
    {
        TensorPrimitives.Subtract(x, centre, _scratch);
        return Vectors.Length(_scratch);
    }

    private bool IsPlainlyInside(ReadOnlySpan<double> x) =>
        Distance(x) <= radius - Math.Max(0, (3 * Rounding.Epsilon * radius) - Geometry.VisibleExcess(Dimension, Vectors.Largest(x)));

    // Writes the point of the sphere in the direction of the offset, rounded inward; the centre if that is no direction.
    private void PlaceOnSphere(Span<double> x)
    {
        TensorPrimitives.Divide(_offset, Vectors.Length(_offset), _offset);
        for (var inward = 0.0; inward < 1; inward = Math.Max(2 * inward, Rounding.Epsilon / 2))
        {
            TensorPrimitives.MultiplyAdd(_offset, radius * (1 - inward), centre, x);
            if (IsPlainlyInside(x))
            {
                return;
            }
        }

        centre.CopyTo(x);
    }

    // vᵢ ← vᵢ·wᵢ/(wᵢ + λ), with the λ that makes ‖v‖ the radius. 1/‖v‖ is concave in λ, so Newton's method rises to it from 0.
    private void Shrink(Span<double> v, ReadOnlySpan<double> diagonal)
    {
        Metric.Weigh(diagonal, _weights);
        var multiplier = 0.0;
        for (var step = 0; step < 200; step++)
        {
            for (var i = 0; i < Dimension; i++)
            {
                _scratch[i] = v[i] * (_weights[i] / (_weights[i] + multiplier));
            }

            var (length, slope) = (Vectors.Length(_scratch), 0.0);
            if (!(length > radius * (1 + Rounding.Epsilon)))
            {
                break;
            }

            for (var i = 0; i < Dimension; i++)
            {
                slope += _scratch[i] / length * (_scratch[i] / length) / (_weights[i] + multiplier);
            }

            multiplier += (length - radius) / radius / slope;
        }

        _scratch.CopyTo(v);
    }

    // Turned to the singular vectors of F, the metric is diagonal and the ball is still a ball.
    private void ShrinkAlongSingularVectors(Metric metric)
    {
        var factor = Matrix<double>.Build.DenseOfRowMajor(Dimension, Dimension, metric.Factor) / Vectors.Largest(metric.Factor);
        var singular = factor.Svd();
        var turned = singular.VT * Vector<double>.Build.Dense(_offset);
        Shrink(turned.AsArray(), singular.S.AsArray());
        singular.VT.TransposeThisAndMultiply(turned).AsArray().CopyTo(_offset, 0);
    }
}
