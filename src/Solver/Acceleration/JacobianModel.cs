using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// A Jacobian of r(x) = x − f(x) that takes f to be constant except along the directions explored: J = I − UVᵀ, where V is
/// orthonormal and U = f′V. Its storage grows with those directions, and is d² only if every one is needed.
/// </summary>
internal sealed class JacobianModel(int dimension, int capacity, CancellationToken cancellation)
{
    private readonly double[][] _directions = new double[capacity][], _slopes = new double[capacity][];

    // VᵀJV by rows, and room to eliminate in.
    private readonly double[][] _reduced = new double[capacity][], _rows = new double[capacity][];
    private readonly double[] _along = new double[capacity + 1], _scratch = new double[dimension];

    public int Count { get; private set; }

    public bool IsFull => Count == capacity;

    public ReadOnlySpan<double[]> Directions => _directions.AsSpan(0, Count);

    public void Clear() => Count = 0;

    /// <summary>Takes J·v for a unit vector v that is orthogonal to the directions so far.</summary>
    public void Add(ReadOnlySpan<double> direction, ReadOnlySpan<double> product)
    {
        var k = Count++;
        direction.CopyTo(_directions[k] ??= new double[dimension]);
        TensorPrimitives.Subtract(direction, product, _slopes[k] ??= new double[dimension]);
        _reduced[k] ??= new double[capacity];
        _rows[k] ??= new double[capacity + 1];
        for (var i = 0; i <= k; i++)
        {
            _reduced[k][i] = -TensorPrimitives.Dot<double>(_directions[k], _slopes[i]);
            _reduced[i][k] = TensorPrimitives.Dot(_directions[i], product);
        }
    }

    /// <summary>change ← change − J·step: what the model failed to predict of a change in the residual.</summary>
    public void SubtractPrediction(ReadOnlySpan<double> step, Span<double> change)
    {
        TensorPrimitives.Subtract(change, step, change);
        for (var k = 0; k < Count; k++)
        {
            TensorPrimitives.MultiplyAdd(_slopes[k], TensorPrimitives.Dot(_directions[k], step), change, change);
        }
    }

    /// <summary>Broyden's update, J ← J + surprise·stepᵀ/‖step‖².</summary>
    public void Update(ReadOnlySpan<double> step, ReadOnlySpan<double> surprise)
    {
        step.CopyTo(_scratch);
        _along[Count] = Orthogonal.Split(Directions, _scratch, _along, 1e-8);
        if (_along[Count] > 0 && !IsFull)
        {
            Add(_scratch, _scratch);
        }

        var along = _along.AsSpan(0, Count);
        var length = Vectors.Length(step);
        TensorPrimitives.Divide(along, length, along);
        for (var k = 0; k < Count; k++)
        {
            var row = _reduced[k].AsSpan(0, Count);
            TensorPrimitives.MultiplyAdd(surprise, -along[k] / length, _slopes[k], _slopes[k]);
            TensorPrimitives.MultiplyAdd(along, TensorPrimitives.Dot(_directions[k], surprise) / length, row, row);
        }
    }

    /// <summary>Solves (J + shift·I)·step = −residual, and returns the sign of that matrix's determinant.</summary>
    public int Solve(ReadOnlySpan<double> residual, double shift, Span<double> step)
    {
        for (var k = 0; k < Count; k++)
        {
            _reduced[k].AsSpan(0, Count).CopyTo(_rows[k]);
            _rows[k][k] += shift;
            _rows[k][Count] = -TensorPrimitives.Dot(_directions[k], residual);
        }

        // The reduced system gives c = Vᵀ·step, and then (1 + shift)·step = Uc − residual.
        var sign = Eliminate();
        TensorPrimitives.Negate(residual, step);
        for (var k = Count - 1; k >= 0; k--)
        {
            var known = TensorPrimitives.Dot<double>(_rows[k].AsSpan((k + 1)..Count), _along.AsSpan((k + 1)..Count));
            _along[k] = (_rows[k][Count] - known) / _rows[k][k];
            TensorPrimitives.MultiplyAdd(_slopes[k], _along[k], step, step);
        }

        TensorPrimitives.Divide(step, 1 + shift, step);
        return sign;
    }

    // MathNet's LU allocates, and this runs several times a step.
    private int Eliminate()
    {
        var sign = 1;
        for (var k = 0; k < Count; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var pivot = k;
            for (var i = k + 1; i < Count; i++)
            {
                pivot = Math.Abs(_rows[i][k]) > Math.Abs(_rows[pivot][k]) ? i : pivot;
            }

            (_rows[k], _rows[pivot]) = (_rows[pivot], _rows[k]);
            sign *= (pivot == k ? 1 : -1) * (_rows[k][k] > 0 ? 1 : -1);
            for (var i = k + 1; i < Count; i++)
            {
                var row = _rows[i].AsSpan(k..(Count + 1));
                TensorPrimitives.MultiplyAdd(_rows[k].AsSpan(k..(Count + 1)), -row[0] / _rows[k][k], row, row);
            }
        }

        return sign;
    }
}
