using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear;

/// <summary>
/// A matrix J that is known by its products, and perhaps by its entries. Costs are predictions in multiply-adds of a dense product, about
/// 0.3 ns each, and never depend on a clock.
/// </summary>
internal interface ISquareMatrix
{
    /// <summary>The cost of one <see cref="Multiply"/>.</summary>
    double ProductCost { get; }

    /// <summary>product = J·direction. It may hold NaN or infinity. It allocates nothing.</summary>
    void Multiply(ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken);

    /// <summary>J, valid until the next call, or null if it has too many entries or would cost too much.</summary>
    CsrMatrix? TryAssemble(long mostEntries, double mostCost, CancellationToken cancellationToken);
}
