using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Measures a Jacobian by finite differences inside the domain. The directions are Arnoldi's, r, Jr, J²r and so on, and it stops
/// as soon as they hold a good Newton step, which for a map of low rank or a fast contraction is long before d.
/// </summary>
internal sealed class JacobianProbe(SearchSpace space, JacobianModel model, int capacity)
{
    /// <summary>The share of the residual that the step may leave, by the model.</summary>
    private const double Forcing = 1e-3;

    /// <summary>However near the origin a point is, f is taken to compute with numbers of this share of the scale.</summary>
    private const double LeastSize = 1e-4;

    /// <summary>
    /// The share of a probe's offset that projection may change, and of a product that may be new without being a direction.
    /// </summary>
    private const double Bent = 1e-5, Dependent = 1e-6;

    /// <summary>Tries at one direction: forwards and backwards, and then closer in once the anchor has been moved inside.</summary>
    private const int FirstAttempts = 2, MostAttempts = 6;

    /// <summary>How many spacings inside the anchor is moved.</summary>
    private const double Inside = 8;

    private readonly double[] _direction = new double[space.Dimension], _point = new double[space.Dimension];
    private readonly double[] _product = new double[space.Dimension];
    private readonly double[] _column = new double[capacity], _cokernel = new double[capacity + 1];
    private readonly Sample _anchor = new(space.Dimension);

    public IEnumerable<PointSource> Measure(Sample at, double scale)
    {
        model.Clear();
        _anchor.CopyFrom(at);
        TensorPrimitives.Divide<double>(at.Residual, at.Size, _direction);
        _cokernel[0] = 1;
        var spacing = Spacing(at, scale);
        var hasMoved = false;
        for (var isWanted = true; isWanted && !model.IsFull;)
        {
            var offset = 0.0;
            for (var attempt = 0; offset == 0 && attempt < (hasMoved ? MostAttempts : FirstAttempts); attempt++)
            {
                // Forwards, backwards, and then closer in.
                var trial = Math.ScaleB(attempt % 2 == 0 ? -spacing : spacing, -4 * (attempt / 2));
                if (TryAim(trial))
                {
                    yield return PointSource.Jacobian;
                    offset = space.Latest.IsFinite ? trial : 0;
                }
            }

            if (offset != 0)
            {
                isWanted = Record(offset);
            }
            else if (!hasMoved)
            {
                // At a corner a direction can lead outside both ways. Just inside it, the Jacobian is much the same.
                TensorPrimitives.Subtract<double>(space.Set.Centre, at.Point, _point);
                TensorPrimitives.Clamp<double>(_point, -scale, scale, _point);
                space.Aim(at.Point, Math.Min(0.5, Inside * spacing / scale), _point);
                yield return PointSource.Jacobian;
                _anchor.CopyFrom(space.Latest);
                hasMoved = true;
                isWanted = _anchor.IsFinite;
            }
            else
            {
                isWanted = false;
            }
        }
    }

    // The geometric mean of the rounding error and the distance over which f may bend.
    private static double Spacing(Sample at, double scale) => 4 * Math.Sqrt(Rounding.Epsilon) * Math.Max(at.Magnitude, LeastSize * scale);

    private bool TryAim(double offset)
    {
        TensorPrimitives.MultiplyAdd<double>(_direction, offset, _anchor.Point, _point);
        space.Aim(_anchor.Point, offset, _direction);
        return TensorPrimitives.Distance<double>(_point, space.Target) <= Bent * Math.Abs(offset);
    }

    // Takes the latest difference, and says whether another direction is wanted.
    private bool Record(double offset)
    {
        TensorPrimitives.Subtract<double>(space.Latest.Residual, _anchor.Residual, _product);
        TensorPrimitives.Divide<double>(_product, offset, _product);
        model.Add(_direction, _product);
        _product.CopyTo(_direction, 0);
        var count = model.Count;
        var novelty = Orthogonal.Split(model.Directions, _direction, _column, Dependent);
        if (novelty * Math.Abs(offset) <= 2 * _anchor.RoundingError)
        {
            return false;
        }

        // For y orthogonal to the columns of Arnoldi's matrix, with y₀ = 1, the best step leaves 1/‖y‖ of the residual.
        _cokernel[count] = -TensorPrimitives.Dot<double>(_cokernel.AsSpan(0, count), _column.AsSpan(0, count)) / novelty;
        return Vectors.Length(_cokernel.AsSpan(0, count + 1)) < 1 / Forcing;
    }
}
