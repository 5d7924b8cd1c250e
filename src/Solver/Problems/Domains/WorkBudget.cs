namespace LpService.Solver.Problems.Domains;

/// <summary>A limit on arithmetic, counted in multiplications so that the same input meets it on every machine.</summary>
internal sealed class WorkBudget(long multiplications)
{
    /// <summary>Some seconds of one core.</summary>
    public const long Standard = 40_000_000_000;

    public long Left { get; set; } = multiplications;

    public bool IsSpent => Left < 0;

    /// <summary>False once the budget is spent.</summary>
    public bool Spend(long cost) => (Left -= cost) >= 0;
}
