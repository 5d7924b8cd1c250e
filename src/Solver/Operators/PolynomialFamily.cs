using System.Numerics.Tensors;

namespace LpService.Solver;

/// <summary>
/// The gradients of all polynomials up to degree p, which include ‖P(x − z)‖ₖᵏ for every matrix P and even k ≤ p. They are written
/// in u = (x − origin)/scale, and the frame follows the latest responses. Not all are monotone, so a pair may answer one.
/// </summary>
internal sealed class PolynomialFamily : IOperatorFamily, IOperator
{
    private readonly Monomials _monomials;
    private readonly VariationalInequality _inequality;
    private readonly int _degree;
    private readonly double[] _origin, _scales, _shift, _u, _direction, _values, _operator, _term, _next, _distances;
    private readonly double[][] _recent;
    private int _responses;
    private double _zoom = 1, _spread, _normaliser, _logNormaliser;

    public PolynomialFamily(ConvexSet set, int degree, CancellationToken cancellation)
    {
        var d = set.Dimension;
        (_monomials, _degree, _origin, _scales) = (new Monomials(d, degree), degree, [.. set.Centre], set.HalfWidths());
        (_shift, _u, _direction) = (new double[d], new double[d], new double[d]);
        (_values, _term, _next) = (new double[_monomials.Length], new double[_monomials.Length], new double[_monomials.Length]);
        _operator = new double[Coefficients];
        _recent = [.. Enumerable.Range(0, 8 + (Coefficients / 2)).Select(_ => new double[d])];
        _distances = new double[_recent.Length];
        _inequality = new VariationalInequality(set, this, cancellation);
        Barrier = new ConeBarrier(Coefficients);
    }

    public int Coefficients => _monomials.Length - 1;

    public int CutDimension => _origin.Length;

    public IBarrier Barrier { get; }

    ReadOnlySpan<double> IOperator.Scales => _scales;

    /// <summary>A multiple of ‖u‖², near enough to the apex that the unit ball around it meets every ray.</summary>
    public double Start(Span<double> centre)
    {
        for (var k = 0; k < Coefficients; k++)
        {
            centre[k] = _monomials.Degree(k + 1) == 2 && _monomials.Partials(k + 1).Length == 1 ? 0.5 / Math.Sqrt(CutDimension) : 0;
        }

        return 1;
    }

    public void Respond(ReadOnlySpan<double> coefficients, Cut cut)
    {
        TensorPrimitives.Divide(coefficients, Math.Max(Vectors.Length(coefficients), double.Epsilon), _operator);
        _inequality.Solve(cut);
        if (cut.Kind == CutKind.Response)
        {
            cut.Point.CopyTo(_recent[_responses++ % _recent.Length], 0);
        }
    }

    void IOperator.Apply(ReadOnlySpan<double> x, Span<double> value)
    {
        Localise(x, _origin, _u);
        _monomials.Evaluate(_u, _values);
        value.Clear();
        for (var k = 0; k < Coefficients; k++)
        {
            foreach (var (variable, exponent, lower) in _monomials.Partials(k + 1))
            {
                value[variable] += _operator[k] * exponent * _values[lower];
            }
        }

        TensorPrimitives.Divide(value, _scales, value);
    }

    // ⟨∇Q(x), x − f(x)⟩ ≥ 0 for a response, and ⟨∇Q(x) − ∇Q(y), x − y⟩ ≥ 0 for a pair.
    public (double Constant, double LogScale) Row(Cut cut, Span<double> row)
    {
        var isPair = cut.Kind == CutKind.Separation;
        var reach = Math.Max(1, Math.Max(Reach(cut.Point), isPair ? Reach(cut.Other) : 0));
        Localise(cut.Point, cut.Other, _direction);
        row.Clear();
        AddDerivatives(cut.Point, reach, 1, row);
        if (isPair)
        {
            AddDerivatives(cut.Other, reach, -1, row);
        }

        var length = Math.Max(Vectors.Length(row), double.Epsilon);
        TensorPrimitives.Divide(row, length, row);
        return (0, Math.Log(length) + ((_degree - 1) * Math.Log(reach)) + _logNormaliser);
    }

    public bool TryMoveFrame(ReadOnlySpan<double> centre, ReadOnlySpan<double> widths)
    {
        if (_responses < _recent.Length)
        {
            return false;
        }

        var latest = _recent[(_responses - 1) % _recent.Length];
        _spread = SpreadAround(latest);
        Localise(latest, _origin, _shift);
        var offset = Vectors.Largest(_shift);

        // A lone response far from the others is not where the search is going.
        if ((_spread is > 0.5 and < 2 && offset < 1) || (offset > 8 && _spread >= 4 && Reach(_recent[(_responses - 2) % _recent.Length]) < 8))
        {
            return false;
        }

        _normaliser = 1;
        var trial = _operator.AsSpan();
        centre.CopyTo(trial);
        Carry(trial, isPoint: true);
        _normaliser = Vectors.Length(trial) / Vectors.Length(centre);
        if (!Validation.IsPositive(_normaliser))
        {
            return false;
        }

        latest.CopyTo(_origin, 0);
        TensorPrimitives.Multiply(_scales, _spread, _scales);
        (_zoom, _logNormaliser) = (_zoom * _spread, _logNormaliser + Math.Log(_normaliser));
        return true;
    }

    // Q(shift + spread·u), by Taylor's series Σ (shift·∇)ʲQ/j!, which ends at j = p.
    public void Carry(Span<double> coefficients, bool isPoint)
    {
        coefficients.CopyTo(_term.AsSpan(1));
        for (var order = 1; order < _degree; order++)
        {
            Array.Clear(_next);
            for (var k = 1; k < _term.Length; k++)
            {
                foreach (var (variable, exponent, lower) in _monomials.Partials(k))
                {
                    _next[lower] += _term[k] * exponent * _shift[variable] / order;
                }
            }

            _next.CopyTo(_term, 0);
            TensorPrimitives.Add(coefficients, _term.AsSpan(1), coefficients);
        }

        for (var k = 0; k < Coefficients; k++)
        {
            coefficients[k] *= Vectors.Power(_spread, _monomials.Degree(k + 1)) / _normaliser;
        }
    }

    // The median distance of the latest responses from a point, in scales: at most fourfold a move, and never below a few ulps.
    private double SpreadAround(double[] point)
    {
        for (var j = 0; j < _recent.Length; j++)
        {
            Localise(_recent[j], point, _u);
            _distances[j] = Vectors.Largest(_u);
        }

        Array.Sort(_distances);
        TensorPrimitives.Divide(point, _scales, _u);
        var finest = Math.Max(4 * Rounding.Epsilon * Vectors.Largest(_u), 1e-100 / _zoom);
        return Math.Min(Math.Clamp(Math.Max(_distances[_distances.Length / 2], finest), 0.25, 4), 1 / _zoom);
    }

    private double Reach(ReadOnlySpan<double> x)
    {
        Localise(x, _origin, _u);
        return Vectors.Largest(_u);
    }

    // Adds sign·⟨∇mₖ(u), direction⟩/reachᵖ⁻¹, which cannot overflow however far the frame has moved from x.
    private void AddDerivatives(ReadOnlySpan<double> x, double reach, double sign, Span<double> row)
    {
        Localise(x, _origin, _u);
        TensorPrimitives.Divide(_u, reach, _u);
        _monomials.Evaluate(_u, _values);
        for (var k = 0; k < Coefficients; k++)
        {
            var weight = sign * Vectors.Power(1 / reach, _degree - _monomials.Degree(k + 1));
            foreach (var (variable, exponent, lower) in _monomials.Partials(k + 1))
            {
                row[k] += weight * exponent * _values[lower] * _direction[variable];
            }
        }
    }

    private void Localise(ReadOnlySpan<double> x, ReadOnlySpan<double> from, Span<double> u)
    {
        TensorPrimitives.Subtract(x, from, u);
        TensorPrimitives.Divide(u, _scales, u);
    }
}
