using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Maps;

/// <summary>Tells a fixed point far from the start from a point so far out that f(x) merely rounds to x, as x + 1 does at 1e17.</summary>
internal static class RunAway
{
    /// <summary>A coordinate is far out at this many times the size of the first evaluation.</summary>
    public const double Far = 1e3;

    /// <summary>A residual of this many ulps of its coordinate is more than rounding.</summary>
    private const double VisibleUlps = 4;

    /// <summary>
    /// Whether some coordinate is far out, and its residual has sunk into rounding without having fallen: the slope from the last
    /// visible residual to zero is itself at the level of rounding.
    /// </summary>
    public static bool Explains(Evaluation evaluation, EvaluationHistory history, double firstSize)
    {
        if (!(Vectors.Largest(evaluation.Point) > Far * firstSize))
        {
            return false;
        }

        for (var i = 0; i < evaluation.Point.Length; i++)
        {
            var x = evaluation.Point[i];
            if (Math.Abs(x) > Far * firstSize && !IsVisible(x, evaluation.Image[i]) && !HasFallen(history, i, x))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsVisible(double x, double image) => Math.Abs(x - image) > VisibleUlps * Rounding.Epsilon * Math.Abs(x);

    private static bool HasFallen(EvaluationHistory history, int i, double x)
    {
        for (var k = history.Count - 1; k >= history.Oldest; k--)
        {
            var (earlier, image) = (history.Point(k)[i], history.Image(k)[i]);
            if (IsVisible(earlier, image))
            {
                return Rounding.LongestStride * Math.Abs(earlier - image) > Math.Abs(earlier - x);
            }
        }

        return false;
    }
}
