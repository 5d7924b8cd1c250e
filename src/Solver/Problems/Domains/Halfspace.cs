using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>Normal·x ≤ Offset.</summary>
internal sealed record Halfspace(double[] Normal, double Offset)
{
    // Most rows of most polytopes have one entry, and are read from it alone.
    private readonly int _only = Normal.Count(entry => entry != 0) == 1 ? Array.FindIndex(Normal, entry => entry != 0) : -1;

    /// <summary>‖Normal‖₂.</summary>
    public double Length { get; } = Vectors.Length(Normal);

    /// <summary>‖Normal‖₁.</summary>
    public double Size { get; } = TensorPrimitives.SumOfMagnitudes<double>(Normal);

    /// <summary>Whether it bounds a single coordinate.</summary>
    public bool IsBound => _only >= 0;

    /// <summary>Whether the whole set lies on the boundary of this halfspace.</summary>
    public bool IsEquality { get; init; }

    /// <summary>The row as its user wrote it, divided by this row.</summary>
    public double WrittenScale { get; init; } = 1;

    /// <summary>How far the boundary may be moved inward with no danger of emptying the set.</summary>
    public double Room { get; init; }

    /// <summary>The same halfspace with its largest coefficient in [1, 2). The factor is a power of two, so nothing is rounded.</summary>
    public static Halfspace Scaled(ReadOnlySpan<double> normal, double offset)
    {
        var exponent = Math.ILogB(Vectors.Largest(normal));
        var scaled = new double[normal.Length];
        for (var i = 0; i < scaled.Length; i++)
        {
            scaled[i] = Math.ScaleB(normal[i], -exponent);
        }

        return new(scaled, Math.ScaleB(offset, -exponent)) { WrittenScale = Math.ScaleB(1, exponent) };
    }

    /// <summary>The other side of the same boundary.</summary>
    public Halfspace Opposite() => new([.. Normal.Select(entry => -entry)], -Offset);

    public double Dot(ReadOnlySpan<double> v) => IsBound ? Normal[_only] * v[_only] : TensorPrimitives.Dot(Normal, v);

    /// <summary>Normal·x − Offset: positive outside.</summary>
    public double Excess(ReadOnlySpan<double> x) => Dot(x) - Offset;

    /// <summary>Σ |Normalᵢ·vᵢ|, to which the rounding in <see cref="Dot"/> is proportional.</summary>
    public double Magnitude(ReadOnlySpan<double> v) => IsBound ? Math.Abs(Dot(v)) : Vectors.AbsoluteDot(Normal, v);
}
