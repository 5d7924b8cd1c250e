namespace LpService.Solver;

/// <summary>A map that can give its own Jacobian, entry by entry. The solver then needs no differences.</summary>
public interface IJacobianMap : IMap
{
    /// <summary>Adds the entries of the Jacobian at <paramref name="x"/> that are not 0. At a kink, either side will do.</summary>
    void Differentiate(ReadOnlySpan<double> x, JacobianEntries entries, CancellationToken cancellationToken);
}

/// <summary>A map that can multiply a vector by its own Jacobian, for when that is too large to write out.</summary>
public interface IJacobianProductMap : IMap
{
    /// <summary>Writes the derivative at <paramref name="x"/> along <paramref name="direction"/> into <paramref name="product"/>.</summary>
    void MultiplyJacobian(
        ReadOnlySpan<double> x, ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken);
}
