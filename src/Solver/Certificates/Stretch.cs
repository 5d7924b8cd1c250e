using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Certificates;

/// <summary>
/// Decides whether f stretches a pair in every norm that the promise allows. The margin asked for is what rounding in f can
/// explain plus a bound on the rounding of this very comparison, so what it accepts also holds in exact arithmetic.
/// </summary>
internal sealed class Stretch
{
    private readonly Norm _norm;
    private readonly double[] _exponents, _step, _imageStep, _transformedStep, _before, _after;
    private readonly double _ownError;

    public Stretch(Norm norm, int dimension)
    {
        _norm = norm;
        _exponents = norm.Promise.P is { } p ? [p] : [.. Enumerable.Range(1, Norm.LargestExponent / 2).Select(half => 2.0 * half)];
        (_step, _imageStep, _transformedStep) = (new double[dimension], new double[dimension], new double[norm.Width]);
        _before = new double[_exponents.Length];
        _after = new double[_exponents.Length];
        _ownError = (dimension + norm.Width + 16) * Rounding.Epsilon;
    }

    /// <summary>How far noise in f may move a coordinate of f(x) − f(y).</summary>
    public double NoiseMargin { get; set; }

    /// <summary>Whether any pair could refute the promise. None refutes every matrix, except on a line.</summary>
    public bool CanRefute => !_norm.Promise.UnknownMatrix || _step.Length == 1;

    // For each exponent, the most that an error of 1 in every coordinate can add to a length.
    private double[] Units => field ??= MeasureUnits();

    /// <summary>The least ‖f(x) − f(y)‖/‖x − y‖ over the norms allowed, if the pair refutes them all.</summary>
    /// <param name="x">One point.</param>
    /// <param name="fx">Its image.</param>
    /// <param name="y">The other point.</param>
    /// <param name="fy">Its image.</param>
    /// <param name="smallestMagnitude">The least size to assume for the numbers that f computes with.</param>
    public double? Refutes(
        ReadOnlySpan<double> x, ReadOnlySpan<double> fx, ReadOnlySpan<double> y, ReadOnlySpan<double> fy, double smallestMagnitude)
    {
        TensorPrimitives.Subtract(x, y, _step);
        TensorPrimitives.Subtract(fx, fy, _imageStep);

        // Nearly every pair fails with no margin at all, which is cheap to see.
        if (!CanRefute || LeastRatio(0) is null)
        {
            return null;
        }

        var largest = Math.Max(Vectors.Largest(x, fx), Vectors.Largest(y, fy));
        var margin = Rounding.Allowance(x.Length, Math.Max(largest, smallestMagnitude))
            + (_ownError * (Vectors.Largest(_step) + Vectors.Largest(_imageStep)));
        return LeastRatio(margin + NoiseMargin);
    }

    private double? LeastRatio(double margin) =>
        _norm.HasUnknownShape ? LeastRatioOverCoordinates(margin) : LeastRatioOverExponents(margin);

    private double? LeastRatioOverExponents(double margin)
    {
        var step = _norm.Transform(_step);
        if (!step.Overlaps(_step))
        {
            step.CopyTo(_transformedStep);
            step = _transformedStep;
        }

        // Most pairs fail at the first exponent.
        var imageStep = _norm.Transform(_imageStep);
        _before[0] = Vectors.Length(step, _exponents[0]);
        _after[0] = Vectors.Length(imageStep, _exponents[0]);
        if (_exponents.Length > 1 && _after[0] > _norm.Promise.Factor * _before[0])
        {
            EvenLengths.Of(step, _before);
            EvenLengths.Of(imageStep, _after);
        }

        var least = double.MaxValue;
        for (var k = 0; k < _exponents.Length; k++)
        {
            if (!(_before[k] > 0 && _after[k] - (_norm.Promise.Factor * _before[k]) > (margin > 0 ? margin * Units[k] : 0)))
            {
                return null;
            }

            least = Math.Min(least, _after[k] / _before[k]);
        }

        return least;
    }

    private double[] MeasureUnits()
    {
        var ones = new double[_step.Length];
        Array.Fill(ones, 1);
        var spread = _norm.TransformMagnitudes(ones);
        var units = new double[_exponents.Length];
        EvenLengths.Of(spread, units);
        return units.Length > 1 ? units : [Vectors.Length(spread, _exponents[0])];
    }

    // Weights can single out any coordinate, so each one that moved must be stretched.
    private double? LeastRatioOverCoordinates(double margin)
    {
        double? least = null;
        for (var i = 0; i < _step.Length; i++)
        {
            var (before, after) = (Math.Abs(_step[i]), Math.Abs(_imageStep[i]));
            if (before > 0)
            {
                if (!(after - (_norm.Promise.Factor * before) > margin))
                {
                    return null;
                }

                least = Math.Min(least ?? double.MaxValue, after / before);
            }
        }

        return least;
    }
}
