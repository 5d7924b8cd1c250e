using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using LpService.Solver.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Problems.Spectra;

/// <summary>
/// The Rayleigh–Ritz method. It holds orthonormal directions Q with the products JQ, and takes the eigenvalues of QᵀJQ for those of J.
/// </summary>
internal sealed class RitzBasis(int dimension)
{
    private readonly List<double[]> _directions = [], _products = [];

    public int Count => _directions.Count;

    public IReadOnlyList<double[]> Directions => _directions;

    public IReadOnlyList<double[]> Products => _products;

    /// <summary>Takes from v its part in the span, by Gram–Schmidt run twice, and returns that part's coordinates.</summary>
    public double[] Orthogonalise(Span<double> v)
    {
        var coordinates = new double[Count];
        for (var pass = 0; pass < 2; pass++)
        {
            Orthogonal.Sweep(CollectionsMarshal.AsSpan(_directions), v, coordinates);
        }

        return coordinates;
    }

    /// <summary>Keeps a unit vector orthogonal to the span, and J times it.</summary>
    public void Add(double[] direction, double[] product)
    {
        _directions.Add(direction);
        _products.Add(product);
    }

    /// <summary>The Ritz values. Each error is the length of the Ritz residual Jv − λv, plus what the products' errors add.</summary>
    /// <param name="errorAlong">How far out J·Qy may be, for coordinates y.</param>
    public List<Eigenvalue> Eigenvalues(Func<Vector<double>, double> errorAlong)
    {
        var (projection, outside) = Split();
        if (Count == 0 || !projection.Enumerate().All(double.IsFinite))
        {
            return [];
        }

        try
        {
            var decomposition = projection.Evd(Symmetricity.Asymmetric);
            return [.. decomposition.EigenValues.Select((value, k) =>
            {
                // A complex pair shares two columns: the real and imaginary parts of its vector.
                var first = value.Imaginary < 0 ? k - 1 : k;
                var parts = Enumerable.Range(first, value.Imaginary == 0 ? 1 : 2).Select(decomposition.EigenVectors.Column).ToList();
                var error = parts.Sum(y => Math.Sqrt(Math.Abs(y * (outside * y))) + errorAlong(y));
                return new Eigenvalue(value, error / Math.Sqrt(parts.Sum(y => y * y)));
            })];
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return [];
        }
    }

    // QᵀJQ, and the Gram matrix of the part of JQ that lies outside the span.
    private (Matrix<double> Projection, Matrix<double> Outside) Split()
    {
        var size = Math.Max(Count, 1);
        var projection = Matrix<double>.Build.Dense(size, size);
        var outside = Matrix<double>.Build.Dense(size, size);
        List<double[]> remainders = [];
        for (var k = 0; k < Count; k++)
        {
            double[] remainder = [.. _products[k]];
            projection.SetColumn(k, Orthogonalise(remainder));
            remainders.Add(remainder);
            for (var j = 0; j <= k && Count < dimension; j++)
            {
                outside[j, k] = outside[k, j] = TensorPrimitives.Dot<double>(remainders[j], remainder);
            }
        }

        return (projection, outside);
    }
}
