using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Tests.Domains;

/// <summary>Seeded vectors, metrics and polytopes for the tests of domains.</summary>
internal static class Samples
{
    public static double[] Vector(this Random random, int dimension, double size = 1) =>
        [.. Enumerable.Range(0, dimension).Select(_ => size * ((2 * random.NextDouble()) - 1))];

    /// <summary>A metric whose columns are scaled over that many powers of ten.</summary>
    public static Metric Metric(this Random random, int dimension, double decades, bool dense)
    {
        double[] scales = [.. random.Vector(dimension, decades / 2).Select(exponent => Math.Pow(10, exponent))];
        return new(dense ? [.. Enumerable.Range(0, dimension * dimension).Select(k => Entry(k / dimension, k % dimension))] : scales);

        double Entry(int row, int column) =>
            scales[column] * (row > column ? 0 : row == column ? 1 : (random.NextDouble() - 0.5) / Math.Sqrt(dimension));
    }

    /// <summary>Fv.</summary>
    public static double[] Apply(this Metric metric, double[] v) => metric.IsDiagonal(v.Length)
        ? [.. v.Zip(metric.Factor, (entry, scale) => entry * scale)]
        : [.. metric.Factor.Chunk(v.Length).Select(row => Dot(row, v))];

    public static double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a, b);

    public static double[] Plus(this double[] a, double[] b, double factor = 1) =>
        [.. a.Zip(b, (first, second) => first + (factor * second))];

    public static double[] Minus(this double[] a, double[] b) => a.Plus(b, -1);

    public static double[] Times(this double[] a, double factor) => [.. a.Select(entry => entry * factor)];

    public static ConvexSet Set(this Domain domain) => domain.Open(CancellationToken.None);

    public static double[] Projected(this ConvexSet set, double[] target, Metric? metric = null)
    {
        double[] x = [.. target];
        if (metric is null)
        {
            set.Project(x);
        }
        else
        {
            set.Project(x, metric.Value);
        }

        return x;
    }

    public static double[] Least(this ConvexSet set, double[] direction)
    {
        var x = new double[set.Dimension];
        set.Minimise(direction, x);
        return x;
    }

    public static void AssertNear(double[] expected, IReadOnlyList<double> actual, double within) => Assert.True(
        Vectors.Largest(expected.Minus([.. actual])) <= within,
        $"Expected {Geometry.Describe(expected)}, got {Geometry.Describe(actual)}.");
}
