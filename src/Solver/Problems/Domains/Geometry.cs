using System.Globalization;
using System.Numerics.Tensors;

namespace LpService.Solver.Problems.Domains;

/// <summary>The small vector operations that the sets share.</summary>
internal static class Geometry
{
    /// <summary>y += factor·v.</summary>
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> v) => TensorPrimitives.MultiplyAdd(v, factor, y, y);

    /// <summary>Writes from + fraction·(to − from).</summary>
    public static void Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double fraction, Span<double> point)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = from[i] + (fraction * (to[i] - from[i]));
        }
    }

    /// <summary>The vector of that length along one axis.</summary>
    public static double[] Axis(int dimension, int index, double length = 1)
    {
        var axis = new double[dimension];
        axis[index] = length;
        return axis;
    }

    public static double[][] Identity(int dimension) => [.. Enumerable.Range(0, dimension).Select(index => Axis(dimension, index))];

    /// <summary>
    /// How far past a constraint, in the units it was written in, a point may seem to someone who checks it in doubles. Where
    /// the constraint's own numbers are so large that their rounding exceeds this, projections stop that rounding short of it.
    /// </summary>
    public static double VisibleExcess(int dimension, double largestCoordinate) => 5e-15 * dimension * Math.Max(1, largestCoordinate);

    /// <summary>A vector for a message, cut short if it is long.</summary>
    public static string Describe(IReadOnlyList<double> v, string format = "R")
    {
        // Adding zero turns −0 into 0.
        var entries = v.Take(12).Select(entry => (entry + 0.0).ToString(format, CultureInfo.InvariantCulture));
        return $"[{string.Join(", ", entries)}{(v.Count > 12 ? ", …" : "")}]";
    }
}
