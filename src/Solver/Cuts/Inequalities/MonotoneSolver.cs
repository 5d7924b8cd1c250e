using System.Numerics.Tensors;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Cuts.Inequalities;

/// <summary>
/// The variational inequality solver of the paper's appendix. An inner ellipsoid against hope finds a distribution with
/// E⟨G(x), x − y⟩ ≤ ε for every y in the domain. If G is monotone, its mean is a solution. If its mean is not, then some point
/// just downhill of the mean makes a non-monotone pair with a point of the support.
/// </summary>
internal sealed class MonotoneSolver(ConvexSet set, IOperator field, CancellationToken cancellation) : ISemiSeparationOracle<double[]>
{
    private const double InnerGap = 1e-13, FirstRadius = 4, Growth = 32;

    /// <summary>A pair counts once ⟨ΔG, Δx⟩ is this far below 0, relative to the terms that rounding acts on.</summary>
    private const double Significant = 1e-12;

    private readonly int _dimension = set.Dimension;
    private double[] _origin = [];
    private Matrix<double>? _axes;
    private double _size;

    /// <summary>Sets the cut to a response at a solution, or to a separating pair.</summary>
    /// <param name="guess">A point of the domain. In a frame far smaller than the domain, the search widens from here.</param>
    /// <param name="cut">The answer.</param>
    public void Solve(ReadOnlySpan<double> guess, Cut cut)
    {
        _origin = guess.ToArray();
        cut.SetResponse(guess, guess);
        var extent = Vectors.Length([.. Enumerable.Range(0, _dimension).Select(i => (set.Upper[i] - set.Lower[i]) / field.Scales[i])]);
        for (var radius = Math.Min(FirstRadius * Math.Sqrt(_dimension), extent); radius > 0; radius = Math.Min(Growth * radius, extent))
        {
            (_axes, _size) = (HullAxes(radius), 0);
            if (_axes is null || Support() is not { Count: > 0 } support)
            {
                return;
            }

            Average(support, cut.Point);
            var distance = Vectors.Length([.. Enumerable.Range(0, _dimension).Select(i => (cut.Point[i] - _origin[i]) / field.Scales[i])]);
            if (TryFindPair(support, cut) || radius == extent || distance < radius / 2)
            {
                return;
            }
        }
    }

    // The inner problem lives in the unit ball of t, where x = origin + axes·t. Its response to a point is that point.
    OracleAnswer<double[]> ISemiSeparationOracle<double[]>.Query(ReadOnlySpan<double> y)
    {
        var t = Vector<double>.Build.Dense(y.ToArray());
        var x = (Vector<double>.Build.Dense(_origin) + (_axes! * t)).ToArray();
        var value = new double[_dimension];
        if (set.Separate(x, value))
        {
            // On a flat domain, rounding alone can put x outside. The normal then has no part along the domain.
            var normal = Vector<double>.Build.Dense(value);
            var along = _axes!.TransposeThisAndMultiply(normal);
            if (along.L2Norm() > 1e-9 * _axes.PointwiseAbs().TransposeThisAndMultiply(normal.PointwiseAbs()).L2Norm())
            {
                return new Separation<double[]>((-along).ToArray());
            }

            set.Project(x);
        }

        field.Apply(x, value);
        var payoff = -_axes!.TransposeThisAndMultiply(Vector<double>.Build.Dense(value));
        _size = _size > 0 ? _size : Math.Max(1, payoff.L2Norm());
        return new GoodEnoughResponse<double[]>(x, (payoff / _size).ToArray(), -payoff.DotProduct(t) / _size);
    }

    private IReadOnlyList<(double[] Response, double Weight)> Support()
    {
        var n = _axes!.ColumnCount;
        var mostQueries = (int)Math.Min(int.MaxValue, 200 + (100L * n * (n + 1)));
        return EllipsoidAgainstHope.Solve(this, n, radius: 1, InnerGap, mostQueries, cancellation).Support;
    }

    // Directions along the domain, each one scale times the radius long. Null for a single point.
    private Matrix<double>? HullAxes(double radius)
    {
        var scales = Matrix<double>.Build.DenseOfDiagonalArray(field.Scales.ToArray());
        List<Vector<double>> across = [.. set.FlatNormals.Select(normal => scales * Vector<double>.Build.Dense(normal))];
        across.AddRange(Enumerable.Range(0, _dimension).Where(i => set.Lower[i] == set.Upper[i]).Select(scales.Column));
        if (across.Count == 0 || across.Count >= _dimension)
        {
            return across.Count == 0 ? radius * scales : null;
        }

        var basis = Matrix<double>.Build.DenseOfColumnVectors(across).QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Full).Q;
        return radius * scales * basis.SubMatrix(0, _dimension, across.Count, _dimension - across.Count);
    }

    private void Average(IReadOnlyList<(double[] Response, double Weight)> support, Span<double> mean)
    {
        var shift = new double[_dimension];
        foreach (var (point, weight) in support)
        {
            for (var i = 0; i < _dimension; i++)
            {
                shift[i] += weight * (point[i] - _origin[i]);
            }
        }

        TensorPrimitives.Add(_origin, shift, mean);
        set.Project(mean);
    }

    // Tries points on the way from the mean to where G(mean) says to go, farthest first: a wide pair makes the stronger cut.
    private bool TryFindPair(IReadOnlyList<(double[] Response, double Weight)> support, Cut cut)
    {
        double[] mean = [.. cut.Point], downhill = new double[_dimension];
        set.Minimise(Apply(mean), downhill);
        var values = support.Select(member => Apply(member.Response)).ToList();
        for (var share = 1.0; share > 1e-20; share /= 4)
        {
            var probe = new double[_dimension];
            TensorPrimitives.Lerp(mean, downhill, share, probe);
            set.Project(probe);
            var value = Apply(probe);
            var worst = Enumerable.Range(0, support.Count).MinBy(j => Monotonicity(probe, value, support[j].Response, values[j]));
            if (Monotonicity(probe, value, support[worst].Response, values[worst]) < -Significant)
            {
                cut.SetPair(probe, support[worst].Response);
                return true;
            }
        }

        return false;
    }

    // ⟨G(x) − G(y), x − y⟩, relative to the size of its terms.
    private double Monotonicity(double[] x, double[] atX, double[] y, double[] atY)
    {
        double product = 0, size = double.Epsilon;
        for (var i = 0; i < _dimension; i++)
        {
            product += (atX[i] - atY[i]) * (x[i] - y[i]);
            size += (Math.Abs(atX[i]) + Math.Abs(atY[i]) + (1 / field.Scales[i])) * Math.Abs(x[i] - y[i]);
        }

        return product / size;
    }

    private double[] Apply(double[] x)
    {
        var value = new double[_dimension];
        field.Apply(x, value);
        return value;
    }
}
