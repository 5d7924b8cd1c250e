namespace LpService.Solver;

/// <summary>The promise ‖f(x) − f(y)‖ ≤ <see cref="Factor"/>·‖x − y‖, where ‖v‖ is ‖v‖ₚ, ‖w∘v‖ₚ or ‖Pv‖ₚ.</summary>
public sealed record NormPromise
{
    /// <summary>
    /// The exponent: an even integer up to 32, or null for some unknown even one. Any other p ≥ 1, infinity included, is
    /// measured in but carries no guarantee. With unknown weights or an unknown matrix it is an upper bound.
    /// </summary>
    public double? P { get; init; }

    /// <summary>The positive weights w.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>The rows of P, which has full column rank.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Matrix { get; init; }

    /// <summary>The norm has weights, but they are not known.</summary>
    public bool UnknownWeights { get; init; }

    /// <summary>The norm has a matrix, but it is not known.</summary>
    public bool UnknownMatrix { get; init; }

    /// <summary>A Lipschitz constant in (0, 1].</summary>
    public double Factor { get; init; } = 1;
}
