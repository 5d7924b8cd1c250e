using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// The chain rule over a box, on which f must be defined. It gives each entry of each node a T that describes its change, from the
/// entry's <see cref="SlopeRow"/>. The default T is no change.
/// </summary>
/// <remarks>
/// The identity in a row holds across a jump too, with an unbounded slope. So where the slopes of f come out bounded, f is Lipschitz.
/// </remarks>
internal abstract class SlopeInterpreter<T>(BoxRanges ranges)
    where T : struct
{
    /// <summary>A node that had an unbounded slope of its own: the first that jumps, or else the first.</summary>
    public PlannedNode? Steep { get; private set; }

    /// <summary>By slot and entry.</summary>
    protected T[]?[] Changes { get; } = new T[]?[ranges.Formula.Steps.Length];

    protected BoxRanges Ranges => ranges;

    protected Effort Effort => ranges.Formula.Effort;

    protected abstract T Combine(SlopeRow row);

    /// <summary>All the changes of a node at once, where there is a quicker way than by rows. Otherwise null.</summary>
    protected virtual T[]? TryWhole(PlannedNode step) => null;

    /// <summary>The changes of the node in a slot, from those of x.</summary>
    protected T[] Run(T[] changesOfPoint, int outputSlot)
    {
        var steps = ranges.Formula.Steps;
        var isNeeded = new bool[steps.Length];
        isNeeded[outputSlot] = true;
        for (var slot = outputSlot; slot > 0; slot--)
        {
            foreach (var input in isNeeded[slot] ? steps[slot].Inputs : [])
            {
                isNeeded[input] = true;
            }
        }

        Changes[0] = changesOfPoint;
        var row = new SlopeRow(ranges);
        foreach (var step in steps.AsSpan(1, outputSlot))
        {
            if (isNeeded[step.Slot] && step.Node.Stage == Stage.Point)
            {
                Effort.Spend(step.Cost);
                Changes[step.Slot] = TryWhole(step) ?? ByRows(step, row);
                Release(step);
            }
        }

        return Changes[outputSlot] ?? new T[steps[outputSlot].Node.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[] ByRows(PlannedNode step, SlopeRow row)
    {
        var y = ranges[step.Slot];
        var changes = Changes[step.Slot] = new T[y.Length + SlopeRules.Intermediates(step.Node)];
        RowRule? rule = null;
        for (var k = y.Length; k < y.Length + changes.Length; k++)
        {
            // Nothing that is defined depends on an entry that may not be.
            var i = k < changes.Length ? k : k - changes.Length;
            var range = y[i < y.Length ? i : i - y.Length];
            if (range.IsPartial || (range.IsPoint && i < y.Length))
            {
                continue;
            }

            row.Begin(step);
            (rule ??= SlopeRules.Of(step, ranges.InputsOf(step), y, Effort))(i, row);
            if (!range.IsBounded)
            {
                row.ForgetSlopes();
            }

            if (row.IsSteep && (Steep is null || (step.IsDiscontinuous && !Steep.IsDiscontinuous)))
            {
                Steep = step;
            }

            Effort.Spend(row.Branches.Length);
            changes[i] = Combine(row);
        }

        return changes.Length == y.Length ? changes : changes[..y.Length];
    }

    private void Release(PlannedNode step)
    {
        foreach (var input in step.Inputs)
        {
            Changes[input] = Ranges.Formula.Steps[input].LastReader == step.Slot ? null : Changes[input];
        }
    }
}
