using System.Runtime.CompilerServices;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Maps;

/// <summary>Tells a fixed point far from the start from a point so far out that f(x) merely rounds to x, as x + 1 does at 1e17.</summary>
internal sealed class RunAway(EvaluationHistory history)
{
    /// <summary>A coordinate is far out at this many times the size of the first evaluation.</summary>
    public const double Far = 1e3;

    /// <summary>A residual of this many ulps of its coordinate is more than rounding.</summary>
    private const double VisibleUlps = 4;

    // For each coordinate, its value and its residual when that was last visible. They outlast the history, which is short if d is large.
    private double[] _points = [], _residuals = [];

    /// <summary>
    /// Takes each finite evaluation before the history does. Says whether some coordinate is far out, and its residual has sunk into
    /// rounding without having fallen: the slope from the last visible residual to zero is itself at the level of rounding.
    /// </summary>
    public bool Explains(Evaluation evaluation, double firstSize)
    {
        if (_points.Length == 0)
        {
            if (!(Vectors.Largest(evaluation.Point) > Far * firstSize))
            {
                return false;
            }

            _points = new double[evaluation.Point.Length];
            _residuals = new double[evaluation.Point.Length];
            for (var k = history.Oldest; k < history.Count; k++)
            {
                Note(history.Point(k), history.Image(k), double.PositiveInfinity);
            }
        }

        return Note(evaluation.Point, evaluation.Image, Far * firstSize);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Note(ReadOnlySpan<double> point, ReadOnlySpan<double> image, double far)
    {
        var hasRunAway = false;
        for (var i = 0; i < point.Length; i++)
        {
            var x = point[i];
            var residual = Math.Abs(x - image[i]);
            if (residual > VisibleUlps * Rounding.Epsilon * Math.Abs(x))
            {
                _points[i] = x;
                _residuals[i] = residual;
            }
            else
            {
                hasRunAway |= Math.Abs(x) > far && !(Rounding.LongestStride * _residuals[i] > Math.Abs(_points[i] - x));
            }
        }

        return hasRunAway;
    }
}
