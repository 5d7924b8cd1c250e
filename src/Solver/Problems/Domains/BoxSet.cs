using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Dense;

namespace LpService.Solver.Problems.Domains;

/// <summary>lower ≤ x ≤ upper, where a side may be infinite.</summary>
internal sealed class BoxSet(double[] lower, double[] upper) : ConvexSet
{
    // All of space needs no pass over its bounds.
    private readonly bool _isEverything = IsEverything(lower, upper);

    private PolyhedronProjector? _projector;

    public override double[] Lower => lower;

    public override double[] Upper => upper;

    public override double[] Centre => field ??= [.. lower.Zip(upper, Middle)];

    public override bool IsBox => true;

    public override bool IsBounded { get; } = IsFinite(lower, upper);

    public static bool IsFinite(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        TensorPrimitives.IsFiniteAll(lower) && TensorPrimitives.IsFiniteAll(upper);

    /// <summary>Whether every side is open. It compares bits, which is vectorised.</summary>
    public static bool IsEverything(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        !MemoryMarshal.Cast<double, long>(lower).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(double.NegativeInfinity))
        && !MemoryMarshal.Cast<double, long>(upper).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(double.PositiveInfinity));

    /// <summary>Whether lower ≤ x ≤ upper exactly.</summary>
    public static bool Holds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        for (var i = 0; i < lower.Length; i++)
        {
            if (!(x[i] >= lower[i] && x[i] <= upper[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether x is outside the bounds. Writes x less its nearest point within them.</summary>
    public static bool Separate(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x, Span<double> normal)
    {
        TensorPrimitives.Clamp(x, lower, upper, normal);
        TensorPrimitives.Subtract(x, normal, normal);
        return !Holds(lower, upper, x);
    }

    public override bool Contains(ReadOnlySpan<double> x) => Holds(lower, upper, x);

    public override bool Escapes(ReadOnlySpan<double> point, ReadOnlySpan<double> image)
    {
        if (_isEverything || Contains(image))
        {
            return false;
        }

        var allowance = Rounding.Allowance(Dimension, Vectors.Largest(point, image));
        for (var i = 0; i < Dimension; i++)
        {
            if (lower[i] - image[i] > allowance || image[i] - upper[i] > allowance)
            {
                return true;
            }
        }

        return false;
    }

    public override bool Separate(ReadOnlySpan<double> x, Span<double> normal) => Separate(lower, upper, x, normal);

    public override void Project(Span<double> x)
    {
        if (!_isEverything)
        {
            TensorPrimitives.Clamp<double>(x, lower, upper, x);
        }

        if (double.IsNaN(DenseProducts.Dot(x, x)))
        {
            Centre.CopyTo(x);
        }
    }

    public override void Project(Span<double> x, Metric metric)
    {
        if (metric.IsDiagonal(Dimension))
        {
            Project(x);
        }
        else
        {
            (_projector ??= new(new(lower, upper))).Project(x, metric, Centre);
        }
    }

    public override void Minimise(ReadOnlySpan<double> direction, Span<double> x)
    {
        for (var i = 0; i < Dimension; i++)
        {
            x[i] = direction[i] > 0 ? lower[i] : upper[i];
        }
    }

    // With a side open it is 0 if that is well inside, and otherwise as far inside the bound as the bound is large, or 1.
    private static double Middle(double low, double high) => (double.IsFinite(low), double.IsFinite(high)) switch
    {
        (true, true) => Math.Clamp((low / 2) + (high / 2), low, high),
        (true, false) => Math.Min(low + Math.Max(1, Math.Abs(low)), double.MaxValue),
        (false, true) => Math.Max(high - Math.Max(1, Math.Abs(high)), double.MinValue),
        _ => 0,
    };
}
