using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using LpService.Solver;

namespace LpService.Api.Jobs.Running;

/// <summary>How a job ends. With no result, it keeps the best point of its stored trace.</summary>
internal sealed record Ending(JobStatus Status, string? Error = null, JobResult? Result = null, Distribution? Distribution = null)
{
    public static readonly Ending Cancelled = new(JobStatus.Cancelled);

    /// <summary>A sentence to put before the summary.</summary>
    public string? Cause { get; init; }

    public static Ending Lost(int attempts) => Failed(
        $"The process died during each of {attempts} attempts at this job, so it is not tried again (LpService:MaxAttempts). "
        + "It may need more memory than there is. If the job was not the cause, submit it again.");

    public static Ending Failed(string error) => new(JobStatus.Failed, error);

    public static Ending From(SolverResult result, int reusedEvaluations) => new(
        result.StopReason switch
        {
            StopReason.Cancelled => JobStatus.Cancelled,
            StopReason.MapError => JobStatus.Failed,
            _ => JobStatus.Succeeded,
        },
        result.StopReason == StopReason.MapError ? result.Error : null,
        JobResult.From(result, reusedEvaluations),
        result.Distribution);
}
