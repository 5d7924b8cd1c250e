namespace LpService.Solver.Problems.Domains;

/// <summary>A domain as one solve uses it: with its geometry worked out, and scratch space of its own.</summary>
internal abstract class ConvexSet
{
    public int Dimension => Lower.Length;

    /// <summary>The low corner of a box around the set. It equals <see cref="Upper"/> in a coordinate that is pinned.</summary>
    public abstract double[] Lower { get; }

    /// <summary>The high corner of a box around the set.</summary>
    public abstract double[] Upper { get; }

    /// <summary>A central point of the set.</summary>
    public abstract double[] Centre { get; }

    /// <summary>Whether the set is its own bounding box.</summary>
    public virtual bool IsBox => false;

    /// <summary>False for a box with an open side, where <see cref="Lower"/> or <see cref="Upper"/> is infinite.</summary>
    public virtual bool IsBounded => true;

    /// <summary>
    /// Orthonormal vectors a with a·x constant on the set, beyond its pinned coordinates. Empty unless the set is flat.
    /// </summary>
    public virtual IReadOnlyList<double[]> FlatNormals => [];

    /// <summary>Whether f may be evaluated at x: exactly inside a box, and inside other sets up to rounding.</summary>
    public abstract bool Contains(ReadOnlySpan<double> x);

    /// <summary>Whether the image of the point is outside the set by more than rounding can explain.</summary>
    public abstract bool Escapes(ReadOnlySpan<double> point, ReadOnlySpan<double> image);

    /// <summary>False if the set contains x. Otherwise writes an outward normal a, with a·z &lt; a·x for every z in the set.</summary>
    public abstract bool Separate(ReadOnlySpan<double> x, Span<double> normal);

    /// <summary>Moves x to the nearest point of the set in the Euclidean norm. Afterwards <see cref="Contains"/> holds.</summary>
    public abstract void Project(Span<double> x);

    /// <summary>Moves x to the nearest point of the set in a metric. Afterwards <see cref="Contains"/> holds.</summary>
    public abstract void Project(Span<double> x, Metric metric);

    /// <summary>Writes a point of the set at which direction·x is least.</summary>
    public abstract void Minimise(ReadOnlySpan<double> direction, Span<double> x);
}
