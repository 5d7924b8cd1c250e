using LpService.Solver.Numerics.Linear;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Problems.Derivatives;

/// <summary>
/// The Jacobian J of f at one point, as a solver sees it. At a kink it is that of the active branch. It owns its scratch, so it serves
/// one thread. Where f has no finite slope, its products and entries may hold NaN or infinity.
/// </summary>
internal interface ILinearization : ISquareMatrix
{
    /// <summary>The cost of one evaluation of f.</summary>
    double EvaluationCost { get; }

    /// <summary>Whether J is known to be the same at every point.</summary>
    bool IsConstant => false;

    /// <summary>Linearises at x. It must complete before the other methods are called.</summary>
    void MoveTo(ReadOnlySpan<double> x, CancellationToken cancellationToken);

    /// <summary>J, valid until the next call, or null if it is past the budget. Its pattern may change from point to point.</summary>
    CsrMatrix? TryAssemble(AssemblyBudget budget, CancellationToken cancellationToken);

    CsrMatrix? ISquareMatrix.TryAssemble(long mostEntries, double mostCost, CancellationToken cancellationToken) =>
        TryAssemble(new AssemblyBudget(mostEntries, mostCost), cancellationToken);
}

/// <summary>The most entries that an assembled Jacobian may have, and the most that it may cost to assemble.</summary>
internal readonly record struct AssemblyBudget(long Entries, double Cost);

/// <summary>A map that makes its own linearisations.</summary>
internal interface ILinearizable
{
    ILinearization CreateLinearization();
}
