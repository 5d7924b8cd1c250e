using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Cuts.Families;

/// <summary>The features m of an operator set, with what sampling the domain tells about them.</summary>
internal sealed class Features
{
    private readonly IMap? _map;
    private readonly Monomials? _monomials;
    private readonly CancellationToken _cancellation;

    public Features(OperatorSet operators, ConvexSet set, CancellationToken cancellation)
    {
        (_map, IsSeparable, _cancellation) = (operators.FeatureMap, operators.IsSeparable, cancellation);
        _monomials = _map is null ? new Monomials(set.Dimension, operators.Degree) : null;
        Count = _monomials?.Length ?? operators.FeatureCount;
        var samples = Sample(set);
        Sizes = [.. Enumerable.Range(0, Count).Select(k => samples.Max(sample => Math.Abs(sample[k])) is var size and > 0 ? size : 1)];
        SpansAffine = _map is null || SpanTheRest(samples);
    }

    public int Count { get; }

    /// <summary>Whether m takes one coordinate rather than the whole point.</summary>
    public bool IsSeparable { get; }

    public bool IsConstant => _monomials?.Length == 1;

    /// <summary>Roughly the largest magnitude of each feature on the domain.</summary>
    public double[] Sizes { get; }

    /// <summary>False if a caller's features do not span 1 and x on the samples.</summary>
    public bool SpansAffine { get; }

    /// <exception cref="MapException">A feature is not finite.</exception>
    public void Evaluate(ReadOnlySpan<double> x, Span<double> values)
    {
        _monomials?.Evaluate(x, values);
        _map?.Evaluate(x, values, _cancellation);
        if (!TensorPrimitives.IsFiniteAll<double>(values))
        {
            throw new MapException($"{MapWording.NotFinite(_map, x.ToArray(), "A feature")} Features must be finite on the whole domain.");
        }
    }

    // Each sample is m(x), then 1, then x.
    private List<double[]> Sample(ConvexSet set)
    {
        var (scatter, point) = (new Scatter(), new double[set.Dimension]);
        var inputs = IsSeparable ? 1 : set.Dimension;
        List<double[]> samples = [];
        for (var j = 0; j < (IsConstant ? 1 : 16 + (2 * (Count + inputs))); j++)
        {
            set.Sample(scatter, point);
            double[] sample = [.. new double[Count], 1, .. IsSeparable ? point.AsSpan(j % point.Length, 1) : point];
            Evaluate(sample.AsSpan(Count + 1), sample.AsSpan(0, Count));
            samples.Add(sample);
        }

        return samples;
    }

    // In the QR factorisation of the samples, what the features leave of a later column lies below their rows.
    private bool SpanTheRest(List<double[]> samples)
    {
        var width = samples[0].Length;
        var root = Householder.For(width).Factor(samples);
        return Enumerable.Range(Count, width - Count).All(j =>
        {
            double[] column = [.. Enumerable.Range(0, j + 1).Select(i => root[i, j])];
            return Vectors.Length(column.AsSpan(Count)) <= 1e-7 * Vectors.Length(column);
        });
    }
}
