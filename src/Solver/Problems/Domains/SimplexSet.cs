using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>x ≥ 0 with Σx = 1, in two or more coordinates.</summary>
internal sealed class SimplexSet(int dimension) : ConvexSet
{
    private readonly double[] _weights = new double[dimension];
    private readonly bool[] _support = new bool[dimension];
    private PolyhedronProjector? _projector;

    public override double[] Lower { get; } = new double[dimension];

    public override double[] Upper { get; } = [.. Enumerable.Repeat(1.0, dimension)];

    public override double[] Centre { get; } = [.. Enumerable.Repeat(1.0 / dimension, dimension)];

    public override IReadOnlyList<double[]> FlatNormals { get; } = [[.. Enumerable.Repeat(1 / Math.Sqrt(dimension), dimension)]];

    public override bool Contains(ReadOnlySpan<double> x) => BoxSet.Holds(Lower, Upper, x) && IsOnPlane(x);

    public override bool Escapes(ReadOnlySpan<double> point, ReadOnlySpan<double> image)
    {
        var allowance = Rounding.Allowance(Dimension, Math.Max(1, Vectors.Largest(image)));
        return TensorPrimitives.Min(image) < -allowance || Math.Abs(Surplus(image)) > allowance * Math.Sqrt(Dimension);
    }

    public override bool Separate(ReadOnlySpan<double> x, Span<double> normal)
    {
        if (BoxSet.Separate(Lower, Upper, x, normal))
        {
            return true;
        }

        normal.Fill(Surplus(x) > 0 ? 1 : -1);
        return !IsOnPlane(x);
    }

    public override void Project(Span<double> x) => Project(x, new Metric(Upper));

    public override void Project(Span<double> x, Metric metric)
    {
        if (Contains(x))
        {
            return;
        }

        if (!metric.IsDiagonal(Dimension))
        {
            (_projector ??= NewProjector()).Project(x, metric, Centre);
            metric = new(Upper);
        }

        Metric.Weigh(metric.Factor, _weights);
        _support.AsSpan().Fill(true);

        // The first pass errs by an ulp of the target, which may be far away. Later ones mend that within the support.
        for (var pass = 0; pass < 30 && !Contains(x); pass++)
        {
            var level = FindLevel(x);
            for (var i = 0; i < Dimension; i++)
            {
                x[i] = _support[i] ? Math.Clamp(x[i] - (level / _weights[i]), 0, 1) : 0;
            }
        }

        if (!Contains(x))
        {
            Centre.CopyTo(x);
        }
    }

    public override void Minimise(ReadOnlySpan<double> direction, Span<double> x)
    {
        var least = TensorPrimitives.IndexOfMin(direction);
        x.Clear();
        x[least] = 1;
    }

    // Σx − 1, with Neumaier's compensation: a plain sum of thousands of terms is off by more than the allowance.
    private static double Surplus(ReadOnlySpan<double> x, ReadOnlySpan<bool> only = default)
    {
        var (sum, lost) = (-1.0, 0.0);
        for (var i = 0; i < x.Length; i++)
        {
            var term = only.IsEmpty || only[i] ? x[i] : 0;
            var next = sum + term;
            lost += Math.Abs(sum) >= Math.Abs(term) ? term - (next - sum) : sum - (next - term);
            sum = next;
        }

        return sum + lost;
    }

    private bool IsOnPlane(ReadOnlySpan<double> x) =>
        Math.Abs(Surplus(x)) <= 4 * Rounding.Epsilon * Math.Sqrt(Dimension * Vectors.Largest(x));

    // The θ with Σ max(0, xᵢ − θ/wᵢ) = 1, by Michelot's method: solve on the support, drop what turns negative, and repeat.
    // A long run of rounds needs gaps that grow faster than doubles can hold, so this is close to linear in d.
    private double FindLevel(ReadOnlySpan<double> x)
    {
        while (true)
        {
            var (yielding, highest) = (0.0, -1);
            for (var i = 0; i < Dimension; i++)
            {
                yielding += _support[i] ? 1 / _weights[i] : 0;
                highest = _support[i] && (highest < 0 || x[i] * _weights[i] > x[highest] * _weights[highest]) ? i : highest;
            }

            var (level, dropped) = (Surplus(x, _support) / yielding, false);
            for (var i = 0; i < Dimension; i++)
            {
                if (_support[i] && x[i] * _weights[i] < Math.Min(level, x[highest] * _weights[highest]))
                {
                    (_support[i], dropped) = (false, true);
                }
            }

            if (!dropped)
            {
                return level;
            }
        }
    }

    private PolyhedronProjector NewProjector()
    {
        var polyhedron = new Polyhedron(Lower, Upper);
        polyhedron.Add(new([.. Upper], 1) { IsEquality = true });
        return new(polyhedron);
    }
}
