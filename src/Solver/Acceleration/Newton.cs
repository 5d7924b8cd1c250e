using System.Numerics.Tensors;

namespace LpService.Solver;

/// <summary>
/// Newton's method in a trust region, with Broyden's updates between Jacobians. A step that is too long is shortened by solving
/// with J + μI, which turns it towards f(x). So it follows the iteration across flat stretches and over humps in the residual,
/// where a method that must descend would stop.
/// </summary>
internal sealed class Newton
{
    private static readonly double D0 = Knob.Of("D0", 0.5), Acc = Knob.Of("ACC", 1), Miss = Knob.Of("MISS", 3), Shrink = Knob.Of("SHRINK", 0.5);

    private readonly ScaledSpace _space;
    private readonly JacobianModel _model;
    private readonly JacobianProbe _probe;
    private readonly Sample _current;
    private readonly double[] _step, _point, _surprise;
    private double _radius;

    public Newton(ScaledSpace space, CancellationToken cancellation)
    {
        var (dimension, capacity) = (space.Dimension, Math.Clamp(2_000_000 / space.Dimension, 1, Math.Clamp(space.Freedom, 1, 1000)));
        (_space, _current, _model) = (space, new Sample(dimension), new JacobianModel(dimension, capacity, cancellation));
        _probe = new JacobianProbe(space, _model, capacity);
        (_step, _point, _surprise) = (new double[dimension], new double[dimension], new double[dimension]);
    }

    /// <summary>Runs until <paramref name="patience"/> evaluations in a row fail to halve the residual.</summary>
    /// <param name="start">A finite sample.</param>
    /// <param name="patience">How long to wait.</param>
    /// <param name="followsFlow">Whether to refuse steps that go against the iteration, towards a fixed point that repels it.</param>
    public IEnumerable<PointSource> Run(Sample start, int patience, bool followsFlow)
    {
        _current.CopyFrom(start);
        _radius = D0 * Math.Sqrt(_space.Freedom);
        var progress = new Patience(start.Size);
        while (progress.Waited < patience && _current.Size > 0)
        {
            foreach (var source in _probe.Measure(_current))
            {
                yield return source;
                progress.Note(double.PositiveInfinity);
            }

            var misses = 0;
            do
            {
                if (!TryAim(followsFlow))
                {
                    yield break;
                }

                yield return PointSource.Newton;
                progress.Note(_space.Latest.Size);
                misses = Learn() ? 0 : misses + 1;
            }
            while (misses < Miss + (_model.Count / 4) && progress.Waited < patience && _current.Size > 0);
        }
    }

    // False if the step leads nowhere new.
    private bool TryAim(bool followsFlow)
    {
        for (var (shift, tries) = (0.0, 0); tries < 60; shift = Math.Max(3 * shift, _current.Size / _radius / 8), tries++)
        {
            var sign = _model.Solve(_current.Residual, shift, _step);
            if (Vectors.Length(_step) <= _radius && (sign > 0 || !followsFlow))
            {
                TensorPrimitives.Add<double>(_current.Point, _step, _point);
                _space.Aim(_point);
                TensorPrimitives.Subtract<double>(_point, _current.Point, _step);
                if (Vectors.Largest(_step) > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    // Updates the model, the radius and the current point, and says whether the model served.
    private bool Learn()
    {
        var (latest, length) = (_space.Latest, Vectors.Length(_step));
        if (!latest.IsFinite)
        {
            _radius = length / 4;
            return false;
        }

        TensorPrimitives.Subtract<double>(latest.Residual, _current.Residual, _surprise);
        _model.SubtractPrediction(_step, _surprise);
        _model.Update(_step, _surprise);
        var error = Vectors.Length(_surprise) / _current.Size;
        _radius = error < 0.5 ? Math.Max(_radius, 2 * length) : error < 1 && !latest.IsRepeat ? _radius : Shrink * length;
        if (error < Acc || latest.Size < _current.Size)
        {
            _current.CopyFrom(latest);
        }

        return error < 0.7;
    }
}
