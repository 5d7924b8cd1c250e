using System.Text.RegularExpressions;

namespace LpService.Api.Requests;

/// <summary>
/// What in a request is secret: every header value, a URL's user and password, and query values whose names say that they are credentials.
/// </summary>
internal static partial class Secrets
{
    public const string Hidden = "***";

    public static IReadOnlyDictionary<string, string>? HideIn(IReadOnlyDictionary<string, string>? headers) =>
        headers?.ToDictionary(header => header.Key, _ => Hidden);

    public static string HideIn(string url) => QueryCredential().Replace(UserInfo().Replace(url, Hidden + "@"), Hidden);

    /// <summary>The URL in a form that does not depend on its credentials, or on whether they are hidden.</summary>
    public static string RemoveFrom(string url) => QueryCredential().Replace(UserInfo().Replace(url, ""), Hidden);

    public static IEnumerable<string> FindIn(string url) =>
        UserInfo().Match(url).Value.TrimEnd('@').Split(':').Concat(QueryCredential().Matches(url).Select(match => match.Value));

    [GeneratedRegex(@"(?<=^\w+://)[^/?#]*@")]
    private static partial Regex UserInfo();

    // "key" and "code" also name plain parameters of a model, so they count only with a value as long as a credential.
    [GeneratedRegex(
        @"(?<=[?&][\w.-]{0,40}(token|secret|password|passwd|pwd|signature|credential|auth|authorization"
        + @"|(api|access|subscription)[-_]?key)=)[^&#]+"
        + @"|(?<=[?&](key|code|sig)=)([^&#]{12,}|\*{3})",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex QueryCredential();
}
