using LpService.Solver.Numerics;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Cuts;

/// <summary>Which potentials a search by cuts looks among.</summary>
internal enum FamilyKind
{
    /// <summary>‖y − z‖ₚᵖ in the declared coordinates y.</summary>
    Known,

    /// <summary>The same with a free weight on each coordinate.</summary>
    FreeWeights,

    /// <summary>Every polynomial up to degree p.</summary>
    Monomials,
}

/// <summary>One search by cuts.</summary>
/// <param name="Family">Which potentials.</param>
/// <param name="Degree">p.</param>
/// <param name="Source">Which cutting plane, or that this is a fallback, which trusts only tangent cuts of its own.</param>
internal readonly record struct Stage(FamilyKind Family, int Degree, PointSource Source)
{
    /// <summary>If set, the search is a fresh one within this distance of this point in each coordinate.</summary>
    public (double[] Centre, double Radius)? Neighbourhood { get; init; }

    /// <summary>
    /// Whether it looks for the fixed point in a box somewhat larger than the domain. Responses can then lie on the boundary, where
    /// otherwise they would only creep towards it. That needs f to keep the domain, so the first escape ends such a stage.
    /// </summary>
    public bool IsPadded { get; init; }

    public bool IsDeclared => Source != PointSource.Fallback;

    /// <summary>How many unknowns it has, as a double because C(d + p, p) can be astronomical.</summary>
    public double Coefficients(Norm norm, int dimension) => Family switch
    {
        FamilyKind.Known => norm.Width * (Degree - 1.0),
        FamilyKind.FreeWeights => dimension * (double)Degree,
        _ => Monomials.Count(dimension, Degree) - 1,
    };
}
