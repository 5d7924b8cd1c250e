using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Cuts.Inequalities;

/// <summary>
/// Solves a variational inequality by damped Newton steps on Robinson's normal map N(v) = S·G(x) + (v − x)/S, where x is v
/// projected onto the domain and S holds the operator's scales. N vanishes exactly at solutions, and needs G only in the domain.
/// </summary>
internal sealed class NormalMapNewton(ConvexSet set, IOperator field)
{
    private const int MostSteps = 40, MostHalvings = 12;

    /// <summary>The most unknowns for which a Jacobian is worth its d evaluations and its factorisation.</summary>
    private const int LargestDimension = 200;

    private const double Exact = 1e-15, Acceptable = 1e-12;

    private readonly int _dimension = set.Dimension;
    private readonly Metric _metric = new(new double[set.Dimension]);
    private readonly double[] _v = new double[set.Dimension], _trial = new double[set.Dimension], _x = new double[set.Dimension];
    private readonly double[] _value = new double[set.Dimension], _trialValue = new double[set.Dimension];

    public bool TrySolve(ReadOnlySpan<double> guess, Span<double> solution)
    {
        var scales = field.Scales;
        TensorPrimitives.Reciprocal(scales, _metric.Factor);

        // Start from guess − S²·G(guess), which is the root itself if the guess is still a solution.
        field.Apply(guess, _value);
        for (var i = 0; i < _dimension; i++)
        {
            _v[i] = guess[i] - (scales[i] * (scales[i] * _value[i]));
        }

        if (set.Contains(_v))
        {
            guess.CopyTo(_v);
        }

        var size = Evaluate(_v, _value);
        for (var step = 0; step < MostSteps && size > Exact && _dimension <= LargestDimension && TryStep(ref size); step++)
        {
        }

        // x itself is only known to an ulp, which is coarse in a small frame.
        size = Evaluate(_v, _value);
        TensorPrimitives.Divide(_x, scales, _trial);
        _x.CopyTo(solution);
        return size <= Acceptable + (16 * Rounding.Epsilon * Vectors.Length(_trial));
    }

    private bool TryStep(ref double size)
    {
        var jacobian = Jacobian();
        var residual = Vector<double>.Build.Dense(_value);
        if (TryDirection(jacobian.LU().Solve(residual), ref size, mostGrowth: -1e-4))
        {
            return true;
        }

        // Where the Jacobian is singular, as for a constant G inside the domain, a step against N leads to a face.
        var damped = jacobian + (size * Matrix<double>.Build.DenseIdentity(_dimension));
        return size > Acceptable && TryDirection(damped.LU().Solve(residual), ref size, mostGrowth: 1e-9);
    }

    private bool TryDirection(Vector<double> direction, ref double size, double mostGrowth)
    {
        for (var (halving, length) = (0, 1.0); halving < (size > Acceptable ? MostHalvings : 1); halving++, length /= 2)
        {
            for (var i = 0; i < _dimension; i++)
            {
                _trial[i] = _v[i] - (length * direction[i] * field.Scales[i]);
            }

            if (Evaluate(_trial, _trialValue) is var trialSize && trialSize < (1 + (mostGrowth * length)) * size)
            {
                _trial.CopyTo(_v, 0);
                _trialValue.CopyTo(_value, 0);
                size = trialSize;
                return true;
            }
        }

        return false;
    }

    private Matrix<double> Jacobian()
    {
        var jacobian = Matrix<double>.Build.Dense(_dimension, _dimension);
        for (var j = 0; j < _dimension; j++)
        {
            _v.CopyTo(_trial, 0);
            _trial[j] += Math.Max(1e-7 * field.Scales[j], 4 * Rounding.Epsilon * Math.Abs(_v[j]));
            var step = (_trial[j] - _v[j]) / field.Scales[j];
            Evaluate(_trial, _trialValue);
            for (var i = 0; i < _dimension; i++)
            {
                jacobian[i, j] = (_trialValue[i] - _value[i]) / step;
            }
        }

        return jacobian;
    }

    private double Evaluate(ReadOnlySpan<double> v, Span<double> value)
    {
        if (!TensorPrimitives.IsFiniteAll(v))
        {
            return double.PositiveInfinity;
        }

        v.CopyTo(_x);
        set.Project(_x, _metric);
        field.Apply(_x, value);
        for (var i = 0; i < _dimension; i++)
        {
            value[i] = (field.Scales[i] * value[i]) + ((v[i] - _x[i]) / field.Scales[i]);
        }

        return Vectors.Length(value);
    }
}
