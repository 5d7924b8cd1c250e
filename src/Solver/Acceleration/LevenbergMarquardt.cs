using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// The Levenberg–Marquardt method in a trust region (Moré, 1978), with Broyden's updates between fresh Jacobians. It makes
/// for a nearby root of the residual, whatever the iteration does there. A step that raises the residual still counts as good if it
/// passes Deuflhard's natural monotonicity test, which lets it cut across curved valleys and ignore the scaling of the equations.
/// </summary>
internal sealed class LevenbergMarquardt(SearchSpace space, CancellationToken cancellation)
{
    /// <summary>It holds d² numbers several times over, and a step costs d³.</summary>
    public const int LargestDimension = 300;

    /// <summary>The first radius, in sizes of the start, and the one, in sizes of the point, that shows a local minimum.</summary>
    private const double FirstRadius = 2, LeastRadius = 0.01;

    /// <summary>
    /// Ratios of the fall in the squared residual to the predicted one: to accept a step, to trust the Jacobian, and to widen.
    /// </summary>
    private const double Acceptable = 1e-4, Fair = 0.1, Good = 0.5;

    /// <summary>The natural monotonicity test asks the next correction to be below this share of the step.</summary>
    private const double Contraction = 0.5;

    /// <summary>A step that multiplies the residual by the first gives no secant, and one by the second is never accepted.</summary>
    private const double WildRise = 100, HopelessRise = 1e3;

    /// <summary>Poor steps in a row after which an updated Jacobian is measured afresh.</summary>
    private const int MostPoorSteps = 2;

    /// <summary>
    /// It stops after this many Jacobians' worth of evaluations, each with a few steps, that leave this share of the residual.
    /// </summary>
    private const int Patience = 5, StepsPerJacobian = 3;

    private const double SlowFall = 0.7;

    /// <summary>A step may exceed the radius by this factor, which Hebden's iteration reaches well within its limit.</summary>
    private const double Slack = 1.2;

    private const int MostShifts = 12;

    /// <summary>The share of a column that even Newton's step is penalised by, in case the Jacobian is singular.</summary>
    private const double LeastPenalty = 1e-13;

    private readonly DenseJacobian _jacobian = new(space);
    private readonly RidgeRegression _regression = new(space.Dimension, space.Dimension);
    private readonly Sample _current = new(space.Dimension);
    private readonly double[] _step = new double[space.Dimension], _surprise = new double[space.Dimension];
    private readonly double[] _correction = new double[space.Dimension];
    private double _radius;
    private int _poorSteps;
    private bool _isFresh;

    /// <param name="start">Where to step from.</param>
    /// <param name="mustDescend">Whether to leave out the natural monotonicity test.</param>
    public IEnumerable<PointSource> Run(Sample start, bool mustDescend = false)
    {
        var size = Vectors.Length(start.Point);
        _current.CopyFrom(start);
        _radius = FirstRadius * Math.Max(size, 1);
        _poorSteps = MostPoorSteps;
        var progress = new Progress(start.Size, SlowFall);
        while (progress.Waited < Patience * (space.Freedom + StepsPerJacobian) && _current.Size > 0)
        {
            // An exact Jacobian uses up as much patience as differences would.
            var isExact = _poorSteps >= MostPoorSteps && _jacobian.TryDifferentiate(_current);
            for (var k = 0; isExact && k < space.Freedom; k++)
            {
                progress.Note(double.PositiveInfinity);
            }

            var needsDifferences = _poorSteps >= MostPoorSteps && !isExact;
            foreach (var source in needsDifferences ? _jacobian.Measure(_current, size is > 0 and < 1 ? size : 1) : [])
            {
                yield return source;
                progress.Note(double.PositiveInfinity);
            }

            _isFresh |= _poorSteps >= MostPoorSteps;
            _poorSteps %= MostPoorSteps;
            var isNewtonStep = Solve();
            if (_isFresh && !isNewtonStep && _radius < LeastRadius * Vectors.Length(_current.Point))
            {
                yield break;
            }

            space.Aim(_current.Point, -1, _step);
            yield return PointSource.Newton;
            progress.Note(space.Latest.Size);
            Learn(space.Latest, mustDescend);
        }
    }

    // Minimises ‖r − J·step‖² + shift·‖step‖², raising the shift by Hebden's iteration until the step fits. True if it needs none.
    private bool Solve()
    {
        var shift = 0.0;
        for (var tries = 0; tries < MostShifts; tries++)
        {
            _regression.Clear();
            foreach (var column in _jacobian.Columns)
            {
                cancellation.ThrowIfCancellationRequested();
                _regression.Add(column, Math.Sqrt(shift) + (LeastPenalty * Vectors.Length(column)));
            }

            _regression.Solve(_current.Residual, _step);
            var length = Vectors.Length(_step);
            if (!(length > Slack * _radius))
            {
                return tries == 0;
            }

            shift += Math.Pow(length / _regression.Sensitivity(_step), 2) * (length - _radius) / _radius;
        }

        TensorPrimitives.Multiply<double>(_step, _radius / Vectors.Length(_step), _step);
        return false;
    }

    private void Learn(Sample latest, bool mustDescend)
    {
        var asked = Vectors.Length(_step);
        TensorPrimitives.Subtract<double>(latest.Point, _current.Point, _step);
        var length = Vectors.Length(_step);
        if (!latest.IsFinite || length == 0)
        {
            _radius = (asked < _radius ? asked : _radius) / 4;
            return;
        }

        var rise = latest.Size / _current.Size;
        var quality = Quality(latest, length, usesNaturalTest: !mustDescend && rise < HopelessRise);
        if (quality > Good)
        {
            _radius = Math.Max(_radius, 2 * length);
        }
        else if (quality < Fair)
        {
            // An updated Jacobian may be what is at fault, and not the length of the step.
            _radius = (_isFresh ? Math.Min(_radius, asked) : _radius) / (rise > WildRise ? 4 : 2);
        }

        if (rise < WildRise)
        {
            _jacobian.Update(_step, _surprise);
            _isFresh = false;
        }

        _poorSteps = quality < Fair && !_isFresh ? _poorSteps + 1 : 0;
        if (quality > Acceptable)
        {
            _current.CopyFrom(latest);
        }
    }

    // 1 for a step that did as predicted. It leaves the error of the prediction in _surprise.
    private double Quality(Sample latest, double length, bool usesNaturalTest)
    {
        _jacobian.Predict(_current.Residual, _step, _surprise);
        var predicted = 1 - Math.Pow(Vectors.Length(_surprise) / _current.Size, 2);
        var ratio = predicted > 0 ? (1 - Math.Pow(latest.Size / _current.Size, 2)) / predicted : 0;
        TensorPrimitives.Subtract<double>(latest.Residual, _surprise, _surprise);
        if (!usesNaturalTest)
        {
            return ratio;
        }

        _regression.Solve(_surprise, _correction);
        return Math.Max(ratio, 1 - (Vectors.Length(_correction) / length / Contraction));
    }
}
