using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>Counts what an expression asks for against the limits, before anything is allocated for it.</summary>
internal sealed class Budget(SourceText source, ExpressionLimits limits)
{
    private const int LeastMemoryLimit = 1_000_000;
    private const int LongestArray = 1 << 29;

    private double _values, _steps;
    private long _longest = MostValuesHeld(limits);

    public static long MostValuesHeld(ExpressionLimits limits) => Math.Clamp(limits.MaxValues / 3, LeastMemoryLimit, LongestArray);

    public void SpendValues(double values, TextSpan span)
    {
        if ((_values += values) > limits.MaxValues)
        {
            throw source.Error(
                span,
                $"With {source.Quote(span)}, an evaluation would compute more than the limit of {Phrase.Count(limits.MaxValues)} values.",
                "Use smaller arrays, and bracket products so that they stay vectors: A @ (B @ x).",
                nameof(limits.MaxValues));
        }
    }

    public void SpendSteps(double steps, TextSpan span)
    {
        ForeseeSteps(steps, span);
        _steps += steps;
    }

    /// <summary>Refuses unless so many steps are left, and spends none.</summary>
    public void ForeseeSteps(double steps, TextSpan span)
    {
        if (_steps + steps > limits.MaxSteps)
        {
            throw source.Error(
                span,
                $"With {source.Quote(span)}, loops and calls would unroll past the limit of {Phrase.Count(limits.MaxSteps)} steps.",
                "Work on whole arrays in place of the longest loop.",
                nameof(limits.MaxSteps));
        }
    }

    /// <summary>The depth of functions that wrap one another, once it is known to be within the limit.</summary>
    public int Nesting(int depth, TextSpan span) => depth <= limits.MaxNesting
        ? depth
        : throw source.Error(
            span,
            $"With {source.Quote(span)}, functions would be nested more than {limits.MaxNesting} deep.",
            "Wrap the original function, not the last wrapper.",
            nameof(limits.MaxNesting));

    /// <summary>Allows for a parameter, which is in memory already and does not count towards the limit.</summary>
    public void Admit(int length) => _longest = Math.Max(_longest, length);

    /// <summary>A length, once it is known to be small enough to allocate.</summary>
    public int Size(double count, TextSpan span) => count <= _longest ? (int)count : throw TooMuchMemory(span);

    public ExpressionException TooMuchMemory(TextSpan span) => source.Error(
        span,
        $"With {source.Quote(span)}, an evaluation would hold more than the limit of "
            + $"{Phrase.Count(MostValuesHeld(limits))} values in memory.",
        "Use smaller arrays.",
        nameof(limits.MaxValues));
}
