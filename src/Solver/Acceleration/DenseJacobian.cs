using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>The residual's Jacobian, exact or by a finite difference in each coordinate, and kept up by Broyden's updates.</summary>
internal sealed class DenseJacobian(SearchSpace space)
{
    /// <summary>A difference steps by √ε of its coordinate, which is taken to be at least this share of a typical one.</summary>
    private const double LeastSize = 0.1;

    /// <summary>A probe is worth making if the domain leaves it this share of its step.</summary>
    private const double LeastRoom = 0.25;

    private readonly double[] _offset = new double[space.Dimension];

    public double[][] Columns { get; } = [.. Enumerable.Range(0, space.Dimension).Select(_ => new double[space.Dimension])];

    /// <summary>Takes the map's own Jacobian. False if it has no finite one, or the domain is flat.</summary>
    public bool TryDifferentiate(Sample at)
    {
        if (space.Derivative is not { } derivative || space.Freedom < space.Dimension)
        {
            return false;
        }

        derivative.MoveTo(at.Point);
        for (var j = 0; j < Columns.Length; j++)
        {
            Array.Clear(_offset);
            _offset[j] = 1;
            derivative.Multiply(_offset, Columns[j]);
            TensorPrimitives.Subtract<double>(_offset, Columns[j], Columns[j]);
        }

        return Array.TrueForAll(Columns, column => TensorPrimitives.IsFiniteAll<double>(column));
    }

    /// <summary>Probes are projected into the domain, as steps are. A coordinate that can move neither way gets a zero column.</summary>
    public IEnumerable<PointSource> Measure(Sample at, double typicalSize)
    {
        for (var j = 0; j < Columns.Length; j++)
        {
            Array.Clear(Columns[j]);
            Array.Clear(_offset);
            _offset[j] = Math.Sqrt(Rounding.Epsilon) * Math.Max(Math.Abs(at.Point[j]), LeastSize * typicalSize);
            for (var side = 1; side >= -1; side -= 2)
            {
                space.Aim(at.Point, side, _offset);
                if (Math.Abs(space.Target[j] - at.Point[j]) < LeastRoom * _offset[j])
                {
                    continue;
                }

                yield return PointSource.Jacobian;
                if (space.Latest.IsFinite)
                {
                    TensorPrimitives.Subtract<double>(space.Latest.Residual, at.Residual, Columns[j]);
                    TensorPrimitives.Divide<double>(Columns[j], side * _offset[j], Columns[j]);
                    break;
                }
            }
        }
    }

    /// <summary>Writes residual + J·step.</summary>
    public void Predict(ReadOnlySpan<double> residual, ReadOnlySpan<double> step, Span<double> prediction)
    {
        residual.CopyTo(prediction);
        for (var j = 0; j < Columns.Length; j++)
        {
            TensorPrimitives.MultiplyAdd(Columns[j], step[j], prediction, prediction);
        }
    }

    /// <summary>J ← J + surprise·stepᵀ/‖step‖².</summary>
    public void Update(ReadOnlySpan<double> step, ReadOnlySpan<double> surprise)
    {
        var length = Vectors.Length(step);
        for (var j = 0; j < Columns.Length; j++)
        {
            TensorPrimitives.MultiplyAdd(surprise, step[j] / length / length, Columns[j], Columns[j]);
        }
    }
}
