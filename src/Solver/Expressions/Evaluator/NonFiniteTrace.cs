using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Evaluator;

/// <summary>A subexpression that turned finite inputs into NaN or infinity.</summary>
internal sealed record Culprit(TextSpan Span, double Value);

/// <summary>
/// Follows each non-finite entry from the step where it arose. It goes entry by entry, so that a NaN which
/// <c>where</c> or a slice discards, or an infinity which <c>exp</c> turns to 0, is not blamed for a later fault.
/// </summary>
internal sealed class NonFiniteTrace(NonFiniteTrace? earlier = null)
{
    private readonly Dictionary<double[], (Culprit First, Culprit?[] Entries)> _faults = earlier is null ? [] : new(earlier._faults);

    public Culprit? First(Instruction instruction) => _faults.GetValueOrDefault(instruction.Output).First;

    public Culprit? At(Instruction instruction, int entry) => _faults.GetValueOrDefault(instruction.Output).Entries?[entry];

    /// <summary>Notes the faults in the output of an instruction that has just run.</summary>
    public void Record(Instruction instruction)
    {
        var output = instruction.Output;
        var first = Array.FindIndex(output, value => !double.IsFinite(value));
        if (first < 0)
        {
            _faults.Remove(output);
            return;
        }

        var (entries, own) = (new Culprit?[output.Length], new Dictionary<double, Culprit>());
        for (var entry = first; entry < output.Length; entry++)
        {
            var value = output[entry];
            if (!double.IsFinite(value))
            {
                entries[entry] = instruction.Inherit(entry, this)
                    ?? own.GetValueOrDefault(value) ?? (own[value] = new(instruction.Span, value));
            }
        }

        _faults[output] = (entries[first]!, entries);
    }
}
