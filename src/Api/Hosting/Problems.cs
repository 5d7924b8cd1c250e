using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Hosting;

/// <summary>Makes every error an RFC 9457 problem, whatever the client says it accepts.</summary>
internal static partial class Problems
{
    public static void UseProblems(this WebApplication app)
    {
        app.UseStatusCodePages(pages => DescribeBareStatus(pages.HttpContext).ExecuteAsync(pages.HttpContext));
        app.Use(async (context, next) =>
        {
            try
            {
                await next(context);
            }
            catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
            {
                // The client has gone, so there is no one to tell.
            }
            catch (Exception exception) when (!context.Response.HasStarted)
            {
                context.Response.Clear();
                await Describe(exception, app.Logger).ExecuteAsync(context);
            }
        });
    }

    private static ProblemHttpResult DescribeBareStatus(HttpContext context) => TypedResults.Problem(
        statusCode: context.Response.StatusCode,
        detail: context.Response.StatusCode switch
        {
            StatusCodes.Status404NotFound => "There is no such route. /swagger lists them, on a process that has the role all or api.",
            StatusCodes.Status405MethodNotAllowed => $"This route takes {context.Response.Headers.Allow}.",
            _ => null,
        });

    private static IResult Describe(Exception exception, ILogger logger)
    {
        switch (exception)
        {
            case DatabaseUnavailableException:
                LogOutage(logger, exception.Message);
                return TypedResults.Problem(
                    "The database cannot be reached, or its disk is full. Accepted jobs are kept. Try again shortly.",
                    statusCode: StatusCodes.Status503ServiceUnavailable,
                    title: "The database is unavailable.").RetryAfter(5);
            case ValueGoneException:
                return JobProblems.NotFound();
            case BadHttpRequestException refusal:
                return TypedResults.Problem(refusal.Message, statusCode: refusal.StatusCode);
            default:
                LogFault(logger, exception);
                return TypedResults.Problem("The service met a fault of its own. Its log has the details.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "The database is unavailable: {Reason}")]
    private static partial void LogOutage(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private static partial void LogFault(ILogger logger, Exception exception);
}
