using LpService.Api.Requests;

namespace LpService.Api.Admission;

/// <summary>What a solve holds besides its expression, as far as the request tells.</summary>
internal static class JobMemory
{
    /// <summary>The solver's windows, Krylov basis and proof, with the start, the bounds and the result.</summary>
    private const int Vectors = 100;

    /// <summary>A set that is known by its faces is searched in a dense basis of its affine hull.</summary>
    private const int HullMatrices = 4;

    public static double EstimateBytes(DomainRequest domain)
    {
        double dimension = domain.CountCoordinates();
        var vectors = Vectors + (domain is PolytopeDomain or OracleDomain ? HullMatrices * dimension : 0);
        return sizeof(double) * dimension * vectors;
    }
}
