namespace LpService.Solver;

/// <summary>An expression cannot be compiled. The message gives the place, the reason and the hint.</summary>
public sealed class ExpressionException : ArgumentException
{
    internal ExpressionException(int line, int column, string reason, string? hint)
        : base($"Line {line}, column {column}: {reason} {hint}".TrimEnd()) => (Line, Column, Reason, Hint) = (line, column, reason, hint);

    /// <summary>The line of the fault, from 1.</summary>
    public int Line { get; }

    /// <summary>The column of the fault, from 1, in UTF-16 code units. A tab counts as one.</summary>
    public int Column { get; }

    /// <summary>What is wrong, as a sentence.</summary>
    public string Reason { get; }

    /// <summary>How to mend it, if that can be guessed.</summary>
    public string? Hint { get; }

    /// <summary>The name of the property of <see cref="ExpressionLimits"/> that was exceeded, or null for any other fault.</summary>
    public string? Limit { get; internal init; }
}
