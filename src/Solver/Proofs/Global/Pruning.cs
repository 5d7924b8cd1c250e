using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Global;

/// <summary>What is left of a box after the parts that are proved to hold no fixed point have been cut away.</summary>
/// <param name="Box">It holds every fixed point that the box did.</param>
/// <param name="Jacobian">Over the box as it was. Null unless that was bounded, and f defined on it.</param>
/// <param name="IsRegular">Whether it is proved to hold at most one fixed point.</param>
/// <param name="IsPromising">Whether Krawczyk's operator takes it into itself, so that it holds one.</param>
internal sealed record Pruning(IntervalArray Box, IntervalJacobian? Jacobian = null, bool IsRegular = false, bool IsPromising = false)
{
    /// <summary>Each jump that is followed can double the work.</summary>
    private const int MostJumps = 6;

    /// <summary>Null if nothing is left.</summary>
    public static Pruning? Of(IntervalFormula formula, IntervalArray box)
    {
        var ranges = formula.Over(box);
        if (ranges.ExcludesFixedPoint)
        {
            return null;
        }

        var jacobian = ranges.IsDefined && box.All(static side => side.IsBounded) ? new IntervalJacobian(ranges) : null;
        if (jacobian is not { IsBounded: true } && ranges.ExcludesFixedPointByCases(MostJumps))
        {
            return null;
        }

        // A fixed point is its own image.
        var left = box.Intersect(ranges.Image);
        return jacobian is null ? new(left) : ByMeanValue(formula, box, left, jacobian);
    }

    // At a fixed point y of the box, 0 = g(c) + G·(y − c). Gauss–Seidel's method narrows y − c by each equation in turn.
    private static Pruning? ByMeanValue(IntervalFormula formula, IntervalArray box, IntervalArray left, IntervalJacobian jacobian)
    {
        var centre = box.Middle();
        var residual = formula.ResidualAt(centre);
        var offsets = new Interval[box.Length];
        for (var i = 0; i < offsets.Length; i++)
        {
            offsets[i] = left[i] - centre[i];
        }

        for (var i = 0; i < offsets.Length; i++)
        {
            var (diagonal, others) = jacobian.Rows[i].Split(i, j => offsets[j]);
            if (!TryNarrow(ref offsets[i], diagonal, -(residual[i] + others)))
            {
                return null;
            }
        }

        var free = box.FreeCoordinates();
        var right = Array.ConvertAll(free, i => residual[i]);
        var matrix = jacobian.Precondition(free);
        if (matrix is not null && !TryNarrow(offsets, free, matrix, matrix.Apply(right)))
        {
            return null;
        }

        var narrowed = IntervalArray.Of(box.Length, i => left[i].Intersect(centre[i] + offsets[i]));
        var steps = matrix?.Solve(right);
        var isPromising = steps is not null && Enumerable.Range(0, free.Length).All(k => box[free[k]].Contains(centre[free[k]] + steps[k]));
        return narrowed.Any(static side => side.IsEmpty) ? null : new(narrowed, jacobian, steps is not null, isPromising);
    }

    // Hansen and Sengupta's operator: the same on the preconditioned system, whose matrix is within C of the identity.
    private static bool TryNarrow(Interval[] offsets, int[] free, PreconditionedMatrix matrix, Interval[] right)
    {
        for (var i = 0; i < free.Length; i++)
        {
            var others = 0.0;
            for (var j = 0; j < free.Length; j++)
            {
                others += i == j ? 0 : matrix.Defect(i, j) * offsets[free[j]].Magnitude;
            }

            var diagonal = 1 + Interval.Within(matrix.Defect(i, i));
            if (!TryNarrow(ref offsets[free[i]], diagonal, right[i] + Interval.Within(Directed.AboveSum(others, free.Length))))
            {
                return false;
            }
        }

        return true;
    }

    // Narrows an unknown by slope·unknown = right. False if that has no solution.
    private static bool TryNarrow(ref Interval unknown, Interval slope, Interval right)
    {
        if (!(slope * unknown).Meets(right))
        {
            return false;
        }

        unknown = slope.Contains(0) ? unknown : unknown.Intersect(right / slope);
        return !unknown.IsEmpty;
    }
}
