using LpService.Solver.Numerics.Intervals;
using R = LpService.Solver.Numerics.Intervals.IntervalRules;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>Shows from its form that a quantity is not 0, where its range has underflowed: exp(−1000) is positive.</summary>
internal static class Signs
{
    private const int DeepestOperand = 8;

    /// <summary>Whether an entry of a node is proved to be 0 nowhere in a box.</summary>
    public static bool IsNeverZero(BoxRanges ranges, int slot, int entry, int depth = DeepestOperand)
    {
        if (!ranges[slot][entry].Contains(0))
        {
            return true;
        }

        var step = ranges.Formula.Steps[slot];
        if (depth == 0 || step.Inputs.Length == 0 || step.Rule is not { } rule)
        {
            return false;
        }

        var a = ranges[step.Inputs[0]][entry];
        var b = ranges[step.Inputs[^1]][entry];
        return rule switch
        {
            _ when rule == R.Exp || rule == R.Logistic => a.Lower > double.NegativeInfinity,
            _ when rule == R.Erfc => a.Upper < double.PositiveInfinity,
            _ when rule == R.Negate || rule == R.Abs || rule == R.Square || rule == R.Sqrt => Operand(0),
            _ when rule == R.Multiply => Operand(0) && Operand(1),
            _ when rule == R.Divide => b.IsBounded && Operand(0),
            _ when rule == R.Power => a.IsBounded && b.IsBounded && Operand(0),
            _ when rule == R.Add => CannotCancel(a, b) && (Operand(0) || Operand(1)),
            _ when rule == R.Subtract => CannotCancel(a, -b) && (Operand(0) || Operand(1)),
            _ => false,
        };

        bool Operand(int input) => IsNeverZero(ranges, step.Inputs[input], entry, depth - 1);
    }

    private static bool CannotCancel(Interval a, Interval b) => (a.Lower >= 0 && b.Lower >= 0) || (a.Upper <= 0 && b.Upper <= 0);
}
