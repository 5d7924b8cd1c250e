using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Search;
using static LpService.Solver.Problems.Faults.Wording;

namespace LpService.Solver.Reporting;

/// <summary>
/// A small residual is not a small error. Where f has rate ρ, the error is about residual/(1 − ρ), and the evaluations nearest to
/// the answer show 1/(1 − ρ) as the distance travelled for each unit by which the residual changed.
/// </summary>
internal sealed class DistanceEstimate
{
    /// <summary>A rate of 0.99.</summary>
    private const double SmallestWorryingGain = 100;

    private const int MostSearched = 512, MostNeighbours = 64;

    private readonly double? _gain;
    private readonly bool _isAboveRounding;

    public DistanceEstimate(SolveContext context)
    {
        var best = context.Evaluator.Best;
        var rounding = context.Norm.Ulp(best.Point);
        _gain = Gain(context, rounding);
        _isAboveRounding = best.Size > rounding;
        Distance = Math.Max(1, _gain ?? 1) * Math.Max(best.Size, rounding);
    }

    /// <summary>From the best point to the exact fixed point. It is an estimate, not a bound.</summary>
    public double Distance { get; }

    /// <summary>Null unless the result's small residual may hide an error larger than was wanted.</summary>
    public string? Warning(SolverResult result, double wanted)
    {
        if (result.DistanceBound <= wanted)
        {
            return null;
        }

        if (_gain is not { } gain)
        {
            return _isAboveRounding && result.Outcome == Outcome.FixedPoint
                ? "The tolerance was met before the search had moved, so the local rate of f is unknown. "
                    + "If it is near 1, the point may be far off."
                : null;
        }

        var estimate = Math.Min(Distance, result.DistanceBound ?? double.MaxValue);
        return gain >= SmallestWorryingGain && estimate > wanted
            ? $"The local rate of f is near 1 (about 1 - {Rough(1 / gain)}), so the point may be far off despite its small residual. "
                + $"Its distance from the exact fixed point is estimated at {Rough(estimate)}; this is an estimate, not a bound."
            : null;
    }

    // Null if no other evaluation is far enough from the answer to show anything but rounding.
    private static double? Gain(SolveContext context, double rounding)
    {
        var (history, best, difference) = (context.Evaluator.History, context.Evaluator.Best, new double[context.Dimension]);
        List<(double Distance, double Gain)> neighbours = [];
        for (var k = Math.Max(history.Oldest, history.Count - MostSearched); k < history.Count; k++)
        {
            TensorPrimitives.Subtract(history.Point(k), best.Point, difference);
            var distance = context.Norm.Measure(difference);
            TensorPrimitives.Subtract(history.Point(k), history.Image(k), difference);
            TensorPrimitives.Subtract<double>(difference, best.Residual, difference);
            if (history.IsFinite(k) && distance > 10 * SmallestWorryingGain * rounding)
            {
                var change = Math.Max(context.Norm.Measure(difference), Math.Max(rounding, Rounding.Epsilon * distance));
                neighbours.Add((distance, distance / change));
            }
        }

        return neighbours.Order().Take(Math.Min((2 * context.Dimension) - 1, MostNeighbours)).Max(neighbour => (double?)neighbour.Gain);
    }
}
