using System.ComponentModel;
using LpService.Api.Admission;
using LpService.Api.Jobs;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.OpenApi;
using LpService.Api.Security;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Mvc;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace LpService.Api.Routes;

internal static class SubmitRoute
{
    private const string KeyHeader = "Idempotency-Key";
    private const string KeyDescription =
        "Any text of your choosing. Posting the same request with the same key again gives the first job, and makes no other.";

    private static readonly (string, string) Location = ("Location", "The job's path.");

    public static void Map(RouteGroupBuilder jobs) => jobs.MapPost("", SubmitAsync)
        .WithName("SubmitJob")
        .WithSummary("Submit a job")
        .WithDescription("The job is stored before the answer is sent, and is then run even if the service restarts.")
        .AcceptsJobRequest()
        .Produces<Job>(Status200OK).Explains(Status200OK, "The job ended within the wait that Prefer asked for.", Location)
        .Produces<Job>(Status202Accepted).Explains(Status202Accepted, "The job is stored.", Location, RouteDocumentation.RetryAfter)
        .ProducesProblem(Status422UnprocessableEntity).Explains(Status422UnprocessableEntity, "The key was used with another request.")
        .ProducesProblem(Status429TooManyRequests).Explains(Status429TooManyRequests, "The queue is full.", RouteDocumentation.RetryAfter);

    private static async Task<IResult> SubmitAsync(
        HttpContext context,
        [FromHeader(Name = "Prefer"), Description(Waiting.PreferDescription)] string? prefer,
        [FromHeader(Name = KeyHeader), Description(KeyDescription)] string? key,
        JobRequestReader reader,
        Database database,
        JobSubmitter submitter,
        JobWatcher watcher)
    {
        var owner = context.GetOwner();
        var (stored, refusal) = await StoreAsync(context.Request, owner, key, reader, database, submitter);
        if (stored is null)
        {
            return refusal!;
        }

        var wait = Waiting.Parse(prefer);
        if (await stored.ToJobAsync(database) is not { } accepted
            || await watcher.WaitAsync(owner, accepted, wait, context.RequestAborted) is not { } job)
        {
            return JobProblems.NotFound();
        }

        Waiting.AdviseRetry(context.Response, job);
        context.Response.Headers.Location = job.Links.Self;
        return wait > TimeSpan.Zero && job.EndedAt is not null ? TypedResults.Ok(job) : TypedResults.Accepted(job.Links.Self, job);
    }

    /// <summary>A method of its own, so that the body and its arrays are let go of before the wait for the job.</summary>
    private static async Task<Submission> StoreAsync(
        HttpRequest request, string owner, string? key, JobRequestReader reader, Database database, JobSubmitter submitter)
    {
        var read = await reader.ReadAsync(request, database.ShapesOf(owner));
        return read.IsValid
            ? await submitter.SubmitAsync(owner, read.Admitted, string.IsNullOrWhiteSpace(key) ? null : key)
            : new(null, read.Problem);
    }
}
