namespace LpService.Solver;

/// <summary>A distribution on evaluated points: the multipliers of the cuts.</summary>
/// <param name="Support">The points, with positive weights that sum to 1.</param>
/// <param name="Mean">The weighted mean of the points.</param>
/// <param name="Gap">
/// For a fixed point under a plain even p, the most over z in the bounding box of E[‖x − z‖ₚᵖ − ‖f(x) − z‖ₚᵖ]; null under other
/// norms. For an expected fixed point, a bound on E⟨G(x), x − f(x)⟩ over the whole operator set.
/// </param>
/// <param name="MonotonicityPairs">The pairs that stand for monotonicity in the gap of an expected fixed point.</param>
public sealed record Distribution(
    IReadOnlyList<SupportPoint> Support, IReadOnlyList<double> Mean, double? Gap, IReadOnlyList<MonotonicityPair> MonotonicityPairs);

/// <summary>One point of a distribution.</summary>
/// <param name="Point">x.</param>
/// <param name="Image">f(x).</param>
/// <param name="Weight">Its probability.</param>
public sealed record SupportPoint(IReadOnlyList<double> Point, IReadOnlyList<double> Image, double Weight);

/// <summary>The inequality ⟨G(x) − G(y), x − y⟩ ≥ 0, which every monotone G obeys, with its multiplier.</summary>
/// <param name="X">One point.</param>
/// <param name="Y">The other.</param>
/// <param name="Weight">The multiplier.</param>
public sealed record MonotonicityPair(IReadOnlyList<double> X, IReadOnlyList<double> Y, double Weight);
