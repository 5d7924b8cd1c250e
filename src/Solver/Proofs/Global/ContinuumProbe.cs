using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Proofs.Global;

/// <summary>
/// Guesses whether a curve or surface of fixed points passes by a box, which no amount of bisection would then settle. It finds a fixed
/// point by the Gauss–Newton method, steps along the null space there, and finds another. A wrong guess only leaves a box undecided.
/// </summary>
internal sealed class ContinuumProbe(IntervalFormula formula, Resolution resolution)
{
    /// <summary>Shares of each coordinate's scale: how near counts as on the continuum, and the least step along it.</summary>
    private const double Nearness = 1e-10, LeastStride = 1e-3;

    /// <summary>Singular values below the square root of this count as 0, with rows scaled to length 1.</summary>
    private const double Damping = 1e-13;

    /// <summary>The share of a direction that must lie in the null space.</summary>
    private const double LeastAlongNullSpace = 1e-3;

    private const int MostSteps = 50;
    private const double SlowestContraction = 0.8;

    /// <summary>After so many trials in vain, the boxes are taken to have left the continuum that was found.</summary>
    private const int MostMisses = 200;

    private int _asked, _nextTrial = 1, _eagerTrials;

    /// <summary>Unless it has lately found a continuum it looks ever more seldom, so that a map without one pays little.</summary>
    public bool PassesBy(IntervalArray box)
    {
        if ((_eagerTrials == 0 && ++_asked < _nextTrial) || !box.All(static side => side.IsBounded))
        {
            return false;
        }

        _nextTrial = _asked + 1 + (_asked / 8);
        _eagerTrials = Math.Max(0, _eagerTrials - 1);
        var scales = Vector<double>.Build.Dense(box.Length, i => resolution.Scale(box, i));
        var size = resolution.Size(box);
        var middle = Vector<double>.Build.Dense(box.Middle());
        if (Settle(middle, scales) is not var (first, matrix) || Distance(first, middle, scales) > Math.Max(size, Nearness))
        {
            return false;
        }

        var uneven = Vector<double>.Build.Dense(box.Length, i => scales[i] > 0 ? Math.Sin(1.0 + (i * i)) : 0);
        var along = uneven - LeastSquares(matrix, matrix * uneven);
        var stride = Math.Max(size / 4, LeastStride);
        var step = scales.PointwiseMultiply(along * (stride / along.InfinityNorm()));
        var isFound = along.InfinityNorm() > LeastAlongNullSpace && (Continues(first + step) || Continues(first - step));
        _eagerTrials = isFound ? MostMisses : _eagerTrials;
        return isFound;

        bool Continues(Vector<double> from) => Settle(from, scales) is var (second, _) && Distance(first, second, scales) > stride / 2;
    }

    private static double Distance(Vector<double> a, Vector<double> b, Vector<double> scales) =>
        Enumerable.Range(0, a.Count).Max(i => scales[i] > 0 ? Math.Abs(a[i] - b[i]) / scales[i] : 0);

    private static Vector<double> LeastSquares(Matrix<double> matrix, Vector<double> right) =>
        (matrix.TransposeThisAndMultiply(matrix) + Matrix<double>.Build.DenseDiagonal(right.Count, Damping))
            .LU()
            .Solve(matrix.TransposeThisAndMultiply(right));

    // A fixed point of the domain near x, and the Jacobian of g there in scaled coordinates. Null if the method stalls.
    private (Vector<double> Point, Matrix<double> Matrix)? Settle(Vector<double> x, Vector<double> scales)
    {
        var last = double.PositiveInfinity;
        for (var step = 0; step < MostSteps && x.All(double.IsFinite); step++)
        {
            x = x.MapIndexed((i, value) => Math.Clamp(value, resolution.Domain[i].Lower, resolution.Domain[i].Upper), Zeros.Include);
            if (Linearise([.. x], scales) is not var (matrix, residual) || !(residual.InfinityNorm() < SlowestContraction * last))
            {
                break;
            }

            last = residual.InfinityNorm();
            if (last <= Nearness)
            {
                return (x, matrix);
            }

            x -= scales.PointwiseMultiply(LeastSquares(matrix, residual));
        }

        return null;
    }

    private (Matrix<double> Matrix, Vector<double> Residual)? Linearise(double[] x, Vector<double> scales)
    {
        var ranges = formula.Over(Boxes.Around(x, i => Nearness * Nearness * scales[i]).Intersect(resolution.Domain));
        if (!ranges.IsDefined || new IntervalJacobian(ranges) is not { IsBounded: true } jacobian)
        {
            return null;
        }

        formula.Effort.Spend(Math.Pow(x.Length, 3) * 0.3);
        var matrix = Matrix<double>.Build.Dense(x.Length, x.Length);
        var residual = Vector<double>.Build.Dense(x.Length);
        var row = new Interval[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            jacobian.Rows[i].CopyTo(row);
            var slopes = Vector<double>.Build.Dense(x.Length, j => row[j].Contains(0) ? 0 : row[j].Middle * scales[j]);
            var length = slopes.L2Norm();
            matrix.SetRow(i, length > 0 ? slopes / length : slopes);
            residual[i] = ranges.Residual[i].Contains(0) ? 0 : ranges.Residual[i].Middle / length;
        }

        return (matrix, residual);
    }
}
