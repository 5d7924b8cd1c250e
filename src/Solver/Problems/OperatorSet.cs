namespace LpService.Solver;

/// <summary>
/// The operators G that an expected fixed point must withstand: E⟨G(x), x − f(x)⟩ ≤ tolerance for every G = A·m(x)
/// in the set with ‖A‖_F ≤ <see cref="Bound"/>.
/// </summary>
public sealed record OperatorSet
{
    private OperatorSet()
    {
    }

    /// <summary>L in ‖A‖_F ≤ L.</summary>
    public double Bound { get; init; } = 1;

    /// <summary>γ in (0, 1], promising Q(f(x)) ≤ (1 − γ)·Q(x) for some convex Q ≥ 0 whose gradient is in the set.</summary>
    public double? Decrease { get; init; }

    internal int Degree { get; private init; }

    internal IMap? FeatureMap { get; private init; }

    internal int FeatureCount { get; private init; }

    internal bool IsSeparable { get; private init; }

    /// <summary>Constant operators: the distribution has E x = E f(x).</summary>
    public static OperatorSet Constant() => Polynomial(0);

    /// <summary>The monotone A·m(x), where m is every monomial up to a degree.</summary>
    public static OperatorSet Polynomial(int degree) => new() { Degree = degree };

    /// <summary>The monotone A·m(x), where m maps a point to <paramref name="count"/> features.</summary>
    public static OperatorSet Features(IMap features, int count) =>
        new() { FeatureMap = features ?? throw new ArgumentNullException(nameof(features)), FeatureCount = count };

    /// <summary>
    /// Every G(x)ᵢ = ⟨aᵢ, m(xᵢ)⟩ on a box, monotone or not, where m maps one number to <paramref name="count"/> features.
    /// </summary>
    public static OperatorSet Separable(IMap features, int count) => Features(features, count) with { IsSeparable = true };
}
