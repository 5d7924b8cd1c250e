using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// A box cut by halfspaces, with the rounding that each constraint is allowed. Constraints are numbered: the d lower bounds,
/// the d upper bounds, then the rows.
/// </summary>
internal sealed class Polyhedron(double[] lower, double[] upper)
{
    private readonly double[] _extent = [.. lower.Zip(upper, (low, high) => Math.Max(Math.Abs(low), Math.Abs(high)))];
    private readonly List<Halfspace> _rows = [];
    private readonly List<double> _reach = [];

    public double[] Lower => lower;

    public double[] Upper => upper;

    public int Dimension => lower.Length;

    public int Count => (2 * Dimension) + _rows.Count;

    public IReadOnlyList<Halfspace> Rows => _rows;

    public void Add(Halfspace row)
    {
        _rows.Add(row);
        _reach.Add(row.Magnitude(_extent));
    }

    public void RemoveRow(int row)
    {
        _rows.RemoveAt(row);
        _reach.RemoveAt(row);
    }

    /// <summary>A pinned coordinate counts once, as its lower bound.</summary>
    public bool IsEquality(int id) => Row(id)?.IsEquality ?? (id < Dimension && lower[id] == upper[id]);

    /// <summary>The constraint's outward normal times v.</summary>
    public double Dot(int id, ReadOnlySpan<double> v) => Row(id)?.Dot(v) ?? (id < Dimension ? -v[id] : v[id - Dimension]);

    public double Magnitude(int id, ReadOnlySpan<double> v) => Row(id)?.Magnitude(v) ?? Math.Abs(v[id % Dimension]);

    /// <summary>The size of x, by which rounding is judged.</summary>
    public PointSize SizeOf(ReadOnlySpan<double> x)
    {
        var relative = 0.0;
        for (var i = 0; i < Dimension; i++)
        {
            relative = _extent[i] > 0 ? Math.Max(relative, Math.Abs(x[i]) / _extent[i]) : relative;
        }

        return new(Vectors.Largest(x), relative);
    }

    /// <summary>One rounding error in a constraint's value. A large coordinate does not blur the constraints on a small one.</summary>
    public double Ulp(int id, PointSize size) => Rounding.Epsilon * (Row(id) is { } row
        ? Math.Min(size.Relative * _reach[id - (2 * Dimension)], size.Largest * row.Size)
        : Math.Min(size.Relative * _extent[id % Dimension], size.Largest));

    /// <summary>The same for a row that has not been added.</summary>
    public double Ulp(Halfspace row, PointSize size) =>
        Rounding.Epsilon * Math.Min(size.Relative * row.Magnitude(_extent), size.Largest * row.Size);

    /// <summary>How far x is past the place where a projection should leave it.</summary>
    public double Overshoot(int id, ReadOnlySpan<double> x, PointSize size) => Row(id) is { } row
        ? row.Excess(x) + Math.Clamp((3 * Ulp(id, size)) - Visible(row, size), 0, row.Room)
        : Dot(id, x) - (id < Dimension ? -lower[id] : upper[id - Dimension]);

    /// <summary>The inequality that x overshoots most, beyond rounding, or −1.</summary>
    public int MostOvershot(ReadOnlySpan<double> x, ReadOnlySpan<bool> ignored)
    {
        var (size, worst, most) = (SizeOf(x), -1, 0.0);
        for (var id = 0; id < Count; id++)
        {
            var overshoot = !ignored.IsEmpty && ignored[id] ? 0 : Overshoot(id, x, size);
            overshoot = IsEquality(id) ? Math.Abs(overshoot) : overshoot;
            if (overshoot > 0 && overshoot > Ulp(id, size) && overshoot / (Row(id)?.Length ?? 1) > most)
            {
                (worst, most) = (id, overshoot / (Row(id)?.Length ?? 1));
            }
        }

        return worst;
    }

    /// <summary>Puts x exactly on a constraint, if that is a bound.</summary>
    public void Snap(int id, Span<double> x)
    {
        if (Row(id) is null)
        {
            x[id % Dimension] = (id < Dimension ? lower : upper)[id % Dimension];
        }
    }

    /// <summary>Whether x is exactly in the box, and in the rows up to rounding.</summary>
    public bool Contains(ReadOnlySpan<double> x) => BoxSet.Holds(lower, upper, x) && MostBrokenRow(x) is null;

    /// <summary>Whether x breaks a row beyond rounding. If so, writes that row's normal, turned towards x.</summary>
    public bool SeparateByRow(ReadOnlySpan<double> x, Span<double> normal)
    {
        if (MostBrokenRow(x) is not { } row)
        {
            return false;
        }

        TensorPrimitives.Multiply(row.Normal, row.Excess(x) > 0 ? 1 : -1, normal);
        return true;
    }

    // The row that x is furthest from meeting, among those it breaks beyond rounding.
    private Halfspace? MostBrokenRow(ReadOnlySpan<double> x)
    {
        var (size, worst, most) = (SizeOf(x), default(Halfspace), 0.0);
        for (var i = 0; i < _rows.Count; i++)
        {
            var (row, ulp) = (_rows[i], Ulp((2 * Dimension) + i, size));
            var excess = row.IsEquality ? Math.Abs(row.Excess(x)) : row.Excess(x);

            // A row with no room behind it cannot be met more closely than its own rounding.
            var tolerance = row.Room < 3 * ulp ? 6 * ulp : Math.Min(6 * ulp, Visible(row, size));
            if (excess > tolerance && excess / row.Length > most)
            {
                (worst, most) = (row, excess / row.Length);
            }
        }

        return worst;
    }

    /// <summary>Whether x is beyond some constraint by more than the allowance, and than rounding in that constraint's terms.</summary>
    public bool IsBeyond(ReadOnlySpan<double> x, double allowance)
    {
        for (var i = 0; i < Dimension; i++)
        {
            if (Math.Max(lower[i] - x[i], x[i] - upper[i]) > Math.Max(allowance, Rounding.Allowance(1, _extent[i])))
            {
                return true;
            }
        }

        for (var i = 0; i < _rows.Count; i++)
        {
            var excess = _rows[i].IsEquality ? Math.Abs(_rows[i].Excess(x)) : _rows[i].Excess(x);
            if (excess > Math.Max(allowance * _rows[i].Length, Rounding.Allowance(1, _reach[i])))
            {
                return true;
            }
        }

        return false;
    }

    private Halfspace? Row(int id) => id < 2 * Dimension ? null : _rows[id - (2 * Dimension)];

    private double Visible(Halfspace row, PointSize size) => Geometry.VisibleExcess(Dimension, size.Largest) / row.WrittenScale;

    /// <param name="Largest">‖x‖∞.</param>
    /// <param name="Relative">‖x‖∞ with each coordinate measured against the most it can be in the box.</param>
    internal readonly record struct PointSize(double Largest, double Relative);
}
