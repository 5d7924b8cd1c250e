using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// A set known through its oracle. Each problem is solved on a polytope of the cuts so far. While the oracle refuses the answer,
/// a search from there towards the centre finds a deeper cut, and the problem is solved again.
/// </summary>
internal sealed class OracleSet(CheckedOracle oracle, double[] centre, OuterPolytope outer) : ConvexSet
{
    private readonly double[] _target = new double[centre.Length];
    private readonly double[] _probe = new double[centre.Length];

    // The two points that the last search ended on, and the fraction of the way to the centre at which the accepted one lay.
    private readonly double[] _refused = new double[centre.Length];
    private readonly double[] _inside = [.. centre];
    private double _depth = 0.25;

    public override double[] Lower => outer.Constraints.Lower;

    public override double[] Upper => outer.Constraints.Upper;

    public override double[] Centre => centre;

    public override IReadOnlyList<double[]> FlatNormals => outer.FlatNormals;

    private int Rounds => 200 + (100 * Dimension);

    public override bool Contains(ReadOnlySpan<double> x) =>
        double.IsFinite(Vectors.Largest(x)) && !IsKnownOutside(x) && oracle.Ask(x) is null;

    public override bool Escapes(ReadOnlySpan<double> point, ReadOnlySpan<double> image)
    {
        // The oracle is asked even beyond the radius: if that was too small, the map must not take the blame.
        if (!double.IsFinite(Vectors.Largest(image)) || oracle.Ask(image) is null)
        {
            return false;
        }

        // Twice the allowance, since the cuts lie a little inside the set.
        var allowance = 2 * Allowance(Vectors.Largest(point, image));
        for (var round = 0; round < Rounds; round++)
        {
            image.CopyTo(_target);
            outer.Project(_target, null);
            TensorPrimitives.Subtract(image, _target, _probe);
            if (Vectors.Length(_probe) > allowance)
            {
                return true;
            }

            if (AcceptOrCut(_target))
            {
                break;
            }
        }

        return false;
    }

    public override bool Separate(ReadOnlySpan<double> x, Span<double> normal)
    {
        if (IsKnownOutside(x) && outer.Constraints.SeparateByRow(x, normal))
        {
            return true;
        }

        var cut = oracle.Ask(x);
        cut?.Normal.CopyTo(normal);
        return cut is not null;
    }

    public override void Project(Span<double> x) => MoveInside(x, null);

    public override void Project(Span<double> x, Metric metric) => MoveInside(x, metric);

    public override void Minimise(ReadOnlySpan<double> direction, Span<double> x)
    {
        direction.CopyTo(_target);
        for (var round = 0; round < Rounds; round++)
        {
            outer.Minimise(_target, x);
            if (AcceptOrCut(x))
            {
                return;
            }

            // Where a whole face is optimal the point never settles, but the value does.
            var gap = TensorPrimitives.Dot<double>(_target, _inside) - TensorPrimitives.Dot<double>(_target, x);
            if (gap <= Allowance(Vectors.Largest(x)) * Vectors.Length(_target))
            {
                break;
            }
        }

        _inside.CopyTo(x);
    }

    private double Allowance(double largest) => Rounding.Allowance(Dimension, Math.Max(largest, Vectors.Largest(centre)));

    private bool IsKnownOutside(ReadOnlySpan<double> x) => outer.Constraints.IsBeyond(x, 2 * Allowance(Vectors.Largest(x)));

    private void MoveInside(Span<double> x, Metric? metric)
    {
        if (!double.IsFinite(Vectors.Largest(x)))
        {
            centre.CopyTo(x);
        }

        if (Contains(x))
        {
            return;
        }

        x.CopyTo(_target);
        for (var round = 0; round < Rounds; round++)
        {
            _target.CopyTo(x);
            outer.Project(x, metric);
            if (AcceptOrCut(x))
            {
                return;
            }

            TensorPrimitives.Subtract(x, _inside, _probe);
            if (Vectors.Length(_probe) <= Allowance(Vectors.Largest(x)) / 4)
            {
                break;
            }
        }

        _inside.CopyTo(x);
    }

    // True if the oracle accepts x. Otherwise brackets the boundary on the way to the centre, and keeps the deepest cut.
    private bool AcceptOrCut(Span<double> x)
    {
        if (oracle.AskWithinRounding(x, centre) is not { } first)
        {
            return true;
        }

        var deepest = SearchInward(x, first);
        outer.Add(deepest, _refused);
        if (deepest != first && deepest.Excess(x) <= Rounding.Epsilon * deepest.Magnitude(x))
        {
            outer.Add(first, x);
        }

        return false;
    }

    // The bracket need only be narrow beside its distance from x: the next round starts nearer, and narrows it further.
    private Halfspace SearchInward(ReadOnlySpan<double> x, Halfspace cut)
    {
        x.CopyTo(_refused);
        TensorPrimitives.Subtract(x, centre, _probe);
        var finest = Rounding.Epsilon * Vectors.Largest(x, centre) / Vectors.Largest(_probe);
        var (refused, accepted, stride) = (0.0, 1.0, 2.0);
        centre.CopyTo(_inside);
        var next = Math.Min(Math.Max(_depth / 2, finest), 0.5);
        for (; accepted - refused > Math.Max(finest, refused / 2); stride *= stride)
        {
            Geometry.Between(x, centre, next, _probe);
            var deeper = oracle.AskWithinRounding(_probe, centre);
            if (deeper is null)
            {
                accepted = next;
                _probe.CopyTo(_inside, 0);
            }
            else if (oracle.IsNearMiss(deeper, _probe, centre) && !oracle.IsNearMiss(cut, _refused, centre))
            {
                // Missing a flat by rounding says nothing of the face that is being looked for.
                accepted = next;
            }
            else
            {
                (refused, cut) = (next, deeper);
                _probe.CopyTo(_refused, 0);
            }

            // Gallop until the boundary's order of magnitude is bracketed, then halve in the logarithm.
            var middle = Math.Sqrt(Math.Max(refused, finest / 2) * accepted);
            next = refused == 0 ? Math.Max(accepted / stride, middle) : accepted == 1 ? Math.Min(refused * stride, middle) : middle;
        }

        _depth = accepted;
        return cut;
    }
}
