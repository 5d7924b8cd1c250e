using System.Numerics.Tensors;
using LpService.Solver.Cuts.Inequalities;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Cuts.Families;

/// <summary>
/// The operators A·m(x) of an expected fixed point: the monotone ones on any domain, or every separable one on a box. The cutting
/// plane sees A with its rows scaled by the domain's widths and its columns by the features' sizes.
/// </summary>
internal sealed class FeatureFamily : IOperatorFamily, IOperator
{
    private readonly ConvexSet _set;
    private readonly Features _features;
    private readonly VariationalInequality _inequality;
    private readonly double[] _scales, _units, _operator, _values, _field;

    public FeatureFamily(ConvexSet set, Features features, CancellationToken cancellation)
    {
        (_set, _features, _scales) = (set, features, set.HalfWidths());
        _units = [.. _scales.SelectMany(scale => features.Sizes.Select(size => scale * size))];
        (_operator, _values) = (new double[Coefficients], new double[features.Count]);
        (_field, _inequality, Barrier) =
            (new double[set.Dimension], new VariationalInequality(set, this, cancellation), new ConeBarrier(Coefficients));
    }

    public int Coefficients => _units.Length;

    public int CutDimension => _set.Dimension;

    public int ScratchLength => 2 * _features.Count;

    public IBarrier Barrier { get; }

    ReadOnlySpan<double> IOperator.Scales => _scales;

    public double Start(Span<double> centre) => 1;

    public void Respond(ReadOnlySpan<double> coefficients, Cut cut)
    {
        cut.Kind = CutKind.Response;
        if (Vectors.Length(coefficients) is not (> 0 and var length))
        {
            _set.Centre.CopyTo(cut.Point, 0);
            return;
        }

        TensorPrimitives.Divide(coefficients, length, _operator);
        TensorPrimitives.Divide(_operator, _units, _operator);
        if (_features.IsSeparable)
        {
            for (var i = 0; i < CutDimension; i++)
            {
                cut.Point[i] = SolveOnInterval(i);
            }
        }
        else if (_features.IsConstant)
        {
            ((IOperator)this).Apply(_set.Centre, _field);
            _set.Minimise(_field, cut.Point);
        }
        else
        {
            _inequality.Solve(cut);
        }
    }

    void IOperator.Apply(ReadOnlySpan<double> x, Span<double> value)
    {
        _features.Evaluate(x, _values);
        for (var i = 0; i < CutDimension; i++)
        {
            value[i] = TensorPrimitives.Dot<double>(RowOf(_operator, i), _values);
        }
    }

    // The frame never moves, so a caller's features are only ever evaluated on the solver's thread.
    public (double Constant, double LogScale) Row(Cut cut, Span<double> row, Span<double> scratch)
    {
        Moments(cut, row, scratch);
        TensorPrimitives.Divide(row, _units, row);
        return (0, 0);
    }

    /// <summary>
    /// (x − f(x))·m(x)ᵀ for a response and (x − y)·(m(x) − m(y))ᵀ for a pair, unscaled: their inner product with A is the cut.
    /// </summary>
    public void Moments(Cut cut, Span<double> moments, Span<double> scratch)
    {
        var values = scratch[.._features.Count];
        if (!_features.IsSeparable)
        {
            _features.Evaluate(cut.Point, values);
        }

        var isPair = cut.Kind == CutKind.Separation;
        if (isPair)
        {
            var partnerValues = scratch.Slice(_features.Count, _features.Count);
            _features.Evaluate(cut.Partner, partnerValues);
            TensorPrimitives.Subtract(values, partnerValues, values);
        }

        var subtracted = isPair ? cut.Partner : cut.Image;
        for (var i = 0; i < CutDimension; i++)
        {
            if (_features.IsSeparable)
            {
                _features.Evaluate(cut.Point.AsSpan(i, 1), values);
            }

            TensorPrimitives.Multiply(values, cut.Point[i] - subtracted[i], RowOf(moments, i));
        }
    }

    private Span<double> RowOf(Span<double> matrix, int i) => matrix.Slice(i * _features.Count, _features.Count);

    // On an interval, an end where G points inward is a solution, and otherwise G changes sign. No monotonicity is needed.
    private double SolveOnInterval(int i)
    {
        var (low, high) = (_set.Lower[i], _set.Upper[i]);
        if (Component(i, low) >= 0 || Component(i, high) <= 0)
        {
            return Component(i, low) >= 0 ? low : high;
        }

        for (var halving = 0; halving < 64; halving++)
        {
            var middle = (low / 2) + (high / 2);
            (low, high) = Component(i, middle) < 0 ? (middle, high) : (low, middle);
        }

        return Math.Clamp(high, _set.Lower[i], _set.Upper[i]);
    }

    private double Component(int i, double x)
    {
        _features.Evaluate([x], _values);
        return TensorPrimitives.Dot<double>(RowOf(_operator, i), _values);
    }
}
