using System.Numerics;

namespace LpService.Solver.Tests;

/// <summary>Recomputes what a result claims, sharing no code with the solver.</summary>
internal static class Claims
{
    public static double[] At(this IMap map, IReadOnlyList<double> x, int? length = null)
    {
        var image = new double[length ?? x.Count];
        map.Evaluate([.. x], image, CancellationToken.None);
        return image;
    }

    public static void IsNear(IReadOnlyList<double> expected, IReadOnlyList<double>? actual, double within)
    {
        Assert.Equal(expected.Count, actual?.Count);
        Assert.All(expected.Zip(actual!), pair => Assert.InRange(pair.Second, pair.First - within, pair.First + within));
    }

    public static void IsSolved(Problem problem, SolverResult result, double tolerance)
    {
        Assert.Equal((Outcome.FixedPoint, StopReason.Converged), (result.Outcome, result.StopReason));
        Assert.Equal(problem.Domain.Dimension, result.Point?.Count);
        var image = problem.Map.At(result.Point!);
        Assert.Equal(image, result.Image);
        var residual = Length(problem.Norm, [.. result.Point!.Zip(image, (x, fx) => x - fx)]);
        Assert.InRange(residual, 0, tolerance * (1 + 1e-9));
        Assert.Equal(residual, result.Residual!.Value, 1e-9 * residual);
        IsDistribution(problem, result.Distribution!);
    }

    /// <summary>In the promised norm, or the Euclidean one where that is unknown.</summary>
    public static double Length(NormPromise norm, double[] v)
    {
        var p = norm.UnknownWeights || norm.UnknownMatrix ? 2 : norm.P ?? 2;
        double[] sizes = norm.Matrix is { } matrix
            ? [.. matrix.Select(row => Math.Abs(row.Zip(v, (a, b) => a * b).Sum()))]
            : [.. v.Select((entry, i) => Math.Abs(entry) * (norm.Weights?[i] ?? 1))];
        var largest = sizes.Max();
        return largest == 0 || double.IsInfinity(p) ? largest : largest * Math.Pow(sizes.Sum(size => Math.Pow(size / largest, p)), 1 / p);
    }

    public static void IsUnaccused(SolverResult result)
    {
        Assert.Null(result.ContractionViolation);
        Assert.Null(result.FeasibilityViolation);
    }

    public static void IsDistribution(Problem problem, Distribution distribution)
    {
        Assert.All(distribution.Support, atom => Assert.True(atom.Weight > 0));
        Assert.All(distribution.Support, atom => Assert.Equal(problem.Map.At(atom.Point), atom.Image));
        Assert.Equal(1, distribution.Support.Sum(atom => atom.Weight), 1e-12);
        IsNear([.. distribution.Mean.Select((_, i) => distribution.Support.Sum(atom => atom.Weight * atom.Point[i]))], distribution.Mean,
            1e-12);
    }

    /// <summary>Compares the p-th powers as the rationals that doubles are.</summary>
    public static void IsStretched(Problem problem, ContractionViolation pair, int p)
    {
        Assert.Equal(problem.Map.At(pair.X), pair.Fx);
        Assert.Equal(problem.Map.At(pair.Y), pair.Fy);
        Assert.True(Power(pair.Fx, pair.Fy, 1, p) > Power(pair.X, pair.Y, problem.Norm.Factor, p));
    }

    /// <summary>The potential gap on a cube, as its largest value on a fine grid.</summary>
    public static double GapOnGrid(Distribution distribution, double low, double high, int p) => distribution.Mean.Select((_, i) =>
        Enumerable.Range(0, 4001).Select(step => low + ((high - low) * step / 4000))
            .Max(z => distribution.Support.Sum(atom => atom.Weight * (Math.Pow(atom.Point[i] - z, p) - Math.Pow(atom.Image[i] - z, p)))))
                .Sum();

    private static BigInteger Power(IReadOnlyList<double> a, IReadOnlyList<double> b, double factor, int p) =>
        a.Zip(b)
            .Aggregate(BigInteger.Zero, (sum, pair) => sum + BigInteger.Pow(Exact(factor) * (Exact(pair.First) - Exact(pair.Second)), p));

    // The double times 2¹¹³⁰, which is whole.
    private static BigInteger Exact(double value) =>
        value == 0 ? 0 : new BigInteger(Math.ScaleB(value, 52 - Math.ILogB(value))) << (1078 + Math.ILogB(value));
}
