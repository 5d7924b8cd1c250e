using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LpService.Solver.Numerics.Dense;

/// <summary>Decompositions of matrices that are stored row by row. Where there is none, the result is all NaN.</summary>
internal static class Decompositions
{
    /// <summary>The lower triangular L with LLᵀ = A, row by row. It allocates nothing.</summary>
    public static void Cholesky(ReadOnlySpan<double> matrix, int order, Span<double> factor, CancellationToken cancellationToken)
    {
        factor.Clear();
        for (var i = 0; i < order; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var row = factor.Slice(i * order, order);
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[(i * order) + j] - DenseProducts.Dot(row[..j], factor.Slice(j * order, j));
                row[j] = j < i ? rest / factor[(j * order) + j] : Math.Sqrt(rest);
            }

            if (!(row[i] > 0))
            {
                factor.Fill(double.NaN);
                return;
            }
        }
    }

    /// <summary>The eigenvalues of a symmetric matrix in rising order, and then the matrix whose columns are their eigenvectors.</summary>
    public static void SymmetricEigen(ReadOnlySpan<double> matrix, int order, Span<double> result)
    {
        result.Fill(double.NaN);
        if (Attempt(matrix, order, order, a => a.Evd(Symmetricity.Symmetric)) is not { } eigen)
        {
            return;
        }

        for (var j = 0; j < order; j++)
        {
            result[j] = eigen.EigenValues[j].Real;

            // The sign of a sum with uneven positive weights: it makes a Perron vector positive, and no symmetry brings it to 0.
            var lean = 0.0;
            for (var i = 0; i < order; i++)
            {
                lean += eigen.EigenVectors[i, j] / Math.Sqrt(i + Math.PI);
            }

            for (var i = 0; i < order; i++)
            {
                result[((i + 1) * order) + j] = lean < 0 ? -eigen.EigenVectors[i, j] : eigen.EigenVectors[i, j];
            }
        }
    }

    /// <summary>
    /// The Moore–Penrose inverse of a matrix with no more columns than rows. Singular values up to <paramref name="cutoff"/>
    /// times the largest count as 0.
    /// </summary>
    public static void PseudoInverse(ReadOnlySpan<double> matrix, int rows, int columns, double cutoff, Span<double> result)
    {
        result.Fill(double.NaN);
        Attempt(matrix, rows, columns, Invert)?.ToRowMajorArray().CopyTo(result);

        // A thin QR comes first, since MathNet's SVD forms a square matrix with as many rows as its argument.
        Matrix<double> Invert(Matrix<double> a)
        {
            var qr = a.QR(QRMethod.Thin);
            var svd = qr.R.Svd();
            var reciprocals = svd.S.Map(value => value > cutoff * svd.S[0] ? 1 / value : 0);
            return (svd.VT.Transpose() * Matrix<double>.Build.DiagonalOfDiagonalVector(reciprocals)).TransposeAndMultiply(qr.Q * svd.U);
        }
    }

    private static T? Attempt<T>(ReadOnlySpan<double> matrix, int rows, int columns, Func<Matrix<double>, T> decompose)
        where T : class
    {
        try
        {
            return TensorPrimitives.IsFiniteAll(matrix)
                ? decompose(Matrix<double>.Build.DenseOfRowMajor(rows, columns, matrix.ToArray()))
                : null;
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }
}
