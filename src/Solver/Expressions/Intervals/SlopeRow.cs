using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>A slope times the change in one entry of an earlier node, or in an earlier entry of the same one.</summary>
internal readonly record struct Term(int Slot, int Entry, Interval Slope);

/// <summary>
/// How one entry y changes between any two points of a box: Δy is a convex combination of the changes in its branches, if it has any,
/// plus a sum of terms. Slopes are real numbers, though their intervals may be unbounded. It is reused for each entry of a node.
/// </summary>
internal sealed class SlopeRow(BoxRanges ranges)
{
    /// <summary>In place of the number of an input: the node itself. Entries past its length are intermediate results.</summary>
    public const int Self = -1;

    private Term[] _terms = new Term[4], _branches = new Term[4];
    private int _termCount, _branchCount;
    private PlannedNode _step = null!;

    public ReadOnlySpan<Term> Terms => _terms.AsSpan(0, _termCount);

    /// <summary>Those that vary. Their slopes are 1.</summary>
    public ReadOnlySpan<Term> Branches => _branches.AsSpan(0, _branchCount);

    /// <summary>Whether there is one more branch, which does not change.</summary>
    public bool HasConstantBranch { get; private set; }

    /// <summary>Whether a slope is unbounded.</summary>
    public bool IsSteep { get; private set; }

    public void Begin(PlannedNode step)
    {
        _step = step;
        _termCount = _branchCount = 0;
        HasConstantBranch = IsSteep = false;
    }

    public bool Varies(int input) => input == Self || _step.Node.Inputs[input].Stage != Stage.Constant;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int input, int entry, Interval slope)
    {
        if (slope is { Lower: 0, Upper: 0 } || !TryLocate(input, ref entry, out var slot))
        {
            return;
        }

        IsSteep |= !slope.IsBounded;
        var isReal = slope.Lower < double.PositiveInfinity && slope.Upper > double.NegativeInfinity;
        Append(ref _terms, ref _termCount, new Term(slot, entry, isReal ? new(slope.Lower, slope.Upper) : Interval.Entire));
    }

    public void Branch(int input, int entry)
    {
        if (TryLocate(input, ref entry, out var slot))
        {
            Append(ref _branches, ref _branchCount, new Term(slot, entry, 1));
        }
        else
        {
            HasConstantBranch = true;
        }
    }

    /// <summary>Keeps only which entries y depends on: for where y may be infinite, and no mean value theorem holds.</summary>
    public void ForgetSlopes()
    {
        foreach (var branch in Branches)
        {
            Append(ref _terms, ref _termCount, branch);
        }

        for (var k = 0; k < _termCount; k++)
        {
            _terms[k] = _terms[k] with { Slope = Interval.Entire };
        }

        _branchCount = 0;
        IsSteep = _termCount > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Append(ref Term[] terms, ref int count, Term term)
    {
        if (count == terms.Length)
        {
            Array.Resize(ref terms, 2 * count);
        }

        terms[count++] = term;
    }

    // False if the entry is the same all over the box.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLocate(int input, ref int entry, out int slot)
    {
        slot = input == Self ? _step.Slot : _step.Inputs[input];
        var range = ranges[slot];
        entry = range.Length == 1 && input != Self ? 0 : entry;
        return Varies(input) && (entry >= range.Length || !range[entry].IsPoint);
    }
}
