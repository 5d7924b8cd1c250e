using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Acceleration;

/// <summary>
/// A multisecant model of the residual's Jacobian J: orthonormal directions Q, with JQ. Secants are taken newest first, and one is
/// left out unless the direction that it adds is larger than the error that curvature puts into it.
/// </summary>
internal sealed class SecantModel(SecantWindow window, Sample start)
{
    /// <summary>The most of itself that even the longest secant must add, and the first and largest estimate of the curvature.</summary>
    private const double MostNovelty = 0.3, MostCurvature = 0.3;

    /// <summary>The least curvature assumed, and the least novelty that is not rounding in the basis.</summary>
    private const double LeastCurvature = 1e-9, LeastNovelty = 1e-10;

    /// <summary>The most by which one prediction lowers or raises the curvature. A good one may be luck, and a bad one is not.</summary>
    private const double CurvatureFall = 2, CurvatureRise = 30;

    /// <summary>A new direction must be this many times longer than the rounding of a point.</summary>
    private const double AboveRounding = 10;

    /// <summary>Curvature is relative to the size of the point, but to no less than this share of the largest so far.</summary>
    private const double LeastLength = 0.1;

    /// <summary>
    /// Eigenvalues cost the cube of this. The newest steps are rich in the slow and unstable modes, which are what matter.
    /// </summary>
    private const int MostRitzValues = 30;

    private readonly double[][] _directions = new double[window.Capacity][], _slopes = new double[window.Capacity][];
    private readonly double[] _along = new double[window.Capacity], _scratch = new double[window.Width];
    private readonly List<Secant> _secants = [];
    private double _curvature = MostCurvature, _length;
    private double _largestLength = Math.Max(Vectors.Length(start.Point), start.Size);

    /// <summary>Those that it uses.</summary>
    public IReadOnlyList<Secant> Secants => _secants;

    /// <summary>The largest ‖change‖/‖step‖ among them.</summary>
    public double Steepness { get; private set; }

    /// <summary>The rate of the flow's fastest growing mode, or 0: the largest real part among the Ritz values of −J.</summary>
    public double Growth { get; private set; }

    /// <summary>The rate of its fastest decaying mode, or 0.</summary>
    public double Decay { get; private set; }

    /// <summary>Builds the model about the window's current sample.</summary>
    public void Fit()
    {
        var length = Vectors.Length(window.Current.Point);
        _largestLength = Math.Max(_largestLength, length);
        _length = Math.Max(length, LeastLength * _largestLength);
        _secants.Clear();
        Steepness = 0;
        var leastNew = AboveRounding * window.Current.RoundingError;
        foreach (var secant in window.Secants)
        {
            Offer(secant, leastNew);
        }

        FindRates();
    }

    /// <summary>Compares a new secant with the model's prediction, and learns the curvature from it.</summary>
    /// <param name="secant">The step just taken.</param>
    /// <param name="sensitivity">The error that a unit of curvature would have put into the prediction, or 0 if unknown.</param>
    /// <returns>The error, and what is left of it after allowing for the part of the step that lies outside the model.</returns>
    public (double Error, double Unexplained) Check(Secant secant, double sensitivity)
    {
        secant.Step.CopyTo(_scratch, 0);
        var outside = Orthogonal.Split(_directions.AsSpan(0, _secants.Count), _scratch, _along, 0);
        SubtractPrediction(secant, _scratch);
        var error = Vectors.Length(_scratch);
        var unexplained = Math.Max(0, error - (outside * (_secants.Count > 0 ? Steepness : 1)));
        if (Scalars.IsPositive(sensitivity))
        {
            var seen = Math.Clamp(unexplained / sensitivity * _length, _curvature / CurvatureFall, _curvature * CurvatureRise);
            _curvature = Math.Clamp(seen, LeastCurvature, MostCurvature);
        }

        return (error, unexplained);
    }

    private void Offer(Secant secant, double leastNew)
    {
        var count = _secants.Count;
        var length = Vectors.Length(secant.Step);
        var direction = _directions[count] ??= new double[window.Width];
        secant.Step.CopyTo(direction, 0);
        var added = Orthogonal.Split(_directions.AsSpan(0, count), direction, _along, LeastNovelty);
        if (added > Math.Max(leastNew, length * Math.Min(MostNovelty, _curvature * length / _length)))
        {
            var slope = _slopes[count] ??= new double[window.Width];
            SubtractPrediction(secant, slope);
            TensorPrimitives.Divide<double>(slope, added, slope);
            Steepness = Math.Max(Steepness, Vectors.Length(secant.Change) / length);
            _secants.Add(secant);
        }
    }

    // The secant's step has just been split, so its coordinates are at hand.
    private void SubtractPrediction(Secant secant, Span<double> left)
    {
        secant.Change.CopyTo(left);
        for (var k = 0; k < _secants.Count; k++)
        {
            TensorPrimitives.MultiplyAdd(_slopes[k], -_along[k], left, left);
        }
    }

    private void FindRates()
    {
        Growth = 0;
        Decay = 0;
        var size = Math.Min(_secants.Count, MostRitzValues);
        var projected = Matrix<double>.Build.Dense(size, size, (i, j) => -TensorPrimitives.Dot<double>(_directions[i], _slopes[j]));
        var unit = size > 0 ? projected.FrobeniusNorm() : 0;
        if (!Scalars.IsPositive(unit))
        {
            return;
        }

        try
        {
            foreach (var value in (projected / unit).Evd(Symmetricity.Asymmetric).EigenValues)
            {
                Growth = Math.Max(Growth, unit * value.Real);
                Decay = Math.Max(Decay, -unit * value.Real);
            }
        }
        catch (NonConvergenceException)
        {
            // No eigenvalue exceeds a norm, so the next step is a cautious one.
            Growth = unit;
        }
    }
}
