using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Tests.Domains;

/// <summary>A polytope as its user writes it, and checks it.</summary>
internal sealed record Rows(double[][] A, double[] B)
{
    public Domain Domain => Domain.Polytope(A, B);

    public static Rows Cube(int dimension, double lower, double upper) => new(
        [.. Geometry.Identity(dimension).Select(axis => axis.Times(-1)), .. Geometry.Identity(dimension)],
        [.. Enumerable.Repeat(-lower, dimension), .. Enumerable.Repeat(upper, dimension)]);

    /// <summary>x ≥ 0 with Σx ≤ 1.</summary>
    public static Rows Corner(int dimension) =>
        new Rows(Cube(dimension, 0, 1).A[..dimension], new double[dimension]).And([.. Enumerable.Repeat(1.0, dimension)], 1);

    /// <summary>|x₀ − x₁| ≤ the half width, and |x₀ + x₁| ≤ 2.</summary>
    public static Rows Sliver(double halfWidth) => new([[1, -1], [-1, 1], [1, 1], [-1, -1]], [halfWidth, halfWidth, 2, 2]);

    /// <summary>‖x‖₁ ≤ 1, where 2ᵈ⁻¹ rows meet at each vertex.</summary>
    public static Rows Diamond(int dimension) => new(
        [.. Enumerable.Range(0, 1 << dimension)
            .Select(signs => new int[dimension].Select((_, i) => (2.0 * ((signs >> i) & 1)) - 1).ToArray())],
        [.. Enumerable.Repeat(1.0, 1 << dimension)]);

    /// <summary>The doubly stochastic matrices: flat, with one equality too many, and degenerate at every vertex.</summary>
    public static Rows Birkhoff(int n) => Enumerable.Range(0, 2 * n).Aggregate(
        new Rows(Corner(n * n).A[..^1], new double[n * n]),
        (rows, line) => rows.AndEqual([.. Enumerable.Range(0, n * n).Select(k => (line < n ? k / n : n + (k % n)) == line ? 1.0 : 0)], 1));

    /// <summary>Random rows about the origin, the last of which closes the set.</summary>
    public static Rows Random(Random random, int dimension, int count)
    {
        double[][] a = [.. Enumerable.Range(1, count - 1).Select(_ => random.Vector(dimension))];
        return new([.. a, a.Aggregate((sum, row) => sum.Plus(row)).Times(-1)], [.. random.Vector(count, 0.5).Select(b => 1 + b)]);
    }

    public Rows And(double[] row, double bound) => new([.. A, row], [.. B, bound]);

    public Rows AndEqual(double[] row, double value) => And(row, value).And(row.Times(-1), -value);

    public Rows Moved(double[] shift) => this with { B = [.. A.Zip(B, (row, b) => b + Samples.Dot(row, shift))] };

    /// <summary>The polytope with each coordinate multiplied by its scale.</summary>
    public Rows Stretched(double[] scales) =>
        this with { A = [.. A.Select(row => row.Zip(scales, (entry, scale) => entry / scale).ToArray())] };

    /// <summary>The same polytope, written with larger numbers.</summary>
    public Rows Rewritten(double factor) => new([.. A.Select(row => row.Times(factor))], B.Times(factor));

    public double Excess(double[] x) => A.Zip(B, (row, b) => row.Zip(x, (entry, coordinate) => entry * coordinate).Sum() - b).Max();

    public bool Holds(double[] x) => Excess(x) <= 1e-14 * x.Length * Math.Max(1, Vectors.Largest(x));

    /// <summary>An oracle that answers with the most broken row.</summary>
    public CountingOracle Oracle(double tolerance = 0) =>
        new(x => Excess(x) <= tolerance ? null : A.Zip(B).MaxBy(row => Samples.Dot(row.First, x) - row.Second).First);
}
