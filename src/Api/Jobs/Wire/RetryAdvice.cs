using System.Globalization;

namespace LpService.Api.Jobs.Wire;

/// <summary>Adds the header Retry-After to a refusal.</summary>
internal static class RetryAdvice
{
    public static IResult RetryAfter(this IResult problem, int seconds) => new RetryAfterResult(problem, seconds);

    private sealed class RetryAfterResult(IResult inner, int seconds) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext)
        {
            httpContext.Response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
            return inner.ExecuteAsync(httpContext);
        }
    }
}
