using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>One of the things a solve can be asked for: where to look, when it is done, and what to report.</summary>
internal interface ISolveTask
{
    ISearch Search { get; }

    /// <summary>The size of what must fall to <see cref="Goal"/>, at its least so far.</summary>
    double Error { get; }

    double Goal { get; }

    /// <summary>Takes stock after an evaluation, and says why to stop if the task is done or hopeless.</summary>
    StopReason? Assess(Evaluation evaluation);

    /// <summary>The answer, without what every task reports alike. f has been finite at least once.</summary>
    SolverResult Conclude(StopReason reason);
}
