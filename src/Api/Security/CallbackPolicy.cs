using System.Net;
using LpService.Api.Settings;

namespace LpService.Api.Security;

/// <summary>Which addresses the service may call for a user, who must not reach through it into the network that it stands in.</summary>
internal sealed class CallbackPolicy(IConfiguration configuration, Listening listening)
{
    public const string Setting = "LpService:Callbacks:AllowedHosts";

    private readonly Func<string, IPAddress, bool>[] _listed = [.. configuration.GetList(Setting).Select(ParseEntry)];

    // Microsoft's images set this variable.
    private readonly bool _isInContainer = configuration["DOTNET_RUNNING_IN_CONTAINER"]?.ToLowerInvariant() is "true" or "1";

    /// <summary>A sentence, with a space before it, for a user who could not reach loopback. Empty outside a container.</summary>
    public string LoopbackAdvice => _isInContainer
        ? " The service runs in a container, where loopback is the container itself. For its host, write host.docker.internal."
        : "";

    /// <summary>Why <paramref name="host"/> may not be called at <paramref name="address"/>, or null if it may.</summary>
    public string? FindObjection(string host, IPAddress address) => AddressKinds.Classify(address) switch
    {
        AddressKind.Public => null,
        AddressKind.LinkLocal => $"{host} is a link-local or cloud metadata address. These are never called, even if listed in {Setting}.",
        AddressKind.Reserved => $"{host} is not the address of one server, and is never called, even if listed in {Setting}. "
            + $"For a server on this machine, write 127.0.0.1.{LoopbackAdvice}",
        _ when _listed.Any(matches => matches(host.TrimEnd('.'), AddressKinds.Unmap(address))) => null,
        AddressKind.Loopback when listening.IsLoopbackOnly => null,
        AddressKind.Loopback =>
            $"{host} is a loopback address, and the service listens beyond loopback. To allow it, list it in the setting {Setting}."
            + LoopbackAdvice,
        _ => $"{host} is a private address. To allow it, list it in the setting {Setting}.",
    };

    /// <summary>The objection that can be raised without asking DNS. A name is judged each time it is connected to.</summary>
    public string? FindObjection(Uri url) =>
        IPAddress.TryParse(url.IdnHost, out var address) ? FindObjection(url.Host, address)
        : url.IdnHost == "localhost" ? FindObjection(url.Host, IPAddress.Loopback)
        : null;

    private static Func<string, IPAddress, bool> ParseEntry(string entry)
    {
        if (IPNetwork.TryParse(entry, out var range))
        {
            return (_, address) => range.Contains(address);
        }

        if (IPAddress.TryParse(entry, out var single))
        {
            return (_, address) => AddressKinds.Unmap(single).Equals(address);
        }

        var isWildcard = entry.StartsWith("*.", StringComparison.Ordinal);
        if (Uri.CheckHostName(isWildcard ? entry[2..] : entry) != UriHostNameType.Dns)
        {
            throw new SettingException(
                $"{Setting} holds '{entry}'. Write host names, *.domain, addresses or ranges such as 10.0.0.0/8, with no scheme or port.");
        }

        return isWildcard
            ? (host, _) => host.EndsWith(entry[1..], StringComparison.OrdinalIgnoreCase)
            : (host, _) => host.Equals(entry, StringComparison.OrdinalIgnoreCase);
    }
}
