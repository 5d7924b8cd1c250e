using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// A Jacobian-free Newton–Krylov method (Knoll and Keyes, 2004), with Broyden's updates while they predict well. It takes every step
/// from a fresh Jacobian even if the residual rises, as policy iteration must. A step that is too long, or that leads to a repelling
/// point, is solved again with J + μI, which turns it towards f(x).
/// </summary>
internal sealed class NewtonKrylov
{
    /// <summary>The most directions in a Jacobian, and the most numbers in each of its two factors, unless that leaves too few.</summary>
    private const int MostDirections = 1000, MostEntries = 2_000_000, FewestDirections = 5;

    /// <summary>μ starts at this share of what would fit a plain step into the radius, and then grows by this factor.</summary>
    private const double FirstShift = 0.125, ShiftGrowth = 3;

    private const int MostShifts = 40;

    /// <summary>Errors of prediction, as shares of the residual: to widen the radius, to accept a step, and to keep the Jacobian.</summary>
    private const double GoodMiss = 0.5, FairMiss = 1, WorstMiss = 1.5;

    /// <summary>No change of policy multiplies the residual by this.</summary>
    private const double BlowUp = 1e9;

    /// <summary>The radius after a good step, and after a setback, in lengths of that step.</summary>
    private const double Widening = 3, Narrowing = 0.3;

    /// <summary>A step swings back if it is this share of the one before, and the cosine between them is below the second.</summary>
    private const double SwingLength = 0.7, SwingCosine = -0.5;

    /// <summary>Steps that narrowed the radius or ran into the boundary since the residual last halved.</summary>
    private const int MostSetbacks = 4;

    /// <summary>Evaluations allowed for steps, beside those for Jacobians.</summary>
    private const int SpareEvaluations = 20;

    private readonly SearchSpace _space;
    private readonly JacobianModel _model;
    private readonly JacobianProbe _probe;
    private readonly Sample _current;
    private readonly double[] _step, _previousStep, _surprise;
    private readonly int _capacity;
    private double _radius;
    private int _setbacks;
    private bool _needsJacobian;

    public NewtonKrylov(SearchSpace space, CancellationToken cancellation)
    {
        var dimension = space.Dimension;
        _space = space;
        _capacity = Math.Clamp(space.Freedom, 1, Math.Clamp(MostEntries / dimension, FewestDirections, MostDirections));
        _model = new JacobianModel(dimension, _capacity, cancellation);
        _probe = new JacobianProbe(space, _model, _capacity);
        _current = new Sample(dimension);
        _step = new double[dimension];
        _previousStep = new double[dimension];
        _surprise = new double[dimension];
    }

    /// <param name="start">Where to step from.</param>
    /// <param name="jacobians">How many whole Jacobians it may pay for without the residual halving.</param>
    /// <param name="scale">The least size to assume for the points.</param>
    public IEnumerable<PointSource> Run(Sample start, int jacobians, double scale)
    {
        scale = Math.Max(scale, start.Magnitude);
        _current.CopyFrom(start);
        Array.Clear(_previousStep);
        _radius = 2 * scale * Math.Sqrt(_space.Freedom);
        _setbacks = 0;
        _needsJacobian = true;
        var patience = (jacobians * _capacity) + SpareEvaluations;
        var progress = new Progress(start.Size);
        for (var steps = 0; progress.Waited < patience && _setbacks < MostSetbacks && _current is { IsFinite: true, Size: > 0 }; steps++)
        {
            var isFresh = _needsJacobian;
            foreach (var source in isFresh ? _probe.Measure(_current, scale) : [])
            {
                yield return source;
                progress.Note(double.PositiveInfinity);
            }

            if (!TryAim())
            {
                yield break;
            }

            yield return PointSource.Newton;
            Learn(_space.Latest, isFresh);
            _setbacks = progress.Note(_space.Latest.Size) ? 0 : _setbacks;
            if (steps == 0)
            {
                // Progress counts from here: the first step may well raise the residual.
                progress = new Progress(Math.Max(start.Size, _space.Latest.Size));
            }
        }
    }

    // False if no step leads anywhere new. A negative determinant means that the step is towards a point that repels iteration.
    private bool TryAim()
    {
        var shift = 0.0;
        for (var tries = 0; tries < MostShifts; tries++)
        {
            var sign = _model.Solve(_current.Residual, shift, _step);
            var length = Vectors.Length(_step);
            if (length <= _radius && sign > 0)
            {
                _space.Aim(_current.Point, 1, _step);
                TensorPrimitives.Subtract<double>(_space.Target, _current.Point, _step);
                _setbacks += Vectors.Length(_step) < Narrowing * length ? 1 : 0;
                if (Vectors.Largest(_step) > 0)
                {
                    return true;
                }
            }

            shift = Math.Max(ShiftGrowth * shift, FirstShift * _current.Size / _radius);
        }

        return false;
    }

    // Updates the model, the radius and the current point.
    private void Learn(Sample latest, bool isModelFresh)
    {
        var length = Vectors.Length(_step);
        _needsJacobian = false;
        if (!(latest.Size < BlowUp * _current.Size))
        {
            Narrow(length);
            return;
        }

        TensorPrimitives.Subtract<double>(latest.Residual, _current.Residual, _surprise);
        _model.SubtractPrediction(_step, _surprise);
        _model.Update(_step, _surprise);
        var miss = Vectors.Length(_surprise) / _current.Size;
        _needsJacobian = !(miss < WorstMiss);
        if (latest.IsRepeat || (miss >= FairMiss && IsSwingingBack(length)))
        {
            Narrow(length);
        }
        else if (miss < GoodMiss)
        {
            _radius = Math.Max(_radius, Widening * length);
        }

        if (isModelFresh || miss < FairMiss || latest.Size < _current.Size)
        {
            _step.CopyTo(_previousStep, 0);
            _current.CopyFrom(latest);
        }
    }

    private void Narrow(double length)
    {
        _radius = Narrowing * length;
        _setbacks++;
    }

    // The start of a cycle.
    private bool IsSwingingBack(double length)
    {
        var before = Vectors.Length(_previousStep);
        return length > SwingLength * before && TensorPrimitives.Dot<double>(_step, _previousStep) < SwingCosine * length * before;
    }
}
