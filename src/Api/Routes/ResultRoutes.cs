using System.ComponentModel;
using System.Linq.Expressions;
using System.Runtime.InteropServices;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Parsing.Arrays;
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

    private const string Binary = "application/octet-stream";

    private enum ResultFormat
    {
        Json,
        Npy,
    }

    public static void Map(RouteGroupBuilder job)
    {
        job.MapGet("/result", GetResultAsync)
            .WithName("GetResult")
            .WithSummary("Get a job's result")
            .WithDescription("The answer with its certificates. A cancelled or failed job has one too, with its best point.")
            .WithChoice<ResultFormat>("format")
            .Produces<JobResult>(Status200OK, "application/json")
            .AlsoProducesFile(Binary)
            .ProducesValidationProblem()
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
            .WithDescription(
                "The request as it was understood, with header values and the credentials in URLs hidden. "
                + "Each uploaded file is shown by its part's name, SHA-256, size and shape.")
            .Produces<JobRequest>();
    }

    private static void NeedsEndedJob(this RouteHandlerBuilder route) =>
        route.ProducesProblem(Status409Conflict).Explains(Status409Conflict, "The job has not ended.", RouteDocumentation.RetryAfter);

    private static async Task<IResult> GetResultAsync(
        [AsParameters] JobAddress address,
        [Description("json (the default), or npy: the point in the shape of x, or all fixed points along a first axis.")] string? format,
        Database database)
    {
        var query = new QueryReader();
        var isNpy = query.Choice<ResultFormat>(nameof(format), format) == ResultFormat.Npy;
        return query.Problem ?? await ServeAsync<JobResult>(address, database, row => row.Result, Answer);

        IResult Answer(JobRow job, JobResult result) => isNpy ? ToNpy(job, result) : TypedResults.Ok(result);
    }

    private static Task<IResult> GetDistributionAsync([AsParameters] JobAddress address, Database database) =>
        ServeAsync<Distribution>(address, database, row => row.Distribution, (_, distribution) => TypedResults.Ok(distribution));

    private static IResult ToNpy(JobRow job, JobResult result)
    {
        return result switch
        {
            { FixedPoints: { } all } => File([all.Count, .. job.ReadShape()], [.. all.SelectMany(found => found.Point)]),
            { Point: { } point } => File(job.ReadShape(), [.. point]),
            _ => JobProblems.NoPoint(),
        };

        IResult File(int[] shape, double[] entries)
        {
            byte[] file = [.. NpyHeader.WriteForDoubles(shape), .. MemoryMarshal.AsBytes(entries.AsSpan())];
            return TypedResults.Bytes(file, Binary, $"{job.Id}.npy");
        }
    }

    private static async Task<IResult> ServeAsync<T>(
        JobAddress address, Database database, Expression<Func<ResultRow, byte[]?>> document, Func<JobRow, T, IResult> answer)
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
            [{ } column] => answer(job, await database.UnpackDocumentAsync<T>(column)),
            [null] => JobProblems.NoDistribution(),
            _ => JobProblems.NotFound(),
        };
    }

    private static async Task<IResult> GetRequestAsync([AsParameters] JobAddress address, Database database) =>
        await database.FindRowAsync(address.ToReference()) is { } job && await StoredRequest.FindAsync(database, job.Id) is { } request
            ? TypedResults.Bytes(await request.ReadJsonAsync(database), Json)
            : JobProblems.NotFound();
}
