using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>Which steps Newton's method takes. No one rule suits every map, so turns of the accelerator vary it.</summary>
internal enum NewtonStyle
{
    /// <summary>Every step from a fresh Jacobian, as policy iteration does, even if the residual rises.</summary>
    Bold,

    /// <summary>Only steps that the model predicted well, or that lower the residual.</summary>
    Careful,

    /// <summary>The same, and also steps against the iteration, towards a fixed point that repels it.</summary>
    Upstream,
}

/// <summary>
/// Newton's method in a trust region, with Broyden's updates between Jacobians. A step that is too long is shortened by solving
/// with J + μI, which turns it towards f(x). So it follows the iteration across flat stretches and over humps in the residual,
/// where a method that must descend would stop.
/// </summary>
internal sealed class Newton
{
    /// <summary>The most directions in a Jacobian, and the most numbers in each of its two factors.</summary>
    private const int MostDirections = 1000, MostEntries = 2_000_000;

    private const int MostShifts = 40;

    private readonly ScaledSpace _space;
    private readonly JacobianModel _model;
    private readonly JacobianProbe _probe;
    private readonly Sample _current;
    private readonly double[] _step, _previousStep, _point, _surprise;
    private NewtonStyle _style;
    private double _radius;

    // Steps that shrank the radius or ran into the boundary since the residual last halved, and poor predictions in a row.
    private int _setbacks, _misses;

    public Newton(ScaledSpace space, CancellationToken cancellation)
    {
        var dimension = space.Dimension;
        var capacity = Math.Clamp(Math.Min(space.Freedom, MostEntries / dimension), 1, MostDirections);
        (_space, _current, _model) = (space, new Sample(dimension), new JacobianModel(dimension, capacity, cancellation));
        _probe = new JacobianProbe(space, _model, capacity);
        (_step, _previousStep) = (new double[dimension], new double[dimension]);
        (_point, _surprise) = (new double[dimension], new double[dimension]);
    }

    private bool IsBold => _style == NewtonStyle.Bold;

    private bool CanGoOn => _setbacks < (IsBold ? 4 : 10) && _current is { IsFinite: true, Size: > 0 };

    // A careful run puts up with more misses the more a Jacobian costs.
    private bool IsModelSpent => _misses >= (IsBold ? 1 : 3 + (_model.Count / 4));

    /// <summary>Runs until it has had too many setbacks, or <paramref name="patience"/> evaluations, since the residual halved.</summary>
    public IEnumerable<PointSource> Run(Sample start, NewtonStyle style, int patience)
    {
        _current.CopyFrom(start);
        Array.Clear(_previousStep);
        (_style, _setbacks) = (style, 0);
        _radius = (IsBold ? 1 : 0.3) * Math.Sqrt(_space.Freedom);
        var progress = new Progress(start.Size);
        for (var steps = 0; progress.Waited < patience && CanGoOn; steps++)
        {
            var isFresh = steps == 0 || IsModelSpent;
            foreach (var source in isFresh ? _probe.Measure(_current) : [])
            {
                yield return source;
                progress.Note(double.PositiveInfinity);
                _misses = 0;
            }

            if (!TryAim())
            {
                yield break;
            }

            yield return PointSource.Newton;
            Learn(isFresh);
            _setbacks = progress.Note(_space.Latest.Size) ? 0 : _setbacks;
            if (steps == 0 && IsBold)
            {
                // Progress counts from here: the first step may well raise the residual.
                progress = new Progress(Math.Max(start.Size, _space.Latest.Size));
            }
        }
    }

    // False if no step leads anywhere new. A negative determinant means that the step is towards a point that repels iteration.
    private bool TryAim()
    {
        for (var (shift, tries) = (0.0, 0); tries < MostShifts; shift = Math.Max(3 * shift, _current.Size / _radius / 8), tries++)
        {
            var sign = _model.Solve(_current.Residual, shift, _step);
            var length = Vectors.Length(_step);
            if (length <= _radius && (sign > 0 || _style == NewtonStyle.Upstream))
            {
                TensorPrimitives.Add<double>(_current.Point, _step, _point);
                _space.Aim(_point);
                TensorPrimitives.Subtract<double>(_point, _current.Point, _step);
                _setbacks += Vectors.Length(_step) < length / 4 ? 1 : 0;
                if (Vectors.Largest(_step) > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    // Updates the model, the radius and the current point.
    private void Learn(bool isModelFresh)
    {
        var (latest, length) = (_space.Latest, Vectors.Length(_step));
        if (!latest.IsFinite)
        {
            (_radius, _setbacks) = (length / 4, _setbacks + 1);
            return;
        }

        TensorPrimitives.Subtract<double>(latest.Residual, _current.Residual, _surprise);
        _model.SubtractPrediction(_step, _surprise);
        _model.Update(_step, _surprise);
        var error = Vectors.Length(_surprise) / _current.Size;
        _misses = error < 1.5 ? 0 : _misses + 1;
        if (latest.IsRepeat || (error >= 1 && (!IsBold || IsSwingingBack(length))))
        {
            (_radius, _setbacks) = (0.3 * length, _setbacks + 1);
        }
        else if (error < 0.5)
        {
            _radius = Math.Max(_radius, 3 * length);
        }

        if ((IsBold && isModelFresh) || error < 1 || latest.Size < _current.Size)
        {
            _step.CopyTo(_previousStep, 0);
            _current.CopyFrom(latest);
        }
    }

    // Most of the way back along the step before: the start of a cycle.
    private bool IsSwingingBack(double length)
    {
        var before = Vectors.Length(_previousStep);
        return length > 0.7 * before && TensorPrimitives.Dot<double>(_step, _previousStep) < -0.5 * length * before;
    }
}
