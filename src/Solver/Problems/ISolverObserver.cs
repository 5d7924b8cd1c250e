namespace LpService.Solver;

/// <summary>Watches a solve.</summary>
public interface ISolverObserver
{
    /// <summary>Called after each call of f. The spans are valid only until it returns.</summary>
    void OnEvaluation(in SolverStep evaluation);
}

/// <summary>One call of f, and where the solve stands after it.</summary>
public readonly ref struct SolverStep
{
    /// <summary>Which call this was, from 1.</summary>
    public int Number { get; internal init; }

    /// <summary>What chose the point.</summary>
    public PointSource Source { get; internal init; }

    /// <summary>The point x.</summary>
    public ReadOnlySpan<double> Point { get; internal init; }

    /// <summary>f(x), which may hold NaN or infinity.</summary>
    public ReadOnlySpan<double> Image { get; internal init; }

    /// <summary>‖x − f(x)‖, or infinity where f is not finite.</summary>
    public double Residual { get; internal init; }

    /// <summary>The least residual so far, or infinity if f has not been finite yet.</summary>
    public double BestResidual { get; internal init; }

    /// <summary>The share, from 0 to 1, of the needed digits that have been gained. It never falls.</summary>
    public double Fraction { get; internal init; }
}
