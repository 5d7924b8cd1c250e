namespace LpService.Solver;

/// <summary>Puts a result into plain words.</summary>
internal static class Summary
{
    /// <summary>The result with its summary. The context is null if the domain could not be opened.</summary>
    public static SolverResult Explain(SolverResult result, SolveContext? context) => result with
    {
        Summary = result.Error ?? $"{result.Outcome} after {result.Evaluations} evaluations in {context?.Dimension} dimensions ({result.StopReason}).",
    };
}
