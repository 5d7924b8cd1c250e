using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// A bounded pool of an oracle's cuts, within a box. Each is moved inward by a few ulps, so that once a cut lies on a face of the
/// set, points projected on it are accepted.
/// </summary>
internal sealed class OuterPolytope
{
    private readonly double[] _centre;
    private readonly PolyhedronProjector _projector;
    private readonly int _equalities;

    public OuterPolytope(double[] lower, double[] upper, double[] centre, IEnumerable<Halfspace> cuts, IReadOnlyList<Halfspace> flats)
    {
        (_centre, Constraints) = (centre, new(lower, upper));
        _projector = new(Constraints);
        if (flats.Count > 0)
        {
            var hull = new AffineHull(flats, [.. upper.Zip(lower, (high, low) => high - low)]);
            (FlatNormals, _equalities) = (hull.Normals, hull.Equalities.Length);
            Array.ForEach(hull.Equalities, Constraints.Add);
        }

        foreach (var cut in cuts)
        {
            Add(cut, centre);
        }
    }

    public Polyhedron Constraints { get; }

    public IReadOnlyList<double[]> FlatNormals { get; } = [];

    /// <summary>Adds a cut given at a point. It replaces one with the same normal, or in a full pool the one furthest away.</summary>
    public void Add(Halfspace cut, ReadOnlySpan<double> point)
    {
        var ulp = Rounding.Epsilon * Math.Max(cut.Magnitude(point), cut.Magnitude(_centre));
        ulp = Math.Max(ulp, Constraints.Ulp(cut, Constraints.SizeOf(point)));
        var (offset, rows, furthest, gap) = (cut.Offset - (2 * ulp), Constraints.Rows, 0, double.NegativeInfinity);
        for (var i = rows.Count - 1; i >= _equalities; i--)
        {
            if (rows[i].Normal.AsSpan().SequenceEqual(cut.Normal))
            {
                // The old cut let a refused point through, so it must give way even if that was only rounding.
                offset = Math.Min(offset, rows[i].Offset - ulp);
                Constraints.RemoveRow(i);
                break;
            }

            var distance = -rows[i].Excess(point) / rows[i].Length;
            (furthest, gap) = distance > gap ? (i, distance) : (furthest, gap);
        }

        if (rows.Count - _equalities >= Math.Min(100 + (20 * _centre.Length), 5_000_000 / _centre.Length))
        {
            Constraints.RemoveRow(furthest);
        }

        Constraints.Add(cut with { Offset = Math.Max(offset, cut.Dot(_centre)) });
    }

    public void Project(Span<double> x, Metric? metric) => _projector.Approach(x, metric);

    /// <summary>Writes a point of the polytope at which direction·x is least.</summary>
    public void Minimise(ReadOnlySpan<double> direction, Span<double> x)
    {
        var dimension = _centre.Length;
        Halfspace[] rows =
        [
            .. Constraints.Rows,
            .. Constraints.Rows.Take(_equalities).Select(row => row.Opposite()),
            .. Constraints.Lower.Select((low, i) => new Halfspace(Geometry.Axis(dimension, i, -1), -low)),
            .. Constraints.Upper.Select((high, i) => new Halfspace(Geometry.Axis(dimension, i), high)),
        ];
        var walk = new VertexWalk(rows, _centre, new WorkBudget(WorkBudget.Standard / 10));
        walk.Minimise(direction);
        TensorPrimitives.Clamp<double>(walk.Point, Constraints.Lower, Constraints.Upper, x);
    }
}
