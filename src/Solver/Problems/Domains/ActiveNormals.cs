using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// A QR factorisation of the active constraints' normals in a metric, kept up by plane rotations. The directions are orthonormal
/// in the metric; the first <see cref="Count"/> change the active constraints, and the others keep them.
/// </summary>
internal sealed class ActiveNormals(Polyhedron polyhedron)
{
    private readonly int _dimension = polyhedron.Dimension;
    private readonly double[][] _directions = Geometry.Identity(polyhedron.Dimension);

    // _columns[k][j] is the k-th active normal times the j-th direction, which is zero for j > k. The next is the candidate's.
    private readonly double[][] _columns = [.. Enumerable.Range(0, polyhedron.Dimension + 1).Select(_ => new double[polyhedron.Dimension])];
    private readonly int[] _ids = new int[polyhedron.Dimension];

    public int Count { get; private set; }

    /// <summary>The one direction that changes the candidate and keeps the active constraints.</summary>
    public double[] Direction => _directions[Count];

    /// <summary>How fast the candidate changes along <see cref="Direction"/>.</summary>
    public double Rate => _columns[Count][Count];

    public int this[int position] => _ids[position];

    /// <summary>Starts again with nothing active: the directions are the columns of F⁻¹. No metric means the Euclidean one.</summary>
    public void Reset(Metric? metric)
    {
        Count = 0;
        var largest = metric is null ? 1 : Vectors.Largest(metric.Value.Factor);
        for (var k = 0; k < _dimension; k++)
        {
            var direction = _directions[k];
            Array.Clear(direction);
            direction[k] = largest;
            metric?.Solve(direction, k);
        }
    }

    /// <summary>
    /// Makes a constraint the candidate, and writes the combination of active normals that is nearest its normal.
    /// False if that combination is the normal itself, as far as rounding can tell.
    /// </summary>
    public bool Propose(int id, Span<double> combination)
    {
        var column = _columns[Count];
        for (var j = 0; j < _dimension; j++)
        {
            column[j] = polyhedron.Dot(id, _directions[j]);
            if (j > Count && column[j] != 0)
            {
                Eliminate(Count, Count, j);
            }
        }

        column.AsSpan(0, Count).CopyTo(combination);
        for (var k = Count - 1; k >= 0; k--)
        {
            combination[k] /= _columns[k][k];
            Geometry.AddScaled(combination[..k], -combination[k], _columns[k].AsSpan(0, k));
        }

        return Count < _dimension && (Math.Abs(Rate) > 1e-6 * Vectors.Largest(column) || Math.Abs(Rate) > RateError(id, combination));
    }

    /// <summary>Makes the candidate active.</summary>
    public void Accept(int id) => _ids[Count++] = id;

    public void Remove(int position)
    {
        Count--;
        for (var k = position; k < Count; k++)
        {
            (_ids[k], _columns[k], _columns[k + 1]) = (_ids[k + 1], _columns[k + 1], _columns[k]);
        }

        for (var k = position; k < Count; k++)
        {
            Eliminate(k, k, k + 1, Count - 1);
        }
    }

    /// <summary>Makes the least move of x that lowers each active constraint by the given amount. The amounts are overwritten.</summary>
    public void Lower(Span<double> x, Span<double> amounts)
    {
        for (var k = 0; k < Count; k++)
        {
            amounts[k] = (amounts[k] - TensorPrimitives.Dot(_columns[k].AsSpan(0, k), amounts[..k])) / _columns[k][k];
            Geometry.AddScaled(x, -amounts[k], _directions[k]);
        }
    }

    // Rotates two directions so that one column has nothing along the second, and updates the later columns up to the last.
    private void Eliminate(int column, int kept, int cleared, int last = -1)
    {
        var length = double.Hypot(_columns[column][kept], _columns[column][cleared]);
        var (cosine, sine) = (_columns[column][kept] / length, _columns[column][cleared] / length);
        (_columns[column][kept], _columns[column][cleared]) = (length, 0);
        Vectors.Rotate(_directions[kept], _directions[cleared], cosine, sine);
        for (var k = column + 1; k <= last; k++)
        {
            var (first, second) = (_columns[k][kept], _columns[k][cleared]);
            (_columns[k][kept], _columns[k][cleared]) = ((cosine * first) + (sine * second), (cosine * second) - (sine * first));
        }
    }

    // A stretched metric makes independent normals look parallel, so no fixed angle can tell. This measures instead how much of
    // the rate comes from the direction's failure to keep the active constraints.
    private double RateError(int id, ReadOnlySpan<double> combination)
    {
        var error = Rounding.Epsilon * polyhedron.Magnitude(id, Direction);
        for (var k = 0; k < Count; k++)
        {
            var leak = Math.Abs(polyhedron.Dot(_ids[k], Direction)) + (Rounding.Epsilon * polyhedron.Magnitude(_ids[k], Direction));
            error += Math.Abs(combination[k]) * leak;
        }

        return 8 * error;
    }
}
