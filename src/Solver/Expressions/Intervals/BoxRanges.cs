using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>The range of every node of a formula over one box. They are computed in order, as far as they are asked for.</summary>
internal sealed class BoxRanges(IntervalFormula formula, IntervalArray[] ranges, int known)
{
    private int _known = known;

    public IntervalFormula Formula => formula;

    public IntervalArray Box => ranges[0];

    /// <summary>Holds f over the box.</summary>
    public IntervalArray Image => this[formula.ImageSlot];

    /// <summary>Holds f(x) − x over the box.</summary>
    public IntervalArray Residual => this[formula.ResidualSlot];

    /// <summary>Whether f is proved to have a value at every point of the box.</summary>
    public bool IsDefined => !Image.HasPartial;

    /// <summary>Whether some coordinate of f(x) − x is proved not to be 0 anywhere in the box.</summary>
    public bool ExcludesFixedPoint
    {
        get
        {
            for (var i = 0; i < Box.Length; i++)
            {
                if (!Image[i].Meets(Box[i]) || Signs.IsNeverZero(this, formula.ResidualSlot, i))
                {
                    return true;
                }
            }

            return false;
        }
    }

    public IntervalArray this[int slot]
    {
        get
        {
            if (slot >= _known)
            {
                formula.Compute(ranges, _known..(slot + 1));
                _known = slot + 1;
            }

            return ranges[slot];
        }
    }

    public IntervalArray[] InputsOf(PlannedNode step) => Array.ConvertAll(step.Inputs, slot => this[slot]);

    /// <summary>The node at which a result that may be undefined first became so.</summary>
    public PlannedNode FindUndefined()
    {
        var step = formula.Steps[formula.ImageSlot];
        while (Array.FindIndex(step.Inputs, slot => this[slot].HasPartial) is var input and >= 0)
        {
            step = formula.Steps[step.Inputs[input]];
        }

        return step;
    }

    /// <summary>
    /// Whether a fixed point is excluded on each side of every jump or pole, by following up to so many in turn. At each x the entry
    /// that jumps lies in one of two pieces, and the ranges computed from that piece hold at x.
    /// </summary>
    public bool ExcludesFixedPointByCases(int mostJumps) => ExcludesByCases(mostJumps, slot: 0, entry: 0);

    private bool ExcludesByCases(int jumpsLeft, int slot, int entry)
    {
        if (ExcludesFixedPoint)
        {
            return true;
        }

        for (; slot < ranges.Length && jumpsLeft > 0; slot++, entry = 0)
        {
            var step = formula.Steps[slot];
            for (; step.Node.Stage == Stage.Point && entry < step.Node.Length; entry++)
            {
                if (PiecesOf(step, entry) is var (before, after))
                {
                    // A sign has three values, so one of its pieces may have pieces too.
                    var next = step.Rule == IntervalRules.Sign ? entry : entry + 1;
                    return Assuming(slot, entry, before).ExcludesByCases(jumpsLeft - 1, slot, next)
                        && Assuming(slot, entry, after).ExcludesByCases(jumpsLeft - 1, slot, next);
                }
            }
        }

        return false;
    }

    private (Interval, Interval)? PiecesOf(PlannedNode step, int entry) =>
        step.Node.Operation is SearchSorted or Reduce { Kind: Reduction.ArgMax }
            ? Jumps.WholePieces(this[step.Slot][entry])
            : step.Rule?.Pieces?.Invoke(this[step.Inputs[0]][entry], this[step.Inputs[^1]][entry], this[step.Slot][entry]);

    private BoxRanges Assuming(int slot, int entry, Interval piece)
    {
        var replaced = this[slot].With(entry, piece);
        IntervalArray[] assumed = [.. ranges];
        assumed[slot] = replaced;
        return new BoxRanges(formula, assumed, known: slot + 1);
    }
}
