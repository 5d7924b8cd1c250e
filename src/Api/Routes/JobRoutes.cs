using System.ComponentModel;
using LpService.Api.Jobs;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace LpService.Api.Routes;

/// <summary>Poll, cancel and delete.</summary>
internal static class JobRoutes
{
    // Long enough for a live worker to stop, so that the answer usually has the best point.
    private static readonly TimeSpan CancelWait = TimeSpan.FromSeconds(2);

    public static void Map(RouteGroupBuilder job)
    {
        job.MapGet("", GetAsync)
            .WithName("GetJob")
            .WithSummary("Get a job")
            .WithDescription("Its status and progress, its question if it has one, and its result once it has ended.")
            .WithVectorHead()
            .Explains(Status200OK, "The job. Retry-After is sent until it ends or has a question.", RouteDocumentation.RetryAfter);
        job.MapPost("/cancel", CancelAsync)
            .WithName("CancelJob")
            .WithSummary("Cancel a job")
            .WithDescription("The job keeps its best point and its stored evaluations. One that has already ended is left as it is.")
            .WithVectorHead()
            .Explains(Status200OK, "The job has ended.")
            .Explains(Status202Accepted, "Its worker has not stopped yet, but will.", RouteDocumentation.RetryAfter);
        job.MapDelete("", DeleteAsync)
            .WithName("DeleteJob")
            .WithSummary("Delete a job")
            .WithDescription("Stops the job if it has not ended, and removes it with its result, trace and stored evaluations.")
            .Explains(Status204NoContent, "The job is gone.");
    }

    private static async Task<Results<Ok<Job>, ValidationProblem, ProblemHttpResult>> GetAsync(
        [AsParameters] JobAddress address,
        [AsParameters] VectorHead vectors,
        [FromHeader(Name = "Prefer"), Description(Waiting.PreferDescription)] string? prefer,
        Database database,
        JobWatcher watcher)
    {
        var (head, problem) = vectors.Read();
        if (problem is not null)
        {
            return problem;
        }

        return await FindAsync(address, Waiting.Parse(prefer), head, database, watcher) is { } job
            ? TypedResults.Ok(job)
            : JobProblems.NotFound();
    }

    private static async Task<Results<Ok<Job>, Accepted<Job>, ValidationProblem, ProblemHttpResult>> CancelAsync(
        [AsParameters] JobAddress address,
        [AsParameters] VectorHead vectors,
        [FromHeader(Name = "Prefer"), Description(Waiting.PreferDescription + " The default is 2.")] string? prefer,
        Database database,
        JobStopper stopper,
        JobWatcher watcher)
    {
        var (head, problem) = vectors.Read();
        if (problem is not null)
        {
            return problem;
        }

        await stopper.CancelAsync(address.ToReference());
        return await FindAsync(address, prefer is null ? CancelWait : Waiting.Parse(prefer), head, database, watcher) switch
        {
            null => JobProblems.NotFound(),
            { EndedAt: null } job => TypedResults.Accepted(job.Links.Self, job),
            var job => TypedResults.Ok(job),
        };
    }

    private static async Task<Results<NoContent, ProblemHttpResult>> DeleteAsync([AsParameters] JobAddress address, JobStopper stopper) =>
        await stopper.DeleteAsync(address.ToReference()) ? TypedResults.NoContent() : JobProblems.NotFound();

    private static async Task<Job?> FindAsync(JobAddress address, TimeSpan wait, int? head, Database database, JobWatcher watcher)
    {
        var reference = address.ToReference();
        if (await database.FindJobAsync(reference, head) is not { } found
            || await watcher.WaitAsync(reference.Owner, found, wait, address.Context.RequestAborted, head) is not { } job)
        {
            return null;
        }

        Waiting.AdviseRetry(address.Context.Response, job);
        return job;
    }
}
