using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>A concave function of the coefficients that falls to −∞ at the edge of their set, or far from the origin of a cone.</summary>
internal interface IBarrier
{
    /// <summary>How many logarithms it has along a line. It counts as that many cuts.</summary>
    int Terms { get; }

    /// <summary>Makes y the point that the other members speak of. False if y is outside the set.</summary>
    bool MoveTo(ReadOnlySpan<double> y);

    /// <summary>Whether the point is so near the apex of a cone that the cuts have left nothing else.</summary>
    bool HasCollapsed { get; }

    void AddGradient(Span<double> gradient);

    /// <summary>
    /// Writes into a zeroed matrix an upper triangular R, with RᵀR = −Hessian, and returns how far its rows reach past the diagonal.
    /// </summary>
    int WriteRoot(PaddedMatrix root);

    /// <summary>Along y + t·direction the barrier gains Σ log(1 + t·rateᵢ) − t·Slope − t²·Curvature/2.</summary>
    (double Slope, double Curvature) Along(ReadOnlySpan<double> direction, Span<double> rates);

    /// <summary>
    /// Null if y is inside the set. Otherwise the constant of a cut row·y + constant ≥ 0 that holds on the set but not at y.
    /// </summary>
    double? Separate(ReadOnlySpan<double> y, Span<double> row);
}
