using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// The point that maximises the product of a polytope's slacks, with the axes of Dikin's ellipsoid about it, which lies inside the
/// polytope and has its shape. The point moves only along the span of the axes it starts with.
/// </summary>
internal sealed class AnalyticPoint(IReadOnlyList<Halfspace> rows, double[] point, double[][] axes)
{
    // _images[k][i] is the change in row i along axis k, as a fraction of its slack. They are orthonormal.
    private double[][] _images = [];

    public double[] Point => point;

    public double[][] Axes => axes;

    /// <summary>Takes damped Newton steps until one is shorter than the tolerance. False if the point is not strictly inside.</summary>
    public bool Centre(double tolerance, int steps, CancellationToken cancellationToken = default)
    {
        while (FitAxes(cancellationToken))
        {
            double[] gradient = [.. _images.Select(image => TensorPrimitives.Sum<double>(image))];
            var length = Vectors.Length(gradient);
            if (length < tolerance || steps-- == 0)
            {
                return true;
            }

            var approach = new double[rows.Count];
            for (var k = 0; k < axes.Length; k++)
            {
                Geometry.AddScaled(approach, -gradient[k], _images[k]);
            }

            Move(gradient, -1 / (1 + Math.Max(0, TensorPrimitives.Max<double>(approach))));
        }

        return false;
    }

    /// <summary>Moves against a normal by that fraction of the ellipsoid.</summary>
    public void Retreat(Halfspace cut, double fraction)
    {
        double[] along = [.. axes.Select(axis => cut.Dot(axis))];
        Move(along, -fraction / Vectors.Length(along));
    }

    /// <summary>How much a row shapes the ellipsoid, from 0 to 1.</summary>
    public double Leverage(int row) => _images.Sum(image => image[row] * image[row]);

    private void Move(double[] weights, double factor)
    {
        var step = new double[point.Length];
        for (var k = 0; k < axes.Length; k++)
        {
            Geometry.AddScaled(step, factor * weights[k], axes[k]);
        }

        Geometry.AddScaled(point, 1, step);
    }

    // Gram–Schmidt from the last axes, which are nearly right, so a sliver's conditioning never enters.
    private bool FitAxes(CancellationToken cancellationToken)
    {
        double[] slacks = [.. rows.Select(row => -row.Excess(point))];
        if (!slacks.All(slack => slack > 0))
        {
            return false;
        }

        _images = new double[axes.Length][];
        for (var k = 0; k < axes.Length; k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (axis, image) = (axes[k], _images[k] = new double[rows.Count]);
            for (var i = 0; i < image.Length; i++)
            {
                image[i] = rows[i].Dot(axis) / slacks[i];
            }

            for (var j = 0; j < k; j++)
            {
                var share = TensorPrimitives.Dot<double>(image, _images[j]);
                if (share != 0)
                {
                    Geometry.AddScaled(image, -share, _images[j]);
                    Geometry.AddScaled(axis, -share, axes[j]);
                }
            }

            var length = Vectors.Length(image);
            if (!(length > 0 && double.IsFinite(length)))
            {
                return false;
            }

            TensorPrimitives.Divide(image, length, image);
            TensorPrimitives.Divide(axis, length, axis);
        }

        return true;
    }
}
