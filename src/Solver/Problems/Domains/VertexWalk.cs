using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// The simplex method on rows a·x ≤ b, from a point that meets them. It keeps d edges: along each, one active row is left at unit
/// rate and the others are kept. An edge that belongs to no row yet may be taken either way.
/// </summary>
/// <remarks>
/// There is no fixed tolerance. A rate counts when it exceeds what the edge's measured failure to keep the active rows explains,
/// and that test is blind to the scale of rows and coordinates.
/// </remarks>
internal sealed class VertexWalk(IReadOnlyList<Halfspace> rows, double[] start, WorkBudget budget)
{
    private const int Free = -1;

    private readonly int _dimension = start.Length;
    private readonly int[] _active = [.. Enumerable.Repeat(Free, start.Length)];
    private readonly double[] _slopes = new double[start.Length];
    private readonly double[] _steepness = new double[start.Length];
    private readonly double[] _shares = new double[start.Length];
    private readonly double[] _leaks = new double[start.Length];
    private readonly double[] _slacks = [.. rows.Select(row => -row.Excess(start))];
    private readonly double[] _rates = new double[rows.Count];
    private readonly Random _random = new(1);
    private double[][] _edges = Geometry.Identity(start.Length);
    private int _pivots;
    private int _stalls;

    public double[] Point { get; } = [.. start];

    /// <summary>A direction in which the last objective falls for ever, if there is one.</summary>
    public double[]? Ray { get; private set; }

    /// <summary>Walks to a point at which objective·x is least. False if there is none, or the budget is spent.</summary>
    public bool Minimise(ReadOnlySpan<double> objective)
    {
        Ray = null;
        while (budget.Spend((long)(rows.Count + (6 * _dimension)) * (_dimension + 16)))
        {
            var edge = ChooseEdge(objective);
            if (edge < 0)
            {
                Settle();
                return true;
            }

            if (!Follow(edge))
            {
                Ray = [.. _edges[edge]];
                return false;
            }
        }

        return false;
    }

    /// <summary>How far objective·x at the point may be from its value where the active rows meet exactly.</summary>
    public double Uncertainty(ReadOnlySpan<double> objective)
    {
        var sum = 0.0;
        for (var k = 0; k < _dimension; k++)
        {
            if (_active[k] != Free)
            {
                var row = rows[_active[k]];
                var error = Math.Abs(row.Excess(Point)) + (2 * Rounding.Epsilon * row.Magnitude(Point));
                sum += Math.Abs(TensorPrimitives.Dot(objective, _edges[k])) * error;
            }
        }

        return sum;
    }

    /// <summary>The rows that keep the last objective from falling further.</summary>
    public IEnumerable<int> BindingRows() => _active.Where((row, k) => row != Free && _slopes[k] > 1e-12 * Vectors.Largest(_slopes));

    // The steepest edge that truly descends, or a random one when the walk may be going round a degenerate vertex.
    private int ChooseEdge(ReadOnlySpan<double> objective)
    {
        for (var k = 0; k < _dimension; k++)
        {
            _slopes[k] = TensorPrimitives.Dot(objective, _edges[k]);
            if (_active[k] == Free && _slopes[k] > 0)
            {
                TensorPrimitives.Negate<double>(_edges[k], _edges[k]);
                _slopes[k] = -_slopes[k];
            }

            _steepness[k] = _slopes[k] < 0 ? -_slopes[k] / Vectors.Length(_edges[k]) : 0;
            _steepness[k] *= _stalls > 2 * _dimension ? Math.Pow(1 - _random.NextDouble(), 4) : 1;
        }

        for (int edge; _steepness[edge = TensorPrimitives.IndexOfMax<double>(_steepness)] > 0; _steepness[edge] = 0)
        {
            MeasureLeaks(edge);
            if (-_slopes[edge] > RateError(objective, _slopes, edge))
            {
                return edge;
            }
        }

        return -1;
    }

    private void MeasureLeaks(int edge)
    {
        budget.Spend(2L * _dimension * _dimension);
        for (var k = 0; k < _dimension; k++)
        {
            var row = _active[k] == Free || k == edge ? null : rows[_active[k]];
            _leaks[k] = row is null ? 0 : Math.Abs(row.Dot(_edges[edge])) + (Rounding.Epsilon * row.Magnitude(_edges[edge]));
        }
    }

    private double RateError(ReadOnlySpan<double> normal, ReadOnlySpan<double> alongEdges, int edge) =>
        8 * (Vectors.AbsoluteDot(alongEdges, _leaks) + (Rounding.Epsilon * Vectors.AbsoluteDot(normal, _edges[edge])));

    // Goes along an edge to the first row in the way. False if there is none.
    private bool Follow(int edge)
    {
        for (var i = 0; i < rows.Count; i++)
        {
            _rates[i] = rows[i].Dot(_edges[edge]);
        }

        foreach (var row in _active)
        {
            if (row != Free && row != _active[edge])
            {
                _rates[row] = 0;
            }
        }

        for (int row; (row = FirstInTheWay()) >= 0; _rates[row] = 0)
        {
            MeasureShares(row);
            if (_rates[row] > RateError(rows[row].Normal, _shares, edge))
            {
                Advance(edge, row);
                return true;
            }
        }

        return false;
    }

    // Harris's ratio test: of the rows that are met first, give or take rounding, the one met most squarely.
    private int FirstInTheWay()
    {
        var (limit, first) = (double.PositiveInfinity, -1);
        for (var i = 0; i < rows.Count; i++)
        {
            if (_rates[i] > 0 && Math.Max(0, _slacks[i]) / _rates[i] < limit)
            {
                limit = Math.Min(limit, Math.Max(0, _slacks[i] + (Rounding.Epsilon * rows[i].Magnitude(Point))) / _rates[i]);
            }
        }

        for (var i = 0; i < rows.Count && double.IsFinite(limit); i++)
        {
            if (_rates[i] > 0 && _slacks[i] / _rates[i] <= limit && (first < 0 || _rates[i] > _rates[first]))
            {
                first = i;
            }
        }

        return first;
    }

    private void Advance(int edge, int row)
    {
        var step = Math.Max(0, _slacks[row]) / _rates[row];
        _stalls = _slacks[row] > 8 * Rounding.Epsilon * rows[row].Magnitude(Point) ? 0 : _stalls + 1;
        Geometry.AddScaled(Point, step, _edges[edge]);
        Geometry.AddScaled(_slacks, -step, _rates);
        Exchange(edge, row);
        if (++_pivots % (50 + (4 * _dimension)) == 0)
        {
            Rebuild();
        }
    }

    private void MeasureShares(int row)
    {
        budget.Spend((long)_dimension * _dimension);
        for (var k = 0; k < _dimension; k++)
        {
            _shares[k] = rows[row].Dot(_edges[k]);
        }
    }

    private void Exchange(int edge, int row)
    {
        TensorPrimitives.Divide(_edges[edge], -_shares[edge], _edges[edge]);
        for (var k = 0; k < _dimension; k++)
        {
            if (k != edge && _shares[k] != 0)
            {
                Geometry.AddScaled(_edges[k], _shares[k], _edges[edge]);
            }
        }

        _active[edge] = row;
    }

    // Rounding builds up in the edges, so now and then they are made afresh from the active rows.
    private void Rebuild()
    {
        int[] active = [.. _active.Where(row => row != Free)];
        Array.Fill(_active, Free);
        _edges = Geometry.Identity(_dimension);
        foreach (var row in active)
        {
            MeasureShares(row);
            var edge = Enumerable.Range(0, _dimension).Where(k => _active[k] == Free).MaxBy(k => Math.Abs(_shares[k]));
            if (_shares[edge] != 0)
            {
                Exchange(edge, row);
            }
        }

        Settle();
    }

    private void Settle()
    {
        for (var pass = 0; pass < 2; pass++)
        {
            for (var k = 0; k < _dimension; k++)
            {
                _shares[k] = _active[k] == Free ? 0 : rows[_active[k]].Excess(Point);
            }

            for (var k = 0; k < _dimension; k++)
            {
                Geometry.AddScaled(Point, _shares[k], _edges[k]);
            }
        }

        for (var i = 0; i < rows.Count; i++)
        {
            _slacks[i] = -rows[i].Excess(Point);
        }
    }
}
