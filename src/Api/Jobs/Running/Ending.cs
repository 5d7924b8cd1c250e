using System.Text.Json;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using LpService.Solver;

namespace LpService.Api.Jobs.Running;

/// <summary>How a job ends. With no result, it keeps the best point of its stored trace.</summary>
internal sealed record Ending(JobStatus Status, string? Error = null, JobResult? Result = null, byte[]? Distribution = null)
{
    public static readonly Ending Cancelled = new(JobStatus.Cancelled);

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
        result.Distribution is null ? null : JsonSerializer.SerializeToUtf8Bytes(result.Distribution, WireJson.Options));
}
