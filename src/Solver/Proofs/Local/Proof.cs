using System.Numerics.Tensors;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Local;

/// <summary>A box that is proved to hold a fixed point.</summary>
/// <param name="Box">The box.</param>
/// <param name="Point">The best guess at the fixed point, which is in the box.</param>
/// <param name="IsUnique">Whether it is the only one in the box, and is isolated in the domain.</param>
internal sealed record Proof(IntervalArray Box, double[] Point, bool IsUnique)
{
    /// <summary>If f is proved to contract: the weights of the maximum norm in which it does, and a bound on its factor.</summary>
    public (double[] Weights, double Factor)? Contraction { get; init; }

    /// <summary>Whether the slopes of f were found to have no bound over the box.</summary>
    public bool IsRough { get; init; }

    /// <summary>A slightly wider box, which is proved to hold no other fixed point.</summary>
    public IntervalArray? Surround { get; init; }

    public static Proof Of(IntervalArray box, bool isUnique) => new(box, box.Middle(), isUnique);

    /// <summary>
    /// The box to report. The surround adds nothing outside the domain, nor to a coordinate that is proved to be on one of its sides.
    /// </summary>
    public IntervalArray Shown(IntervalArray domain) =>
        Surround is null ? Box : IntervalArray.Of(Box.Length, i =>
            Box[i] == domain[i].Lower || Box[i] == domain[i].Upper ? Box[i] : Interval.Hull(Box[i], Surround[i].Intersect(domain[i])));

    public Enclosure ToEnclosure(IntervalArray shown) =>
        new(WithoutNegativeZeros(shown.Lower), WithoutNegativeZeros(shown.Upper), IsUnique);

    private static double[] WithoutNegativeZeros(double[] ends)
    {
        var copy = new double[ends.Length];
        TensorPrimitives.Add(ends, 0.0, copy);
        return copy;
    }
}
