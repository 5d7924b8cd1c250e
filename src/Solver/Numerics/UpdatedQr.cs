using System.Numerics.Tensors;

namespace LpService.Solver.Numerics;

/// <summary>Least squares against the last unit vector, over columns that come and go. MathNet's QR cannot be updated.</summary>
internal sealed class UpdatedQr
{
    // Qᵀ, and R with one row of storage for each column.
    private readonly PaddedMatrix _basis, _columns;

    public UpdatedQr(int size)
    {
        (_basis, _columns) = (new PaddedMatrix(size, size), new PaddedMatrix(size, size));
        for (var k = 0; k < size; k++)
        {
            _basis[k, k] = 1;
        }
    }

    public int Count { get; private set; }

    private int Size => _basis.Columns;

    /// <summary>What the columns leave of the target. As a projection it keeps its relative accuracy however small it is.</summary>
    public void Residual(Span<double> residual)
    {
        residual.Clear();
        for (var k = Count; k < Size; k++)
        {
            TensorPrimitives.MultiplyAdd(_basis[k], _basis[k, Size - 1], residual[..Size], residual);
        }
    }

    public void Solve(Span<double> weights)
    {
        for (var k = 0; k < Count; k++)
        {
            weights[k] = _basis[k, Size - 1];
        }

        for (var k = Count - 1; k >= 0; k--)
        {
            weights[k] /= _columns[k, k];
            TensorPrimitives.MultiplyAdd(_columns[k][..k], -weights[k], weights[..k], weights);
        }
    }

    public void Append(ReadOnlySpan<double> column)
    {
        for (var k = 0; k < Size; k++)
        {
            _columns[Count, k] = TensorPrimitives.Dot(_basis[k], column);
        }

        Count++;
        for (var k = Size - 2; k >= Count - 1; k--)
        {
            Rotate(k, Count - 1);
        }
    }

    public void Remove(int index)
    {
        Count--;
        for (var k = index; k < Count; k++)
        {
            _columns[k + 1].CopyTo(_columns[k]);
        }

        for (var k = index; k < Count; k++)
        {
            Rotate(k, k);
        }
    }

    // Rotates rows k and k + 1 so that the entry in row k + 1 of a column vanishes.
    private void Rotate(int k, int column)
    {
        var length = double.Hypot(_columns[column, k], _columns[column, k + 1]);
        if (length == 0)
        {
            return;
        }

        var (cosine, sine) = (_columns[column, k] / length, _columns[column, k + 1] / length);
        for (var j = column; j < Count; j++)
        {
            var (above, below) = (_columns[j, k], _columns[j, k + 1]);
            (_columns[j, k], _columns[j, k + 1]) = ((cosine * above) + (sine * below), j == column ? 0 : (cosine * below) - (sine * above));
        }

        Vectors.Rotate(_basis[k], _basis[k + 1], cosine, sine);
    }
}
