using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// A sparse interval matrix G such that, for any x and x′ in the box, g(x) − g(x′) = S·(x − x′) for some S in G, where g(x) = f(x) − x.
/// A coordinate in which the box has no width may have any column.
/// </summary>
internal sealed class IntervalJacobian : SlopeInterpreter<SparseIntervalRow>
{
    private readonly RowBuilder _builder;

    public IntervalJacobian(BoxRanges ranges)
        : base(ranges)
    {
        var identity = new SparseIntervalRow[ranges.Box.Length];
        _builder = new RowBuilder(identity.Length, Effort);
        for (var i = 0; i < identity.Length; i++)
        {
            identity[i] = ranges.Box[i].IsPoint ? default : _builder.Unit(i);
        }

        Rows = Run(identity, ranges.Formula.ResidualSlot);
        IsBounded = Array.TrueForAll(Rows, static row => row.IsBounded);
    }

    public SparseIntervalRow[] Rows { get; }

    /// <summary>If so, f is continuous on the box.</summary>
    public bool IsBounded { get; }

    /// <summary>The square part of −G on some coordinates, preconditioned. Null if it is unbounded or its midpoint is singular.</summary>
    public PreconditionedMatrix? Precondition(int[] coordinates)
    {
        var whole = new Interval[Rows.Length];
        return PreconditionedMatrix.Of(
            coordinates.Length,
            (i, part) =>
            {
                Rows[coordinates[i]].CopyTo(whole);
                for (var j = 0; j < coordinates.Length; j++)
                {
                    part[j] = -whole[coordinates[j]];
                }
            },
            Effort);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override SparseIntervalRow Combine(SlopeRow row)
    {
        var branches = row.Branches.Length + (row.HasConstantBranch ? 1 : 0);
        if (row.Terms.IsEmpty && branches == 1 && !row.HasConstantBranch)
        {
            return ChangeOf(row.Branches[0]);
        }

        if (row.Branches.IsEmpty && row.Terms is [{ Slope: { Lower: 1, Upper: 1 } } only])
        {
            return ChangeOf(only);
        }

        foreach (var branch in row.Branches)
        {
            _builder.Include(ChangeOf(branch));
        }

        _builder.EndHull(branches);
        foreach (var term in row.Terms)
        {
            _builder.Add(term.Slope, ChangeOf(term));
        }

        return _builder.Build();
    }

    private SparseIntervalRow ChangeOf(Term term) => Changes[term.Slot]![term.Entry];
}
