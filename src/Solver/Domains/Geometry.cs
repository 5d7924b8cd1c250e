using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;

namespace LpService.Solver;

/// <summary>The small vector operations that the sets share.</summary>
internal static class Geometry
{
    /// <summary>y += factor·v.</summary>
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> v) => TensorPrimitives.MultiplyAdd(v, factor, y, y);

    /// <summary>The largest coordinate of either point.</summary>
    public static double Largest(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Math.Max(Vectors.Largest(x), Vectors.Largest(y));

    /// <summary>Σ |aᵢ·bᵢ|.</summary>
    public static double AbsoluteDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (sums, i) = (Vector<double>.Zero, 0);
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            sums += Vector.Abs(new Vector<double>(a[i..]) * new Vector<double>(b[i..]));
        }

        var sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += Math.Abs(a[i] * b[i]);
        }

        return sum;
    }

    /// <summary>(u, v) ← (cosine·u + sine·v, cosine·v − sine·u).</summary>
    public static void Rotate(double[] u, double[] v, double cosine, double sine)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= u.Length; i += Vector<double>.Count)
        {
            var (first, second) = (new Vector<double>(u, i), new Vector<double>(v, i));
            ((first * cosine) + (second * sine)).CopyTo(u, i);
            ((second * cosine) - (first * sine)).CopyTo(v, i);
        }

        for (; i < u.Length; i++)
        {
            (u[i], v[i]) = ((u[i] * cosine) + (v[i] * sine), (v[i] * cosine) - (u[i] * sine));
        }
    }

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
