using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>The length ‖Fv‖₂ in which a projection is taken. F is diagonal, or upper triangular, and has a positive diagonal.</summary>
/// <param name="Factor">The d diagonal entries of F, or all d² entries row by row. The two agree when d = 1.</param>
internal readonly record struct Metric(double[] Factor)
{
    public bool IsDiagonal(int dimension) => Factor.Length == dimension;

    /// <summary>v ← F⁻¹v, for a v whose only nonzero entry is at the given index.</summary>
    public void Solve(Span<double> v, int index)
    {
        if (IsDiagonal(v.Length))
        {
            v[index] /= Factor[index];
            return;
        }

        for (var i = index; i >= 0; i--)
        {
            var row = Factor.AsSpan((i * v.Length) + i, index - i + 1);
            v[i] = (v[i] - TensorPrimitives.Dot(row[1..], v[(i + 1)..(index + 1)])) / row[0];
        }
    }

    /// <summary>Writes the squares of a diagonal, scaled so that the largest is 1 and raised so that none underflows.</summary>
    public static void Weigh(ReadOnlySpan<double> diagonal, Span<double> weights)
    {
        TensorPrimitives.Divide(diagonal, Vectors.Largest(diagonal), weights);
        TensorPrimitives.Multiply(weights, weights, weights);
        TensorPrimitives.Max(weights, 1e-100, weights);
    }
}
