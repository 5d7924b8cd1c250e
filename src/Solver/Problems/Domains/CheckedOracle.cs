using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>A caller's oracle with a bounded memory, which spares it repeated questions and holds it to its earlier answers.</summary>
internal sealed class CheckedOracle(ISeparationOracle oracle, int dimension, double radius, CancellationToken cancellationToken)
{
    private readonly int _capacity = Math.Clamp(1_000_000 / dimension, 64, 4096);
    private readonly Dictionary<double[], Halfspace?> _answers = new(new SamePoint());
    private readonly Queue<double[]> _asked = [];
    private readonly Witnesses<double[]> _accepted = new();
    private readonly Witnesses<(double[] Point, Halfspace Cut)> _refused = new();
    private readonly double[] _normal = new double[dimension];

    public int Dimension => dimension;

    public double Radius => radius;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>Null if x is in the set; otherwise a halfspace that holds the set and has x on its boundary.</summary>
    /// <exception cref="MapException">The answer is malformed, or cannot be true of any convex set along with earlier ones.</exception>
    public Halfspace? Ask(ReadOnlySpan<double> x)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var point = x.ToArray();
        if (_answers.TryGetValue(point, out var cut))
        {
            return cut;
        }

        Array.Clear(_normal);
        cut = oracle.Contains(point, _normal, cancellationToken) ? Accept(point) : Refuse(point);
        _answers.Add(point, cut);
        _asked.Enqueue(point);
        if (_asked.Count > _capacity)
        {
            _answers.Remove(_asked.Dequeue());
        }

        return cut;
    }

    /// <summary>
    /// Asks about a point that may be moved by rounding. A cut that also passes through the anchor, a point of the set, is how a
    /// flat set refuses a near miss. No margin helps there, so x is moved by ulps until the oracle's own arithmetic suits it.
    /// </summary>
    public Halfspace? AskWithinRounding(Span<double> x, ReadOnlySpan<double> anchor)
    {
        var cut = Ask(x);
        for (var attempt = 0; attempt < 12 && cut is not null && IsNearMiss(cut, x, anchor); attempt++)
        {
            TensorPrimitives.Multiply(cut.Normal, x, _normal);
            var i = TensorPrimitives.IndexOfMaxMagnitude<double>(Vectors.Largest(_normal) > 0 ? _normal : cut.Normal);
            var gap = Math.Min(0, cut.Excess(anchor)) / cut.Normal[i];
            var next = cut.Normal[i] > 0 ? Math.BitDecrement(x[i]) : Math.BitIncrement(x[i]);
            x[i] = Math.Abs(gap) > 4 * Math.Abs(next - x[i]) ? x[i] + gap : next;
            cut = Ask(x);
        }

        return cut;
    }

    /// <summary>Whether the cut given at x passes through the anchor too, up to rounding.</summary>
    public bool IsNearMiss(Halfspace cut, ReadOnlySpan<double> x, ReadOnlySpan<double> anchor) => -cut.Excess(anchor)
        <= 16 * Rounding.Epsilon * cut.Size * Math.Max(Vectors.Largest(x, anchor), 1e-6 * radius);

    private Halfspace? Accept(double[] point)
    {
        if (Vectors.Length(point) > radius * (1 + 1e-6))
        {
            throw new MapException(
                $"The oracle accepts {Geometry.Describe(point)}, which is beyond the radius " +
                FormattableString.Invariant($"{radius} of the origin. Give a radius that holds the whole set."));
        }

        foreach (var (refused, cut) in _refused.Items)
        {
            CheckAgreement(point, refused, cut);
        }

        _accepted.Add(point);
        return null;
    }

    private Halfspace Refuse(double[] point)
    {
        if (!(Vectors.Largest(_normal) is > 0 and <= double.MaxValue))
        {
            throw new MapException(
                $"The oracle refuses {Geometry.Describe(point)} with the normal {Geometry.Describe(_normal)}. " +
                "A normal must be finite and not zero.");
        }

        var normal = Halfspace.Scaled(_normal, 0).Normal;
        var cut = new Halfspace(normal, TensorPrimitives.Dot<double>(normal, point));
        foreach (var accepted in _accepted.Items)
        {
            CheckAgreement(accepted, point, cut);
        }

        _refused.Add((point, cut));
        return cut;
    }

    // The margin is wide: a normal from finite differences is tilted, and many oracles accept points a hair outside.
    private void CheckAgreement(double[] accepted, double[] refused, Halfspace cut)
    {
        var depth = cut.Excess(accepted) / cut.Length;
        if (depth > 0 && depth > (1e-6 * TensorPrimitives.Distance<double>(accepted, refused)) + Rounding.Allowance(dimension, 16 * radius))
        {
            throw new MapException(
                $"The oracle contradicts itself: it accepts {Geometry.Describe(accepted)}, but refuses {Geometry.Describe(refused)} " +
                $"with a normal along {Geometry.Describe(cut.Normal, "G6")} that cuts the first point off. " +
                "Normals must point outward, and the set must be convex.");
        }
    }

    /// <summary>The first answers, which span the set, and the latest, which are near the search.</summary>
    private sealed class Witnesses<T>
    {
        private const int Half = 64;
        private int _next;

        public List<T> Items { get; } = [];

        public void Add(T item)
        {
            if (Items.Count < 2 * Half)
            {
                Items.Add(item);
                return;
            }

            Items[Half + _next] = item;
            _next = (_next + 1) % Half;
        }
    }

    private sealed class SamePoint : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => MemoryMarshal.AsBytes(x.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(y.AsSpan()));

        public int GetHashCode(double[] obj)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
