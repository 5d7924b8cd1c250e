using System.Linq.Expressions;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.RemoteMaps;
using LpService.Api.Requests;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.EntityFrameworkCore;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace LpService.Api.Routes;

/// <summary>The documents of a job that are served just as they are stored: its result, distribution and request.</summary>
internal static class ResultRoutes
{
    private const string Json = "application/json; charset=utf-8";

    public static void Map(RouteGroupBuilder job)
    {
        job.MapGet("/result", GetResultAsync)
            .WithName("GetResult")
            .WithSummary("Get a job's result")
            .WithDescription("The answer with its certificates. A cancelled or failed job has one too, with its best point.")
            .Produces<JobResult>()
            .NeedsEndedJob();
        job.MapGet("/distribution", GetDistributionAsync)
            .WithName("GetDistribution")
            .WithSummary("Get a job's support distribution")
            .WithDescription("Evaluated points with weights, and the gap that can be recomputed from them. 404 if the job has none.")
            .Produces<Distribution>()
            .NeedsEndedJob();
        job.MapGet("/request", GetRequestAsync)
            .WithName("GetRequest")
            .WithSummary("Get a job's request")
            .WithDescription("The request as it was understood, with header values and the credentials in URLs hidden.")
            .Produces<JobRequest>();
    }

    private static void NeedsEndedJob(this RouteHandlerBuilder route) =>
        route.ProducesProblem(Status409Conflict).Explains(Status409Conflict, "The job has not ended.", RouteDocumentation.RetryAfter);

    private static Task<IResult> GetResultAsync([AsParameters] JobAddress address, Database database) =>
        ServeAsync(address, database, row => row.Result);

    private static Task<IResult> GetDistributionAsync([AsParameters] JobAddress address, Database database) =>
        ServeAsync(address, database, row => row.Distribution);

    private static Task<IResult> ServeAsync(JobAddress address, Database database, Expression<Func<ResultRow, byte[]?>> document) =>
        database.ReadAsync(async tables => await tables.Find(address.ToReference()).SingleOrDefaultAsync() switch
        {
            null => JobProblems.NotFound(),
            { HasEnded: false } => JobProblems.NotEnded(),
            var job => await tables.Results.Where(row => row.JobId == job.Id).Select(document).ToListAsync() switch
            {
                [{ } json] => TypedResults.Text(json, Json),
                [null] => JobProblems.NoDistribution(),
                _ => JobProblems.NotFound(),
            },
        });

    private static async Task<IResult> GetRequestAsync([AsParameters] JobAddress address, Database database) =>
        await database.ReadAsync(tables => tables.Find(address.ToReference())
            .Join(tables.Requests, job => job.Id, request => request.JobId, (_, request) => request.Json)
            .SingleOrDefaultAsync()) is { } json
            ? TypedResults.Text(json, Json)
            : JobProblems.NotFound();
}
