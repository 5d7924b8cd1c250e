using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Jobs.Wire;

/// <summary>The refusals of the job routes.</summary>
internal static class JobProblems
{
    public static ProblemHttpResult NotFound() => TypedResults.Problem(
        "Check the id. The job may also have been deleted, have expired, or belong to another API key.",
        statusCode: StatusCodes.Status404NotFound,
        title: "There is no such job.");

    public static IResult NotEnded() => TypedResults.Problem(
        "Poll the job until it ends, or ask for it with the header 'Prefer: wait=30'.",
        statusCode: StatusCodes.Status409Conflict,
        title: "The job has not ended.").RetryAfter(1);

    public static ProblemHttpResult NoDistribution() => TypedResults.Problem(
        "It sought all fixed points, or ended before f gave a finite value or without the solver having the last word.",
        statusCode: StatusCodes.Status404NotFound,
        title: "The job has no distribution.");

    public static ProblemHttpResult NoPoint() => TypedResults.Problem(
        "It ended before it had one to keep. Its result says why.",
        statusCode: StatusCodes.Status404NotFound,
        title: "The job has no point.");

    public static ProblemHttpResult KeyReused(Guid first) => TypedResults.Problem(
        $"The key belongs to job {first}, whose request differs from this one. Use a new key for a new request.",
        statusCode: StatusCodes.Status422UnprocessableEntity,
        title: "The Idempotency-Key was used with another request.");

    public static ProblemHttpResult AnswerRefused(string reason) =>
        TypedResults.Problem(reason, statusCode: StatusCodes.Status409Conflict, title: "The answer does not fit the job.");

    public static IResult QueueFull(int limit) => TypedResults.Problem(
        $"You have {limit} queued jobs, which is the setting LpService:Limits:QueuedJobs. Wait for some to start, or cancel some.",
        statusCode: StatusCodes.Status429TooManyRequests,
        title: "The queue is full.").RetryAfter(5);

    public static ValidationProblem BadField(string field, string message) => BadFields(new() { [field] = [message] });

    public static ValidationProblem BadFields(Dictionary<string, string[]> errors) => TypedResults.ValidationProblem(
        errors, string.Join(" ", errors.Select(error => $"{error.Key}: {error.Value[0]}")), title: "The request is not valid.");
}
