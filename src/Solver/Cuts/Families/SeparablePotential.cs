using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Cuts.Families;

/// <summary>
/// Solves the variational inequality of a moment operator, which is to minimise the convex Σᵢ E(yᵢ − zᵢ)ᵖ over the domain.
/// On a box that is one root to a coordinate. Otherwise Newton steps follow, each projected in the Hessian's own metric.
/// </summary>
internal sealed class SeparablePotential
{
    private const int MostSteps = 100;

    /// <summary>The least root curvature, relative to the greatest. A projection cannot resolve a wider spread.</summary>
    private const double FlattestAxis = 1e-8;

    private readonly ConvexSet _set;
    private readonly NormAxes _axes;
    private readonly MomentFrame _frame;
    private readonly double[] _derivatives, _sizes, _places, _slopes, _stiffness, _moves, _target, _scratch;
    private readonly Metric _metric;

    public SeparablePotential(ConvexSet set, NormAxes axes, MomentFrame frame)
    {
        (_set, _axes, _frame) = (set, axes, frame);
        var (count, d) = (axes.Count, set.Dimension);
        (_derivatives, _sizes, _places) = (new double[count * frame.Degree], new double[count], new double[count]);
        (_slopes, _stiffness, _moves) = (new double[count], new double[count], new double[count]);
        (_target, _scratch) = (new double[d], new double[d]);
        _metric = new Metric(new double[axes.Rows is null ? d : d * d]);
    }

    public void Minimise(ReadOnlySpan<double> coefficients, Span<double> x)
    {
        FindRoots(coefficients);
        _set.Centre.CopyTo(x);
        if (_axes.Rows is null && PlaceRoots(x))
        {
            return;
        }

        // First aim every axis at its own root, which is already the answer for a square matrix and an interior point.
        WeighAxes();
        Differentiate();
        for (var i = 0; i < _axes.Count; i++)
        {
            _slopes[i] = _stiffness[i] * _stiffness[i] * (_axes.Along(i, x) - _frame.Origins[i] - (_frame.Scales[i] * _places[i]));
        }

        ProjectNewtonStep(x);
        _target.CopyTo(x);
        Descend(x);
    }

    /// <summary>The gradient of the potential last minimised, up to a positive factor.</summary>
    public void Gradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        WeighAxes();
        DifferentiateAt(x);
        gradient.Clear();
        for (var i = 0; i < _axes.Count; i++)
        {
            _axes.AddAlong(i, _slopes[i], gradient);
        }
    }

    private Span<double> Derivative(int axis) => _derivatives.AsSpan(axis * _frame.Degree, _frame.Degree);

    private void FindRoots(ReadOnlySpan<double> coefficients)
    {
        Span<double> moments = stackalloc double[_frame.Degree];
        for (var i = 0; i < _axes.Count; i++)
        {
            _frame.Read(coefficients, i, moments, isPoint: true);
            _places[i] = _frame.Minimiser(i, moments, Derivative(i));
        }
    }

    private bool PlaceRoots(Span<double> x)
    {
        for (var i = 0; i < _axes.Count; i++)
        {
            var (index, weight) = _axes.Coordinate(i);
            x[index] = Math.Clamp((_frame.Origins[i] + (_frame.Scales[i] * _places[i])) / weight, _set.Lower[index], _set.Upper[index]);
        }

        return _set.IsBox || _set.Contains(x);
    }

    // An axis enters the gradient with the factor scaleᵖ⁻¹.
    private void WeighAxes()
    {
        var largest = TensorPrimitives.Max<double>(_frame.Scales);
        for (var i = 0; i < _axes.Count; i++)
        {
            _sizes[i] = largest * Vectors.Power(_frame.Scales[i] / largest, _frame.Degree - 1);
        }
    }

    private void DifferentiateAt(ReadOnlySpan<double> x)
    {
        for (var i = 0; i < _axes.Count; i++)
        {
            _places[i] = (_axes.Along(i, x) - _frame.Origins[i]) / _frame.Scales[i];
        }

        Differentiate();
    }

    // The slope and the root of the curvature of each axis at its place.
    private void Differentiate()
    {
        for (var i = 0; i < _axes.Count; i++)
        {
            var (value, slope) = Polynomials.Evaluate(Derivative(i), _places[i]);
            (_slopes[i], _stiffness[i]) = (_sizes[i] * value, Math.Sqrt(Math.Max(0, _sizes[i] * slope / _frame.Scales[i])));
        }

        var stiffest = TensorPrimitives.Max<double>(_stiffness);
        TensorPrimitives.Max(_stiffness, stiffest > 0 ? FlattestAxis * stiffest : 1, _stiffness);
    }

    private void Descend(Span<double> x)
    {
        var lastMove = double.PositiveInfinity;
        for (var step = 0; step < MostSteps; step++)
        {
            DifferentiateAt(x);
            ProjectNewtonStep(x);
            for (var i = 0; i < _axes.Count; i++)
            {
                _moves[i] = _axes.Between(i, _target, x) / _frame.Scales[i];
            }

            // A short step is taken whole: the model is good there, and beside a face the line search would read only rounding.
            var move = Vectors.Largest(_moves) * _frame.Degree;
            if (move > 0.1 && BestShare() is var share and < 1)
            {
                TensorPrimitives.Lerp(x, _target, share, _target);
                _set.Project(_target);
            }

            var isDone = move < 1e-7 || (move < 0.1 && move > lastMove / 2) || _target.AsSpan().SequenceEqual(x);
            _target.CopyTo(x);
            if (isDone)
            {
                return;
            }

            lastMove = move;
        }
    }

    // How much of the step leads downhill, by bisection on the directional derivative.
    private double BestShare()
    {
        double low = 0, high = 2;
        for (var halving = 0; halving < 40 && low < 1 && high - low > 0.02 * high; halving++)
        {
            var (share, slope) = ((low + high) / 2, 0.0);
            for (var i = 0; i < _axes.Count; i++)
            {
                var derivative = Polynomials.Evaluate(Derivative(i), _places[i] + (share * _moves[i])).Value;
                slope += _sizes[i] * _frame.Scales[i] * _moves[i] * derivative;
            }

            (low, high) = slope < 0 ? (share, high) : (low, share);
        }

        return low;
    }

    // target = the point of the domain that minimises the quadratic model about x.
    private void ProjectNewtonStep(ReadOnlySpan<double> x)
    {
        Array.Clear(_target);
        if (_axes.Rows is { } rows)
        {
            SolveDense(rows);
        }
        else
        {
            SolveDiagonal();
        }

        TensorPrimitives.Subtract(x, _target, _target);
        if (!TensorPrimitives.IsFiniteAll<double>(_target) || !TensorPrimitives.IsFiniteAll<double>(_metric.Factor))
        {
            x.CopyTo(_target);
            _set.Project(_target);
            return;
        }

        _set.Project(_target, _metric);
    }

    private void SolveDiagonal()
    {
        Array.Fill(_metric.Factor, TensorPrimitives.Max<double>(_stiffness));
        for (var i = 0; i < _axes.Count; i++)
        {
            var (index, weight) = _axes.Coordinate(i);
            _metric.Factor[index] = _stiffness[i] * weight;
            _target[index] = _slopes[i] / (_stiffness[i] * _stiffness[i] * weight);
        }
    }

    private void SolveDense(double[][] rows)
    {
        var d = _set.Dimension;
        Array.Clear(_metric.Factor);
        for (var i = 0; i < rows.Length; i++)
        {
            _axes.AddAlong(i, _slopes[i], _target);
            TensorPrimitives.Multiply(rows[i], _stiffness[i], _scratch);
            SmallMatrices.AbsorbRow(_metric.Factor, _scratch);
        }

        // A pinned coordinate may have lost every row that measured it.
        var stiffest = Vectors.Largest(_metric.Factor);
        for (var k = 0; k < d; k++)
        {
            if (_set.Lower[k] == _set.Upper[k])
            {
                Array.Clear(_scratch);
                _scratch[k] = stiffest;
                SmallMatrices.AbsorbRow(_metric.Factor, _scratch);
            }
        }

        SmallMatrices.SolveNormal(_metric.Factor, _target);
    }
}
