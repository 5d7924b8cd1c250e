using LpService.Api.Requests;
using LpService.Solver;

namespace LpService.Api.Admission;

/// <summary>About how many bytes a solve holds at its peak, as far as its request tells.</summary>
internal static class JobMemory
{
    /// <summary>The solver's windows and Krylov basis, with the start, the bounds and the result.</summary>
    private const int Vectors = 100;

    /// <summary>A set that is known by its faces is searched in a dense basis of its affine hull.</summary>
    private const int HullMatrices = 4;

    /// <summary>A proof holds an interval and its slopes for each value, and gives up as too large at about this size.</summary>
    private const double MostProofBytes = 800e6, ProofBytesPerExpressionByte = 4;

    /// <summary>Up to this dimension, a proof may invert the Jacobian, in six dense matrices.</summary>
    private const int LargestDenseProof = 2000, DenseProofMatrices = 6;

    /// <summary>Sparse factors fill in most on a grid. The solver does without them when they would pass about a gigabyte.</summary>
    private const double FactorBytesAtLeast = 128e6, FactorBytesPerVariable = 600, MostFactorBytes = 1e9;

    /// <summary>What an expression adds, with its Newton steps and its proof.</summary>
    public static double OfExpression(Expression expression)
    {
        double own = expression.EstimatedBytes;
        double dimension = expression.OutputLength;
        var matrix = sizeof(double) * dimension * dimension;
        var factors = Math.Min(2 * matrix, Math.Min(FactorBytesAtLeast + (FactorBytesPerVariable * dimension), MostFactorBytes));
        var inverse = dimension <= LargestDenseProof ? DenseProofMatrices * matrix : 0;
        return own + factors + Math.Min(MostProofBytes, ProofBytesPerExpressionByte * own) + inverse;
    }

    /// <summary>What the search takes, whatever the map.</summary>
    public static double OfSearch(DomainRequest domain)
    {
        double dimension = domain.CountCoordinates();
        var vectors = Vectors + (domain is PolytopeDomain or OracleDomain ? HullMatrices * dimension : 0);
        return sizeof(double) * dimension * vectors;
    }
}
