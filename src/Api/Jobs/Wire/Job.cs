using System.Text.Json.Serialization;
using LpService.Api.Storage;

namespace LpService.Api.Jobs.Wire;

/// <summary>A job, as it stands.</summary>
/// <param name="Id">Names the job in routes and in continueFrom.</param>
/// <param name="Name">The label from the request, if it had one.</param>
/// <param name="Status">queued, running, or one of the final succeeded, failed and cancelled.</param>
/// <param name="Shape">The shape of x: [d] if it is flat. Vectors in answers are flat all the same, in row-major order.</param>
/// <param name="CreatedAt">When it was stored.</param>
/// <param name="StartedAt">When a worker first took it; null before that.</param>
/// <param name="EndedAt">When it ended; null before that.</param>
/// <param name="Progress">How far the search has come.</param>
/// <param name="Question">Where a job with a client map wants f, while it waits for that. Otherwise null.</param>
/// <param name="LastFailure">Why a call of your server is being repeated. Null once a call succeeds, or the job ends.</param>
/// <param name="Result">Null until the job ends. A cancelled or failed job has one too, with its best point.</param>
/// <param name="Error">Why the job failed; null unless it did.</param>
/// <param name="Links">The job's routes.</param>
internal sealed record Job(
    Guid Id,
    string? Name,
    JobStatus Status,
    IReadOnlyList<int> Shape,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? EndedAt,
    JobProgress Progress,
    Question? Question,
    string? LastFailure,
    JobResult? Result,
    string? Error,
    JobLinks Links)
{
    /// <summary>Whether nothing more happens until its owner acts: it has ended, or has a question.</summary>
    [JsonIgnore]
    public bool IsAtRest => EndedAt is not null || Question is not null;

    public static Job From(JobRow row, Question? question = null, JobResult? result = null) => new(
        row.Id,
        row.Name,
        row.Status,
        row.ReadShape(),
        row.CreatedAt,
        row.StartedAt,
        row.EndedAt,
        JobProgress.Of(row),
        question,
        row.LastFailure,
        result,
        row.Error,
        JobLinks.Under($"/v1/jobs/{row.Id}", row.IsClient));
}

/// <summary>How far a search has come.</summary>
/// <param name="Evaluations">How many times f has been evaluated.</param>
/// <param name="Residual">The least ‖x − f(x)‖ so far; null until f has given a finite value.</param>
/// <param name="Fraction">
/// The share, from 0 to 1, of the needed digits that have been gained, or for allFixedPoints of the box that is settled; 1 once the
/// job has succeeded.
/// </param>
internal sealed record JobProgress(int Evaluations, double? Residual, double Fraction)
{
    public static JobProgress Of(JobRow row) => new(row.Evaluations, row.Residual, row.Fraction);
}

/// <summary>The data of a progress event.</summary>
/// <param name="Status">The job's status.</param>
/// <param name="Evaluations">How many times f has been evaluated.</param>
/// <param name="Residual">The least ‖x − f(x)‖ so far; null until f has given a finite value.</param>
/// <param name="Fraction">How far the search has come, from 0 to 1, as in the job's progress.</param>
/// <param name="LastFailure">Why a call of your server is being repeated, if one is.</param>
internal sealed record ProgressEvent(JobStatus Status, int Evaluations, double? Residual, double Fraction, string? LastFailure);

/// <summary>The paths of a job's routes.</summary>
/// <param name="Self">GET for the job, DELETE to remove it.</param>
/// <param name="Result">GET for the result.</param>
/// <param name="Distribution">GET for the support distribution.</param>
/// <param name="Request">GET for the request, with its secrets hidden.</param>
/// <param name="Trace">GET for the evaluations.</param>
/// <param name="Events">GET for server-sent events.</param>
/// <param name="Cancel">POST to stop the job.</param>
internal sealed record JobLinks(string Self, string Result, string Distribution, string Request, string Trace, string Events, string Cancel)
{
    /// <summary>POST to answer a question. Only a job with a client map has it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Answer { get; init; }

    public static JobLinks Under(string self, bool isClient) =>
        new(self, $"{self}/result", $"{self}/distribution", $"{self}/request", $"{self}/trace", $"{self}/events", $"{self}/cancel")
        {
            Answer = isClient ? $"{self}/answer" : null,
        };
}

/// <summary>One page of a list of jobs.</summary>
/// <param name="Jobs">The jobs, newest first.</param>
/// <param name="NextCursor">Pass it as cursor for the next page; null on the last.</param>
internal sealed record JobPage(IReadOnlyList<Job> Jobs, string? NextCursor);
