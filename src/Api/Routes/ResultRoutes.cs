using System.Linq.Expressions;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Requests;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.EntityFrameworkCore;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace LpService.Api.Routes;

/// <summary>The documents of a job: its result, distribution and request.</summary>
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
        ServeAsync<JobResult>(address, database, row => row.Result);

    private static Task<IResult> GetDistributionAsync([AsParameters] JobAddress address, Database database) =>
        ServeAsync<Distribution>(address, database, row => row.Distribution);

    private static async Task<IResult> ServeAsync<T>(JobAddress address, Database database, Expression<Func<ResultRow, byte[]?>> document)
    {
        if (await database.FindRowAsync(address.ToReference()) is not { } job)
        {
            return JobProblems.NotFound();
        }

        if (!job.HasEnded)
        {
            return JobProblems.NotEnded();
        }

        return await database.ReadAsync(tables => tables.Results.Where(row => row.JobId == job.Id).Select(document).ToListAsync()) switch
        {
            [{ } column] => TypedResults.Ok(await database.UnpackDocumentAsync<T>(column)),
            [null] => JobProblems.NoDistribution(),
            _ => JobProblems.NotFound(),
        };
    }

    private static async Task<IResult> GetRequestAsync([AsParameters] JobAddress address, Database database) =>
        await database.FindRowAsync(address.ToReference()) is { } job && await StoredRequest.FindAsync(database, job.Id) is { } request
            ? TypedResults.Bytes(await request.ReadJsonAsync(database), Json)
            : JobProblems.NotFound();
}
