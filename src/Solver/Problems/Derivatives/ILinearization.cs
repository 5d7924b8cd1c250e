using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Problems.Derivatives;

/// <summary>
/// The Jacobian J of f at one point, as a solver sees it. At a kink it is that of the active branch. It owns its scratch, so it serves
/// one thread. Costs are predictions in multiply-adds of a dense product, about 0.3 ns each, and never depend on a clock.
/// </summary>
internal interface ILinearization
{
    /// <summary>The cost of one evaluation of f.</summary>
    double EvaluationCost { get; }

    /// <summary>The cost of one <see cref="Multiply"/>.</summary>
    double ProductCost { get; }

    /// <summary>Linearises at x. It must complete before the other methods are called.</summary>
    void MoveTo(ReadOnlySpan<double> x, CancellationToken cancellationToken);

    /// <summary>product = J·direction. Where f has no finite slope, it may hold NaN or infinity. It allocates nothing.</summary>
    void Multiply(ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken);

    /// <summary>J, valid until the next call, or null if it is past the budget. Its pattern may change from point to point.</summary>
    CsrMatrix? TryAssemble(AssemblyBudget budget, CancellationToken cancellationToken);
}

/// <summary>The most entries that an assembled Jacobian may have, and the most that it may cost to assemble.</summary>
internal readonly record struct AssemblyBudget(long Entries, double Cost);

/// <summary>A map that makes its own linearisations.</summary>
internal interface ILinearizable
{
    ILinearization CreateLinearization();
}
