using System.Globalization;
using System.Text.RegularExpressions;
using LpService.Api.Jobs.Wire;

namespace LpService.Api.Routes;

/// <summary>The headers with which a client waits for a job: Prefer (RFC 7240) and Retry-After.</summary>
internal static partial class Waiting
{
    public const string PreferDescription =
        "wait=N holds the answer until the job ends or has a question, for at most N seconds (600 at most).";

    private const double MostSeconds = 600;

    /// <summary>Zero if no wait is asked for. A preference that cannot be read is ignored, as the RFC requires.</summary>
    public static TimeSpan Parse(string? prefer) => WaitPreference().Match(prefer ?? "") is { Success: true } match
        ? TimeSpan.FromSeconds(Math.Min(MostSeconds, double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)))
        : TimeSpan.Zero;

    public static void AdviseRetry(HttpResponse response, Job job)
    {
        if (!job.IsAtRest)
        {
            response.Headers.RetryAfter = "1";
        }
    }

    [GeneratedRegex("""(?:^|[,;])\s*wait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)"?\s*(?:$|[,;])""", RegexOptions.IgnoreCase)]
    private static partial Regex WaitPreference();
}
