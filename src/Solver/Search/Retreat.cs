using System.Numerics.Tensors;

namespace LpService.Solver;

/// <summary>
/// Turns evaluations into cuts, and backs away from a point where f is not finite: towards the best point, or anywhere at all
/// until there is one.
/// </summary>
internal sealed class Retreat(SolveContext context)
{
    private const int MostHalvings = 3;

    private readonly Scatter _scatter = new();
    private readonly Cut _cut = new(context.Dimension);
    private bool _isActive;
    private int _halvings;

    /// <summary>False if there is nothing to back away from.</summary>
    public bool TryPropose(Span<double> point)
    {
        if (_isActive && context.Evaluator.Best.IsFinite)
        {
            TensorPrimitives.Lerp(context.Evaluator.Best.Point, _cut.Point, Math.ScaleB(1, -++_halvings), point);
            context.Set.Project(point);
        }
        else if (_isActive)
        {
            _scatter.PointOf(context.Set, point);
        }

        return _isActive;
    }

    /// <summary>The answer to the cutting plane's proposal, or null while the retreat goes on. Valid until the next call.</summary>
    public Cut? Interpret(Evaluation evaluation)
    {
        if (!_isActive)
        {
            _cut.Set(CutKind.Response, evaluation.Point, evaluation.Image);
            (_isActive, _halvings) = (!evaluation.IsFinite, 0);
        }
        else if (evaluation.IsFinite || _halvings == MostHalvings)
        {
            // The centre has not moved, and would propose the same point again. Pretend that f leads from it towards the best point.
            TensorPrimitives.Lerp(_cut.Point, context.Evaluator.Best.Point, 1e-3, _cut.Other);
            (_cut.Kind, _isActive) = (CutKind.Guess, false);
        }

        return _isActive ? null : _cut;
    }
}
