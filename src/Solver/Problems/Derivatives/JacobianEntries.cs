using System.Runtime.InteropServices;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver;

/// <summary>Collects the entries of a Jacobian, in any order. Repeats are summed.</summary>
public sealed class JacobianEntries
{
    private readonly int _dimension;
    private readonly List<int> _rows = [], _columns = [];
    private readonly List<double> _values = [];

    internal JacobianEntries(int dimension) => _dimension = dimension;

    internal int Count => _values.Count;

    /// <summary>Adds to the derivative of entry <paramref name="row"/> of f(x) by entry <paramref name="column"/> of x.</summary>
    /// <exception cref="MapException">The row or the column is out of range.</exception>
    public void Add(int row, int column, double value)
    {
        if ((uint)row >= _dimension || (uint)column >= _dimension)
        {
            throw new MapException($"The Jacobian has no entry [{row}, {column}]: rows and columns run from 0 to {_dimension - 1}.");
        }

        _rows.Add(row);
        _columns.Add(column);
        _values.Add(value);
    }

    internal void Clear()
    {
        _rows.Clear();
        _columns.Clear();
        _values.Clear();
    }

    internal CsrMatrix ToMatrix() => CsrMatrix.FromTriplets(
        _dimension, _dimension, CollectionsMarshal.AsSpan(_rows), CollectionsMarshal.AsSpan(_columns), CollectionsMarshal.AsSpan(_values));
}
