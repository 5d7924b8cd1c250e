using LpService.Api.Admission;
using LpService.Api.Admission.Binding;
using LpService.Api.Jobs.State;
using LpService.Api.OpenApi;
using LpService.Api.Requests;
using LpService.Api.Security;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Routes;

/// <summary>One value of the map.</summary>
/// <param name="Fx">f(x), flat.</param>
/// <param name="Residual">‖x − f(x)‖, in the norm in which the tolerance is measured.</param>
internal sealed record EvaluationResponse(IReadOnlyList<double> Fx, double Residual);

/// <summary>Tries a request at one point, to check a map before a job or an answer after it.</summary>
internal static class EvaluateEndpoint
{
    public static void MapEvaluate(this IEndpointRouteBuilder routes) => routes.MapPost("/v1/evaluate", EvaluateAsync)
        .WithName("Evaluate")
        .WithTags("Maps")
        .WithSummary("Evaluate a map at one point")
        .WithDescription(
            "Checks a job request and answers f(x) and the residual at x. Nothing is stored, and an outage is not waited out.")
        .AcceptsEvaluationRequest()
        .ProducesProblem(StatusCodes.Status422UnprocessableEntity);

    private static async Task<Results<Ok<EvaluationResponse>, ProblemHttpResult>> EvaluateAsync(
        HttpRequest http, JobRequestReader reader, Database database, ProblemFactory factory, OwnThreads threads)
    {
        var cancellationToken = http.HttpContext.RequestAborted;
        var read = await reader.ReadWithPointAsync(http, database.ShapesOf(http.HttpContext.GetOwner()));
        if (!read.IsValid)
        {
            return read.Problem;
        }

        return await threads.RunAsync(
            () => Evaluate((EvaluationRequest)read.Request, factory, cancellationToken), read.Request.IsRemote, cancellationToken);
    }

    private static Results<Ok<EvaluationResponse>, ProblemHttpResult> Evaluate(
        EvaluationRequest request, ProblemFactory factory, CancellationToken cancellationToken)
    {
        try
        {
            var (image, residual) =
                FixedPoint.Evaluate(factory.BuildProblem(request, Calling.Once), request.X.Entries, cancellationToken);
            return TypedResults.Ok(new EvaluationResponse(image, residual));
        }
        catch (InvalidProblemException error)
        {
            var faults = new FaultList();
            faults.AddRange(error.Faults);
            return faults.ToProblem();
        }
        catch (MapException error)
        {
            return TypedResults.Problem(
                error.Message, statusCode: StatusCodes.Status422UnprocessableEntity, title: "The map has no value at x.");
        }
    }
}
