namespace LpService.Solver;

/// <summary>How large an expression may be. One that is past a limit is refused when it is compiled.</summary>
public sealed record ExpressionLimits
{
    /// <summary>The most characters in the text. The default is 2²⁰.</summary>
    public int MaxLength { get; init; } = 1 << 20;

    /// <summary>How deeply brackets, signs, powers, indices and conditionals may be nested. The default is 200.</summary>
    public int MaxNesting { get; init; } = 200;

    /// <summary>
    /// The most values computed in one evaluation, with each term of a sum or matrix product counted as one. The default is 10⁹.
    /// Memory is held for at most a third of this many, or for 10⁶ if that is more.
    /// </summary>
    public long MaxValues { get; init; } = 1_000_000_000;

    /// <summary>
    /// The most steps of compiling, which unrolls loops and calls. Each name, number, operation and turn of a loop is about one step.
    /// The default is 2,000,000.
    /// </summary>
    public int MaxSteps { get; init; } = 2_000_000;
}
