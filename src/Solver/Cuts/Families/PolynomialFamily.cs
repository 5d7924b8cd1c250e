using System.Numerics.Tensors;
using LpService.Solver.Cuts.Inequalities;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Cuts.Families;

/// <summary>
/// The gradients of all polynomials up to degree p, which include ‖P(x − z)‖ₖᵏ for every matrix P and even k ≤ p. They are written
/// in u = (x − origin)/scale, and the frame follows the search. Not all are monotone, so a pair may answer one.
/// </summary>
internal sealed class PolynomialFamily : IPotentialFamily, IOperator
{
    /// <summary>
    /// The region's width in the gradient, relative to the coefficients, below which the frame shrinks, and what that restores.
    /// </summary>
    private const double LeastWidth = 0.01, WidthAfterMove = 0.05;

    private readonly ConvexSet _set;
    private readonly Monomials _monomials;
    private readonly VariationalInequality _inequality;
    private readonly int _degree;
    private readonly double[] _origin, _scales, _shift, _u, _direction, _values, _operator, _term, _next, _latest, _row, _work;
    private double _zoom = 1, _spread, _normaliser, _logNormaliser;

    public PolynomialFamily(ConvexSet set, int degree, CancellationToken cancellation)
    {
        (_set, var d) = (set, set.Dimension);
        (_monomials, _degree, _origin, _scales) = (new Monomials(d, degree), degree, [.. set.Centre], set.HalfWidths());
        (_shift, _u, _direction) = (new double[d], new double[d], new double[d]);
        (_values, _term, _next) = (new double[_monomials.Length], new double[_monomials.Length], new double[_monomials.Length]);
        (_operator, _row, _latest) = (new double[Coefficients], new double[Coefficients], [.. _origin]);
        _work = new double[d + _monomials.Length];
        _inequality = new VariationalInequality(set, this, cancellation);
        Barrier = new ConeBarrier(Coefficients);
    }

    public int Coefficients => _monomials.Length - 1;

    public int CutDimension => _origin.Length;

    /// <summary>A direction, a point in the frame, and the monomials there.</summary>
    public int ScratchLength => (2 * CutDimension) + _monomials.Length;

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
            cut.Point.CopyTo(_latest, 0);
        }
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> value)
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
    public (double Constant, double LogScale) Row(Cut cut, Span<double> row, Span<double> scratch)
    {
        var direction = scratch[..CutDimension];
        var work = scratch[CutDimension..];
        var isPair = cut.Kind == CutKind.Separation;
        var reach = Math.Max(1, Math.Max(Reach(cut.Point, work), isPair ? Reach(cut.Partner, work) : 0));
        Localise(cut.Point, isPair ? cut.Partner : cut.Image, direction);
        for (var i = 0; cut.IsCorrected && i < CutDimension; i++)
        {
            direction[i] += cut.Correction[i] / _scales[i];
        }

        row.Clear();
        AddDerivatives(cut.Point, direction, reach, 1, row, work);
        if (isPair)
        {
            AddDerivatives(cut.Partner, direction, reach, -1, row, work);
        }

        var length = Math.Max(Vectors.Length(row), double.Epsilon);
        TensorPrimitives.Divide(row, length, row);
        return (0, Math.Log(length) + ((_degree - 1) * Math.Log(reach)) + _logNormaliser);
    }

    // The frame shrinks only when the cuts have pinned down the gradient. Were it to follow the spread of the responses instead,
    // it would forget the older cuts, and could close in on a point that is not fixed.
    public bool TryMoveFrame(IRegion region)
    {
        var centre = region.Centre;
        Localise(_latest, _origin, _shift);
        var (width, offset) = (GradientWidth(region) / Vectors.Length(centre), Vectors.Largest(_shift));
        TensorPrimitives.Divide(_latest, _scales, _u);
        var finest = Math.Max(4 * Rounding.Epsilon * Vectors.Largest(_u), 1e-100 / _zoom);
        if (!(width < LeastWidth && finest < 0.5))
        {
            return false;
        }

        _spread = Math.Clamp(Math.Pow(width / WidthAfterMove, 1.0 / (_degree - 1)), Math.Max(0.1, finest), 1);
        _spread = Math.Min(Math.Max(_spread, offset / 4), 1 / _zoom);
        _normaliser = 1;
        centre.CopyTo(_row);
        Carry(_row, isPoint: true);
        _normaliser = Vectors.Length(_row) / Vectors.Length(centre);
        if (!Scalars.IsPositive(_normaliser))
        {
            return false;
        }

        _latest.CopyTo(_origin, 0);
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

    // The most that a component of the gradient at the latest response varies over the region.
    private double GradientWidth(IRegion region)
    {
        var widest = 0.0;
        for (var i = 0; i < CutDimension; i++)
        {
            Array.Clear(_row);
            Array.Clear(_direction);
            _direction[i] = 1;
            AddDerivatives(_latest, _direction, 1, 1, _row, _work);
            widest = _set.Lower[i] < _set.Upper[i] ? Math.Max(widest, region.Width(_row)) : widest;
        }

        return widest;
    }

    private double Reach(ReadOnlySpan<double> x, Span<double> work)
    {
        var u = work[..CutDimension];
        Localise(x, _origin, u);
        return Vectors.Largest(u);
    }

    // Adds sign·⟨∇mₖ(u), direction⟩/reachᵖ⁻¹, which cannot overflow however far the frame has moved from x.
    private void AddDerivatives(
        ReadOnlySpan<double> x, ReadOnlySpan<double> direction, double reach, double sign, Span<double> row, Span<double> work)
    {
        var u = work[..CutDimension];
        var values = work[CutDimension..];
        Localise(x, _origin, u);
        TensorPrimitives.Divide(u, reach, u);
        _monomials.Evaluate(u, values);
        for (var k = 0; k < Coefficients; k++)
        {
            var weight = sign * Vectors.Power(1 / reach, _degree - _monomials.Degree(k + 1));
            foreach (var (variable, exponent, lower) in _monomials.Partials(k + 1))
            {
                row[k] += weight * exponent * values[lower] * direction[variable];
            }
        }
    }

    private void Localise(ReadOnlySpan<double> x, ReadOnlySpan<double> from, Span<double> u)
    {
        TensorPrimitives.Subtract(x, from, u);
        TensorPrimitives.Divide(u, _scales, u);
    }
}
