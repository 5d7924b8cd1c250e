using System.Numerics.Tensors;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// Projects on a polyhedron by the dual active-set method of Goldfarb and Idnani: start at the target, enforce one broken
/// constraint at a time, and let go of any whose multiplier falls to zero on the way.
/// </summary>
internal sealed class PolyhedronProjector(Polyhedron polyhedron)
{
    private readonly double[] _multipliers = new double[polyhedron.Dimension];
    private readonly double[] _scratch = new double[polyhedron.Dimension];
    private readonly List<int> _passedOver = [];
    private bool[] _ignored = [];
    private ActiveNormals? _normals;

    // Made on first use: it takes d² memory, which points that are inside already never need.
    private ActiveNormals Active => _normals ??= new(polyhedron);

    /// <summary>Moves x to the nearest point, in the Euclidean norm if there is no metric. The centre must be in the polyhedron.</summary>
    public void Project(Span<double> x, Metric? metric, ReadOnlySpan<double> centre)
    {
        Approach(x, metric);
        if (!polyhedron.Contains(x))
        {
            Approach(x, null);
        }

        // What is left is rounding, as at a vertex where more than d constraints meet.
        x.CopyTo(_scratch);
        for (var fraction = 1e-30; !polyhedron.Contains(x); fraction *= 3)
        {
            if (fraction >= 1)
            {
                centre.CopyTo(x);
                return;
            }

            Geometry.Between(_scratch, centre, fraction, x);
        }
    }

    /// <summary>Projects, with no promise that rounding leaves x inside the rows.</summary>
    public void Approach(Span<double> x, Metric? metric)
    {
        if (polyhedron.MostOvershot(x, []) >= 0)
        {
            Start(x, metric);
            for (var steps = 100 + (10 * polyhedron.Count); steps > 0 && polyhedron.MostOvershot(x, _ignored) is >= 0 and var id; steps--)
            {
                Enforce(id, x);
            }
        }

        TensorPrimitives.Clamp<double>(x, polyhedron.Lower, polyhedron.Upper, x);
    }

    private void Start(Span<double> x, Metric? metric)
    {
        _ignored = _ignored.Length < polyhedron.Count ? new bool[2 * polyhedron.Count] : _ignored;
        Array.Clear(_ignored);
        _passedOver.Clear();
        Active.Reset(metric);
        for (var id = 0; id < polyhedron.Count; id++)
        {
            _ignored[id] = polyhedron.IsEquality(id);
            if (_ignored[id] && Active.Propose(id, _scratch))
            {
                Active.Accept(id);
            }
        }

        Settle(x);
    }

    private void Enforce(int id, Span<double> x)
    {
        _ignored[id] = true;
        for (var multiplier = 0.0; ;)
        {
            var size = polyhedron.SizeOf(x);
            var overshoot = Math.Max(0, polyhedron.Overshoot(id, x, size));
            var independent = Active.Propose(id, _scratch);
            var (leaving, partial) = FirstToLeave(id, size, independent);
            if (!independent && (leaving < 0 || (multiplier == 0 && overshoot <= 3 * polyhedron.Ulp(id, size))))
            {
                _passedOver.Add(id);
                return;
            }

            var full = independent ? overshoot / Active.Rate / Active.Rate : double.PositiveInfinity;
            var step = Math.Min(full, partial);
            multiplier += step;
            Geometry.AddScaled(_multipliers.AsSpan(0, Active.Count), -step, _scratch.AsSpan(0, Active.Count));
            if (independent)
            {
                Geometry.AddScaled(x, -step * Active.Rate, Active.Direction);
            }

            if (!(partial < full))
            {
                Activate(id, multiplier, x);
                return;
            }

            Release(leaving);
        }
    }

    // The active inequality whose multiplier reaches zero first as the candidate's grows.
    private (int Position, double Step) FirstToLeave(int candidate, Polyhedron.PointSize size, bool independent)
    {
        var (position, step) = (-1, double.PositiveInfinity);
        var negligible = independent ? 0 : 1e-11 * polyhedron.Ulp(candidate, size);
        for (var k = 0; k < Active.Count; k++)
        {
            var shrinks = _scratch[k] > 0 && _scratch[k] * polyhedron.Ulp(Active[k], size) >= negligible;
            if (shrinks && !polyhedron.IsEquality(Active[k]) && Math.Max(0, _multipliers[k]) / _scratch[k] < step)
            {
                (position, step) = (k, Math.Max(0, _multipliers[k]) / _scratch[k]);
            }
        }

        return (position, step);
    }

    private void Activate(int id, double multiplier, Span<double> x)
    {
        if (Active.Count == polyhedron.Dimension)
        {
            return;
        }

        _multipliers[Active.Count] = multiplier;
        Active.Accept(id);
        foreach (var passed in _passedOver)
        {
            _ignored[passed] = false;
        }

        _passedOver.Clear();
        Settle(x);
    }

    private void Release(int position)
    {
        _ignored[Active[position]] = false;
        Array.Copy(_multipliers, position + 1, _multipliers, position, Active.Count - position - 1);
        Active.Remove(position);
    }

    // A long step lands with an error of an ulp of the step. Refinement brings that down to an ulp of the point.
    private void Settle(Span<double> x)
    {
        for (var pass = 0; pass < 6; pass++)
        {
            var (size, settled) = (polyhedron.SizeOf(x), true);
            for (var k = 0; k < Active.Count; k++)
            {
                _scratch[k] = polyhedron.Overshoot(Active[k], x, size);
                settled &= Math.Abs(_scratch[k]) <= polyhedron.Ulp(Active[k], size) / 2;
            }

            if (settled)
            {
                break;
            }

            Active.Lower(x, _scratch);
        }

        for (var k = 0; k < Active.Count; k++)
        {
            polyhedron.Snap(Active[k], x);
        }
    }
}
