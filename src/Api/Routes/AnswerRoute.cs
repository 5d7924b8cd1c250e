using System.ComponentModel;
using LpService.Api.Admission;
using LpService.Api.Jobs.Clients;
using LpService.Api.Jobs.Wire;
using LpService.Api.OpenApi;
using Microsoft.AspNetCore.Mvc;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace LpService.Api.Routes;

internal static class AnswerRoute
{
    public static void Map(RouteGroupBuilder job) => job.MapPost("/answer", AnswerAsync)
        .WithName("AnswerQuestion")
        .WithSummary("Answer a job's question")
        .WithDescription("For a job with a client map. The same answer again has no effect, so it is safe to repeat after an error.")
        .AcceptsAnswer()
        .Produces<Job>(Status200OK).Explains(Status200OK, "The answer is stored.", RouteDocumentation.RetryAfter)
        .ProducesProblem(Status409Conflict).Explains(Status409Conflict, "That question is not open, or has another answer.");

    private static async Task<IResult> AnswerAsync(
        [AsParameters] JobAddress address,
        [FromHeader(Name = "Prefer"), Description(Waiting.PreferDescription)] string? prefer,
        AnswerReader reader,
        AnswerTaker taker)
    {
        var context = address.Context;
        var (answer, fault) = await reader.ReadAsync(context.Request);
        if (answer is null)
        {
            return fault!;
        }

        var (job, refusal) = await taker.TakeAsync(address.ToReference(), answer, Waiting.Parse(prefer), context.RequestAborted);
        if (job is null)
        {
            return refusal!;
        }

        Waiting.AdviseRetry(context.Response, job);
        return TypedResults.Ok(job);
    }
}
