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

    /// <summary>What an expression and its proof add.</summary>
    public static double OfExpression(Expression expression)
    {
        double own = expression.EstimatedBytes;
        double dimension = expression.OutputLength;
        var matrices = dimension <= LargestDenseProof ? DenseProofMatrices * sizeof(double) * dimension * dimension : 0;
        return own + Math.Min(MostProofBytes, ProofBytesPerExpressionByte * own) + matrices;
    }

    /// <summary>What the search takes, whatever the map.</summary>
    public static double OfSearch(DomainRequest domain)
    {
        double dimension = domain.CountCoordinates();
        var vectors = Vectors + (domain is PolytopeDomain or OracleDomain ? HullMatrices * dimension : 0);
        return sizeof(double) * dimension * vectors;
    }
}
