using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>The flat in which a set lies, from the rows that hold on it with equality and the widths of its bounding box.</summary>
internal sealed class AffineHull
{
    public AffineHull(IReadOnlyList<Halfspace> equalities, double[] widths)
    {
        // Independence is judged with every width scaled to 1, where a small coefficient of a wide coordinate counts in full.
        List<double[]> basis = [];
        var chosen = Extend(basis, equalities.Select(row => Product(row.Normal, widths)), 1e-11);
        Equalities = [.. chosen.Select(index => equalities[index] with { IsEquality = true })];

        double[] free = [.. widths.Select(width => width > 0 ? 1.0 : 0)];
        var axes = Geometry.Identity(widths.Length).Where((_, index) => widths[index] > 0);
        if (chosen.Count == 0)
        {
            basis.AddRange(axes);
        }
        else
        {
            Extend(basis, axes, 1e-6);
        }

        Directions = [.. basis.Skip(chosen.Count).Select(direction => Product(direction, widths))];
        Extend(Normals, Equalities.Select(row => Product(row.Normal, free)), 0);
    }

    /// <summary>Independent rows that, with the pinned coordinates, imply the others.</summary>
    public Halfspace[] Equalities { get; }

    /// <summary>An orthonormal basis of their normals, which is zero in the pinned coordinates.</summary>
    public List<double[]> Normals { get; } = [];

    /// <summary>A basis of the directions within the flat.</summary>
    public double[][] Directions { get; }

    private static double[] Product(double[] a, double[] b) => [.. a.Zip(b, (first, second) => first * second)];

    // Gram–Schmidt, taking first the candidate that adds most, while one adds more than the threshold. Returns those taken.
    private static List<int> Extend(List<double[]> basis, IEnumerable<double[]> candidates, double threshold)
    {
        double[][] left = [.. candidates];
        foreach (var candidate in left)
        {
            Normalise(candidate);
            basis.ForEach(unit => Remove(unit, candidate));
        }

        List<int> taken = [];
        while (taken.Count < left.Length)
        {
            var best = Enumerable.Range(0, left.Length).MaxBy(index => Vectors.Length(left[index]));
            if (!(Vectors.Length(left[best]) > threshold))
            {
                break;
            }

            double[] next = [.. left[best]];
            basis.ForEach(unit => Remove(unit, next));
            Normalise(next);
            Array.Clear(left[best]);
            Array.ForEach(left, candidate => Remove(next, candidate));
            basis.Add(next);
            taken.Add(best);
        }

        return taken;
    }

    private static void Remove(double[] unit, double[] v) => Geometry.AddScaled(v, -TensorPrimitives.Dot<double>(unit, v), unit);

    private static void Normalise(double[] v) => TensorPrimitives.Divide(v, Math.Max(Vectors.Length(v), double.Epsilon), v);
}
