namespace LpService.Solver.Tests;

/// <summary>Short ways to pose a problem to the default method, and to hold a solve to its rules.</summary>
internal static class Formulas
{
    public static Problem On(string text, Domain domain, NormPromise? norm = null) =>
        new(Expression.Compile(text, domain.Dimension), domain) { Norm = norm ?? new() };

    /// <summary>The same problem with its derivative hidden.</summary>
    public static Problem AsBlackBox(Problem problem) =>
        problem with { Map = Map.From((x, image) => problem.Map.Evaluate(x, image, CancellationToken.None)) };

    /// <summary>Solves, and checks the answer and the points: the start first, none twice and none outside the domain.</summary>
    public static (SolverResult Result, List<PointSource> Sources) Solved(Problem problem, SolverOptions? options = null)
    {
        var recorder = new Recorder();
        options = (options ?? new()) with { Observer = recorder };
        var result = FixedPoint.Solve(problem, options);

        Claims.IsSolved(problem, result, options.Tolerance);
        var set = problem.Domain.Open(CancellationToken.None);
        Assert.All(recorder.Steps, step => Assert.True(set.Contains(step.Point)));
        Assert.Distinct(recorder.Steps.Select(step => string.Join(' ', step.Point)));
        Claims.IsNear(options.Start ?? set.Centre, recorder.Steps[0].Point, options.Start is null ? 0.05 : 1e-15);
        return (result, [.. recorder.Steps.Select(step => step.Source)]);
    }
}
