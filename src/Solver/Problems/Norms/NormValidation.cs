using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Norms;

/// <summary>Checks that a promise names a norm.</summary>
internal static class NormValidation
{
    /// <summary>A column this close to the span of those before it makes the norm vanish, to rounding, in some direction.</summary>
    private const double SmallestPivot = 1e-13;

    public static IEnumerable<Fault> Faults(NormPromise promise, int dimension)
    {
        if (promise.P is { } p && !(p >= 1))
        {
            yield return new("norm.p", "It must be at least 1. Even integers up to 32 carry the guarantee.");
        }

        if (promise.Factor is not (> 0 and <= 1))
        {
            yield return new("norm.factor", "It must be above 0 and at most 1.");
        }

        bool[] shapes = [promise.Weights is not null, promise.UnknownWeights, promise.Matrix is not null, promise.UnknownMatrix];
        if (shapes.Count(isGiven => isGiven) > 1)
        {
            yield return new("norm.matrix", "Give either weights or a matrix, known or unknown, but not both.");
        }

        if (promise.Weights is { } weights && WeightsFault(weights, dimension) is { } weightsFault)
        {
            yield return new("norm.weights", weightsFault);
        }

        if (promise.Matrix is { } matrix && MatrixFault(matrix, dimension) is { } matrixFault)
        {
            yield return new("norm.matrix", matrixFault);
        }
    }

    private static string? WeightsFault(IReadOnlyList<double> weights, int dimension) =>
        weights.Count != dimension ? $"There are {weights.Count} weight(s), but the domain has {dimension} coordinate(s)."
        : !weights.All(Scalars.IsPositive) ? "Every weight must be a finite number above 0."
        : null;

    private static string? MatrixFault(IReadOnlyList<IReadOnlyList<double>> matrix, int dimension) =>
        matrix.Any(row => row.Count != dimension) ? $"Every row must have {dimension} entries, one for each coordinate of the domain."
        : !matrix.All(row => row.All(double.IsFinite)) ? "Every entry must be a finite number."
        : matrix.Count < dimension ? $"It needs at least {dimension} rows to have full column rank, and has {matrix.Count}."
        : DependentColumn(matrix, dimension) is { } column
            ? $"It is singular: column {column} (from 0) is zero or a combination of those before it. It must have full column rank."
        : null;

    // By QR, with each row scaled to its largest entry: scaling a row cannot change the rank.
    private static int? DependentColumn(IReadOnlyList<IReadOnlyList<double>> matrix, int dimension)
    {
        var root = Householder.For(dimension).Factor(matrix.Select(Normalised));
        for (var k = 0; k < dimension; k++)
        {
            if (!(root[k, k] > SmallestPivot * Vectors.Length([.. Enumerable.Range(0, k + 1).Select(i => root[i, k])])))
            {
                return k;
            }
        }

        return null;
    }

    private static double[] Normalised(IReadOnlyList<double> row)
    {
        double[] scaled = [.. row];
        TensorPrimitives.Divide(scaled, Math.Max(Vectors.Largest(scaled), double.Epsilon), scaled);
        return scaled;
    }
}
