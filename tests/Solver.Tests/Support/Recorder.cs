namespace LpService.Solver.Tests;

/// <summary>Keeps every evaluation of a solve.</summary>
internal sealed class Recorder(Action<int>? onEach = null) : ISolverObserver
{
    public List<(PointSource Source, double[] Point, double Fraction)> Steps { get; } = [];

    public void OnEvaluation(in SolverStep evaluation)
    {
        Steps.Add((evaluation.Source, evaluation.Point.ToArray(), evaluation.Fraction));
        onEach?.Invoke(evaluation.Number);
    }
}
