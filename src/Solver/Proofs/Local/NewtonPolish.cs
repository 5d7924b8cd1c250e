using System.Numerics.Tensors;
using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Local;

/// <summary>
/// Newton's method on the compensated residual, which sees past the rounding in f. Progress is judged by the length of the step, since a
/// small residual says little where I − J is nearly singular.
/// </summary>
internal sealed class NewtonPolish(IntervalFormula formula, NewtonSystem system)
{
    /// <summary>At a multiple root a step gains one bit or less, which only a small problem can afford.</summary>
    private const int LargestWithManySteps = 50, ManySteps = 60, FewSteps = 10;

    /// <summary>Steps in a row that may fail to be the shortest yet, as when the branch of a max changes.</summary>
    private const int MostSetbacks = 3;

    /// <summary>A step this many times the first is leaving for some other fixed point.</summary>
    private const double LargestGrowth = 4;

    /// <summary>After a step this small beside the point and beside the step before, J has not changed enough to matter.</summary>
    private const double SmallStep = 1e-6;

    /// <summary>A slow direction is a tiny share of the residual, so a step is solved for closely unless that is dear.</summary>
    private const double Accuracy = 1e-12, AccuracyIfLarge = 1e-6;

    /// <summary>With no Newton step to go by, the error is taken to be this many residuals.</summary>
    private const double GuessedGain = 100;

    /// <summary>The point as it is.</summary>
    /// <param name="x">The point.</param>
    /// <param name="isQuick">Whether a residual that is good to a few ulps of x will do.</param>
    public Centre At(double[] x, bool isQuick = false)
    {
        var residual = isQuick ? formula.Over(IntervalArray.Exact(x)).Residual : formula.ResidualAt(x);
        var error = residual.IsBounded ? residual.Magnitudes() : new double[x.Length];
        TensorPrimitives.Multiply(error, GuessedGain, error);
        return new Centre(x, residual, error);
    }

    /// <summary>The iterate whose step was the shortest.</summary>
    public Centre From(Centre start, bool[]? isHeld = null)
    {
        var (best, current) = (start, start);
        double first = double.NaN, shortest = double.PositiveInfinity;
        int setbacks = 0, negligible = 0;
        var keepsJacobian = false;
        for (var left = formula.Dimension <= LargestWithManySteps ? ManySteps : FewSteps; left > 0 && setbacks < MostSetbacks; left--)
        {
            if (current.IsExact)
            {
                return current;
            }

            if (Step(current, isHeld, keepsJacobian) is not { } step || Vectors.Largest(step) > LargestGrowth * first)
            {
                break;
            }

            var length = Vectors.Largest(step);
            var size = Math.Max(Vectors.Largest(current.Point), Vectors.Largest(start.Point));
            first = double.IsNaN(first) ? length : first;
            keepsJacobian = length <= SmallStep * Math.Min(size, shortest);
            setbacks = length < shortest ? 0 : setbacks + 1;
            if (length < shortest)
            {
                shortest = length;
                best = current with { Error = Array.ConvertAll(step, Math.Abs) };
            }

            // Beside a large coordinate, a small one gets one more step.
            negligible += length <= Rounding.Epsilon * size ? 1 : 0;
            if (negligible > 1 || IsWithinRounding(step, current.Point))
            {
                return current with { Error = Array.ConvertAll(step, Math.Abs) };
            }

            TensorPrimitives.Add<double>(current.Point, step, step);
            current = At(step);
        }

        return best;
    }

    private static bool IsWithinRounding(double[] step, double[] x) =>
        Enumerable.Range(0, x.Length).All(i => Math.Abs(step[i]) <= 4 * Rounding.Epsilon * Math.Abs(x[i]));

    private double[]? Step(Centre at, bool[]? isHeld, bool keepsJacobian)
    {
        if (!at.Residual.IsBounded)
        {
            return null;
        }

        if (!keepsJacobian)
        {
            system.Linearise(at.Point, isHeld);
        }

        var residual = at.Residual.Middle();
        NewtonSystem.Hold(residual, isHeld);
        var step = system.Solve(residual, residual.Length <= KrawczykTest.LargestDimension ? Accuracy : AccuracyIfLarge);
        NewtonSystem.Hold(step, step is null ? null : isHeld);
        return step;
    }
}
