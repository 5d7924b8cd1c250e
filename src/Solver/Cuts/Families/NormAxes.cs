using System.Numerics.Tensors;

namespace LpService.Solver.Cuts.Families;

/// <summary>The coordinates y = w∘x or y = Px in which the potential is separable, less those that are constant on a box.</summary>
internal sealed class NormAxes
{
    private readonly int[] _indices;
    private readonly double[] _weights;

    public NormAxes(double[] lower, double[] upper, double[]? weights, double[][]? matrix)
    {
        List<(int Index, double Low, double High)> ranges = [];
        for (var i = 0; i < (matrix?.Length ?? lower.Length); i++)
        {
            var (low, high) = matrix is null
                ? (lower[i] * (weights?[i] ?? 1), upper[i] * (weights?[i] ?? 1))
                : Range(matrix[i], lower, upper);
            if (high / 2 > low / 2)
            {
                ranges.Add((i, low, high));
            }
        }

        _indices = [.. ranges.Select(range => range.Index)];
        _weights = [.. _indices.Select(i => weights?[i] ?? 1)];
        Rows = matrix is null ? null : [.. _indices.Select(i => matrix[i])];
        (Low, High) = ([.. ranges.Select(range => range.Low)], [.. ranges.Select(range => range.High)]);
    }

    public int Count => _indices.Length;

    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>The rows of P, or null if each axis is a multiple of one coordinate.</summary>
    public double[][]? Rows { get; }

    /// <summary>The coordinate that an axis is a multiple of, and that multiple, where <see cref="Rows"/> is null.</summary>
    public (int Index, double Weight) Coordinate(int axis) => (_indices[axis], _weights[axis]);

    public double Along(int axis, ReadOnlySpan<double> v) =>
        Rows is null ? _weights[axis] * v[_indices[axis]] : TensorPrimitives.Dot(Rows[axis], v);

    /// <summary>Adds a multiple of an axis's direction to v.</summary>
    public void AddAlong(int axis, double multiple, Span<double> v)
    {
        if (Rows is null)
        {
            v[_indices[axis]] += multiple * _weights[axis];
        }
        else
        {
            TensorPrimitives.MultiplyAdd(Rows[axis], multiple, v, v);
        }
    }

    /// <summary>The axis at x less the axis at y, with the subtraction done first so that nothing cancels.</summary>
    public double Between(int axis, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (Rows is null)
        {
            return _weights[axis] * (x[_indices[axis]] - y[_indices[axis]]);
        }

        var sum = 0.0;
        for (var k = 0; k < x.Length; k++)
        {
            sum += Rows[axis][k] * (x[k] - y[k]);
        }

        return sum;
    }

    private static (double Low, double High) Range(double[] row, double[] lower, double[] upper)
    {
        double low = 0, high = 0;
        for (var k = 0; k < row.Length; k++)
        {
            low += Math.Min(row[k] * lower[k], row[k] * upper[k]);
            high += Math.Max(row[k] * lower[k], row[k] * upper[k]);
        }

        return (low, high);
    }
}
