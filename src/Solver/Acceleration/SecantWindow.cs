using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// The latest samples, oldest first, with their residuals as an updated QR factorisation. Adding one or mixing them costs
/// O(d) for each sample held, and nothing is stored for samples that never come.
/// </summary>
internal sealed class SecantWindow(int dimension, int capacity)
{
    private readonly double[][] _points = new double[capacity][], _basis = new double[capacity][];

    // R by rows. A residual that depends on the earlier ones has a zero row, and a zero vector in the basis.
    private readonly double[] _triangle = new double[capacity * capacity], _penalised = new double[capacity * capacity];
    private readonly double[] _weights = new double[capacity], _doubts = new double[capacity], _column = new double[capacity];
    private readonly double[] _difference = new double[dimension];

    public int Capacity => capacity;

    public int Count { get; private set; }

    /// <summary>The share of the newest residual that lies outside the span of the others.</summary>
    public double Novelty { get; private set; }

    public void Clear() => Count = 0;

    public void Add(Sample sample)
    {
        if (Count == capacity)
        {
            DropOldest();
        }

        sample.Point.CopyTo(_points[Count] ??= new double[dimension], 0);
        sample.Residual.CopyTo(_basis[Count] ??= new double[dimension], 0);
        _column[Count] = Orthogonal.Split(_basis.AsSpan(0, Count), _basis[Count], _column, 1e-15);
        Novelty = _column[Count] / sample.Size;
        Row(Count).Clear();
        for (var i = 0; i <= Count; i++)
        {
            Row(i)[Count] = _column[i];
        }

        Count++;
    }

    /// <summary>
    /// Writes Σαₖxₖ and Σαₖrₖ for the α that sum to 1 and minimise ‖Σαₖrₖ‖² + Σαₖ²·(curvature·doubtₖ + noise)². The doubt of a
    /// sample is ‖xₖ − x‖·‖rₖ − r‖, measured from the newest: what a unit of curvature would add to the error of its secant.
    /// </summary>
    /// <returns>The doubt of the mixture.</returns>
    public double Mix(double curvature, double noise, Span<double> point, Span<double> residual)
    {
        var newest = _points[Count - 1];
        Weigh(curvature, noise);
        point.Clear();
        residual.Clear();
        for (var k = 0; k < Count; k++)
        {
            // Weights can be huge, so they multiply differences and not the points themselves.
            TensorPrimitives.Subtract<double>(_points[k], newest, _difference);
            TensorPrimitives.MultiplyAdd(_difference, _weights[k], point, point);
            var along = TensorPrimitives.Dot<double>(Row(k)[k..Count], _weights.AsSpan(k..Count));
            TensorPrimitives.MultiplyAdd(_basis[k], along, residual, residual);
            _column[k] = _weights[k] * _doubts[k];
        }

        TensorPrimitives.Add(point, newest, point);
        return Vectors.Length(_column.AsSpan(0, Count));
    }

    private Span<double> Row(int i) => _triangle.AsSpan(i * capacity, capacity);

    // α ∝ (RᵀR + D²)⁻¹·1, with the diagonal D rotated into R so that the condition number is not squared.
    private void Weigh(double curvature, double noise)
    {
        var penalised = _penalised.AsSpan(0, Count * Count);
        Span<double> weights = _weights.AsSpan(0, Count), row = _column.AsSpan(0, Count);
        var unit = ColumnDistance(Count - 1, times: 0);
        for (var k = 0; k < Count; k++)
        {
            _doubts[k] = TensorPrimitives.Distance<double>(_points[k], _points[Count - 1]) * ColumnDistance(k, times: 1);
            TensorPrimitives.Divide(Row(k)[..Count], unit, penalised.Slice(k * Count, Count));
        }

        for (var k = 0; k < Count - 1; k++)
        {
            row.Clear();
            row[k] = ((curvature * _doubts[k]) + noise) / unit;
            SmallMatrices.AbsorbRow(penalised, row);
        }

        weights.Fill(1);
        SmallMatrices.SolveNormal(penalised, weights);
        TensorPrimitives.Divide(weights, TensorPrimitives.Sum<double>(weights), weights);
        if (!TensorPrimitives.IsFiniteAll<double>(weights))
        {
            weights.Clear();
            weights[^1] = 1;
        }
    }

    // ‖rₖ − times·r‖ for the newest r.
    private double ColumnDistance(int k, double times)
    {
        for (var i = 0; i < Count; i++)
        {
            _column[i] = Row(i)[k] - (times * Row(i)[Count - 1]);
        }

        return Vectors.Length(_column.AsSpan(0, Count));
    }

    private void DropOldest()
    {
        var spare = _points[0];
        Array.Copy(_points, 1, _points, 0, --Count);
        _points[Count] = spare;
        for (var i = 0; i <= Count; i++)
        {
            Row(i)[1..].CopyTo(Row(i));
        }

        for (var k = 0; k < Count; k++)
        {
            var (above, below) = (Row(k)[k], Row(k + 1)[k]);
            if (below != 0)
            {
                var length = double.Hypot(above, below);
                Vectors.Rotate(Row(k)[k..Count], Row(k + 1)[k..Count], above / length, below / length);
                Vectors.Rotate(_basis[k], _basis[k + 1], above / length, below / length);
                Row(k + 1)[k] = 0;
            }
        }
    }
}
