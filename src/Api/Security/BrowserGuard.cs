using LpService.Api.Settings;

namespace LpService.Api.Security;

/// <summary>
/// Keeps web pages from driving a service that has no keys. A page can post to any address, which its Origin gives away,
/// or point its own name at this machine, which the Host gives away.
/// </summary>
internal sealed class BrowserGuard(IConfiguration configuration, Listening listening)
{
    public const string Setting = "LpService:TrustedHosts";

    private const string Remedy = $"List the name in the setting {Setting}, or set {ApiKeys.Setting}.";

    private readonly HashSet<string> _trusted = new(configuration.GetList(Setting), StringComparer.OrdinalIgnoreCase);

    /// <summary>Why the request is refused, or null if it is not.</summary>
    public string? FindObjection(HttpRequest request)
    {
        // Prometheus and orchestrators ask by a container's name or address. What they read is open to all where there are keys, too.
        if (request.Path.StartsWithSegments("/health") || request.Path.StartsWithSegments("/metrics"))
        {
            return null;
        }

        if (!IsOwnHost(request.Host))
        {
            return $"The service has no API keys, and the Host header does not name this machine. {Remedy}";
        }

        var origin = request.Headers.Origin;
        return origin.Count == 0 || IsOwnOrigin(origin.ToString(), request.Host)
            ? null
            : $"The service has no API keys, and the Origin header shows a page from another site. {Remedy}";
    }

    // Beyond loopback the service cannot know its own names unless it is told them.
    private bool IsOwnHost(HostString host) =>
        (!listening.IsLoopbackOnly && _trusted.Count == 0)
        || !host.HasValue || Listening.IsLoopbackHost(host.Host) || _trusted.Contains(host.Host);

    private bool IsOwnOrigin(string text, HostString host)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var origin) || origin.Scheme is not ("http" or "https"))
        {
            return false;
        }

        var isSameHost = origin.Host.Equals(host.Host, StringComparison.OrdinalIgnoreCase)
            || (Listening.IsLoopbackHost(origin.Host) && Listening.IsLoopbackHost(host.Host));
        var isSamePort = host.Port is { } port ? origin.Port == port : origin.IsDefaultPort;
        return (isSameHost && isSamePort) || _trusted.Contains(origin.Host);
    }
}
