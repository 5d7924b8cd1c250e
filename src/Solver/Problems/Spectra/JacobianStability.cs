using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Problems.Domains;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Problems.Spectra;

/// <summary>
/// Estimates stability from exact derivatives: from all the eigenvalues of a small Jacobian, and by Arnoldi's method from the outermost
/// of a large one. Only directions along the domain count.
/// </summary>
internal sealed class JacobianStability(Derivative derivative, ConvexSet set)
{
    /// <summary>All eigenvalues take under a millisecond at the first size, and about a tenth of a second at the second.</summary>
    private const int AlwaysWhole = 40, LargestWhole = 200;

    private const int FewestArnoldiSteps = 8, MostArnoldiSteps = 30;

    /// <summary>In multiply-adds: some 30 ms.</summary>
    private const double MostArnoldiCost = 1e8, MostWholeCost = 1e9;

    /// <summary>How far a point on a side of the domain is moved in, as a share of its size, to get the slopes on the inner side.</summary>
    private const double Inset = 1e-13;

    /// <summary>On a line of fixed points, the eigenvalue 1 is off by up to this many relative residuals, times ‖J − I‖.</summary>
    private const double DriftsPerError = 100;

    private int[] Free => field ??= [.. Enumerable.Range(0, set.Dimension).Where(i => set.Lower[i] < set.Upper[i])];

    /// <summary>Null where the derivatives cannot tell, or would cost too much.</summary>
    /// <param name="point">The fixed point.</param>
    /// <param name="drift">Its residual as a share of its size, or 0 if it is exact.</param>
    /// <param name="doubt">An error to allow in every eigenvalue.</param>
    public Stability? Estimate(double[] point, double drift, double doubt)
    {
        if (point.Length > LargestWhole && ArnoldiSteps(point.Length) < FewestArnoldiSteps)
        {
            return null;
        }

        var freedom = set.Freedom();
        var mayBeWhole = point.Length <= LargestWhole && freedom * derivative.Jacobian.ProductCost <= MostWholeCost;
        var steps = Math.Min(ArnoldiSteps(point.Length), freedom);
        var triesArnoldi = steps >= Math.Min(FewestArnoldiSteps, freedom) && !(mayBeWhole && freedom <= AlwaysWhole);
        if (freedom <= 0 || !(mayBeWhole || triesArnoldi))
        {
            return null;
        }

        derivative.MoveTo(Inside(point));
        return (triesArnoldi ? Spectrum.Classify(Outermost(steps, drift, doubt)) : null)
            ?? (mayBeWhole ? Spectrum.Classify(All(freedom, drift, doubt)) : null);
    }

    // What rounding and the residual add to each eigenvalue's error, from the products with an orthonormal basis.
    private static double ErrorOf(RitzBasis basis, double drift, double doubt)
    {
        double size = 0, departure = 0;
        var difference = new double[basis.Directions[0].Length];
        for (var k = 0; k < basis.Count; k++)
        {
            TensorPrimitives.Subtract(basis.Products[k], basis.Directions[k], difference);
            size = Math.Max(size, Vectors.Length(basis.Products[k]));
            departure = Math.Max(departure, Vectors.Length(difference));
        }

        return doubt + Rounding.Allowance(basis.Count, size) + (DriftsPerError * drift * departure);
    }

    private int ArnoldiSteps(int dimension)
    {
        // Each step is a product, and Gram–Schmidt twice in the step and twice in the Ritz residuals.
        var steps = MostArnoldiSteps;
        while (steps > 0 && steps * (derivative.Jacobian.ProductCost + (8.0 * steps * dimension)) > MostArnoldiCost)
        {
            steps--;
        }

        return steps;
    }

    private double[] Inside(double[] point)
    {
        double[] inside = [.. point];
        var size = Math.Max(1, Vectors.Largest(point));
        foreach (var i in Free)
        {
            var inset = Inset * Math.Min(size, set.Upper[i] - set.Lower[i]);
            if (point[i] <= set.Lower[i] || point[i] >= set.Upper[i])
            {
                inside[i] = point[i] <= set.Lower[i] ? set.Lower[i] + inset : set.Upper[i] - inset;
            }
        }

        // A caller's derivative is asked for only where f may be.
        return set.IsBox || set.Contains(inside) ? inside : point;
    }

    private List<Eigenvalue> All(int freedom, double drift, double doubt)
    {
        var basis = new RitzBasis(set.Dimension);
        foreach (var i in Free.TakeWhile(_ => basis.Count < freedom))
        {
            var axis = new double[set.Dimension];
            axis[i] = 1;
            TryExtend(basis, axis, isOrthogonal: set.FlatNormals.Count == 0);
        }

        var projection = Matrix<double>.Build.Dense(
            basis.Count, basis.Count, (i, j) => TensorPrimitives.Dot<double>(basis.Directions[i], basis.Products[j]));
        if (!TensorPrimitives.IsFiniteAll<double>(projection.AsColumnMajorArray()))
        {
            return [];
        }

        try
        {
            var error = ErrorOf(basis, drift, doubt);

            // MathNet's iteration fails on a matrix of zeros.
            return basis.Count == 1 || projection.L1Norm() == 0
                ? [new(projection[0, 0], error)]
                : [.. projection.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => new Eigenvalue(value, error))];
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return [];
        }
    }

    // Ritz values converge from the outside in, so only the largest and the rightmost are read.
    private List<Eigenvalue> Outermost(int steps, double drift, double doubt)
    {
        var basis = new RitzBasis(set.Dimension);
        var next = Uneven(set.Dimension);
        while (basis.Count < steps && TryExtend(basis, next, isOrthogonal: false))
        {
            next = [.. basis.Products[^1]];
        }

        var error = basis.Count > 0 ? ErrorOf(basis, drift, doubt) : 0;
        var values = basis.Eigenvalues(y => error * y.L2Norm());
        return values.Count == 0 ? [] : [values.MaxBy(each => each.Value.Magnitude), values.MaxBy(each => each.Value.Real)];
    }

    // Positive, so that it has a large part along a Perron vector, and with no pattern that a symmetry of f could keep.
    private static double[] Uneven(int dimension)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble())];
    }

    private bool TryExtend(RitzBasis basis, double[] direction, bool isOrthogonal)
    {
        const double LeastNovelty = 1e-10;
        var length = Vectors.Length(direction);
        KeepAlongDomain(direction);
        if (!isOrthogonal)
        {
            basis.Orthogonalise(direction);
            KeepAlongDomain(direction);
        }

        var novelty = Vectors.Length(direction);
        if (!(novelty > LeastNovelty * length))
        {
            return false;
        }

        var product = new double[direction.Length];
        TensorPrimitives.Divide(direction, novelty, direction);
        derivative.Multiply(direction, product);
        KeepAlongDomain(product);
        basis.Add(direction, product);
        return true;
    }

    private void KeepAlongDomain(double[] v)
    {
        for (var i = 0; i < v.Length && Free.Length < v.Length; i++)
        {
            v[i] = set.Lower[i] < set.Upper[i] ? v[i] : 0;
        }

        foreach (var normal in set.FlatNormals)
        {
            TensorPrimitives.MultiplyAdd<double>(normal, -TensorPrimitives.Dot<double>(normal, v), v, v);
        }
    }
}
