using System.Numerics.Tensors;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Cuts;

/// <summary>
/// Turns evaluations into cuts, and backs away from a point where f is not finite: towards the best point, or to other starts
/// until there is one.
/// </summary>
internal sealed class Retreat(ConvexSet set, StartingPoints starts, Evaluation best)
{
    private const int MostHalvings = 3;

    private readonly Cut _cut = new(set.Dimension);
    private bool _isActive;
    private int _halvings, _attempts;

    /// <summary>False if there is nothing to back away from.</summary>
    public bool TryPropose(Span<double> point)
    {
        if (_isActive && best.IsFinite)
        {
            TensorPrimitives.Lerp(best.Point, _cut.Point, Math.ScaleB(1, -++_halvings), point);
            set.Project(point);
        }
        else if (_isActive)
        {
            starts.Attempt(_attempts++, point);
        }

        return _isActive;
    }

    /// <summary>The answer to the cutting plane's proposal, or null while the retreat goes on. Valid until the next call.</summary>
    public Cut? Interpret(Evaluation evaluation)
    {
        if (!_isActive)
        {
            _cut.SetResponse(evaluation.Point, evaluation.Image);
            (_isActive, _halvings) = (!evaluation.IsFinite, 0);
        }
        else if (evaluation.IsFinite || _halvings == MostHalvings)
        {
            // The centre has not moved, and would propose the same point again. Pretend that f leads from it towards the best point.
            TensorPrimitives.Lerp(_cut.Point, best.Point, 1e-3, _cut.Image);
            (_cut.Kind, _isActive) = (CutKind.Guess, false);
        }

        return _isActive ? null : _cut;
    }
}
