namespace LpService.Solver;

/// <summary>A function between vectors: the map f, or the features m of an operator family.</summary>
/// <remarks>One solve calls it from one thread. It may write NaN or infinity where it is undefined.</remarks>
public interface IMap
{
    /// <summary>Writes the value at <paramref name="x"/> into <paramref name="image"/>.</summary>
    /// <exception cref="MapException">There is no value and the solve must end.</exception>
    void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken);

    /// <summary>Says which part of the map is NaN or infinite at <paramref name="x"/>, or null if it cannot tell.</summary>
    string? ExplainNonFinite(ReadOnlySpan<double> x) => null;
}
