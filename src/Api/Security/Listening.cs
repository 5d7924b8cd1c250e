using System.Net;
using LpService.Api.Settings;

namespace LpService.Api.Security;

/// <summary>Where Kestrel is about to listen, worked out from the settings with Kestrel's own precedence.</summary>
internal sealed class Listening(IConfiguration configuration)
{
    /// <summary>The addresses that other machines can reach.</summary>
    public IReadOnlyList<string> Exposed { get; } = [.. Addresses(configuration).Where(address => !IsLocal(address))];

    public bool IsLoopbackOnly => Exposed.Count == 0;

    /// <summary>Whether a name or a literal address means this machine without asking DNS.</summary>
    public static bool IsLoopbackHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static string[] Addresses(IConfiguration configuration)
    {
        string[] endpoints =
            [.. configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"]).OfType<string>()];
        var hosting = Split(WebHostDefaults.ServerUrlsKey) is { Length: > 0 } urls
            ? urls
            : [
                .. Split(WebHostDefaults.HttpPortsKey).Select(port => $"http://*:{port}"),
                .. Split(WebHostDefaults.HttpsPortsKey).Select(port => $"https://*:{port}"),
            ];
        var prefersHosting = configuration[WebHostDefaults.PreferHostingUrlsKey]?.ToLowerInvariant() is "true" or "1";
        return endpoints.Length == 0 || (prefersHosting && hosting.Length > 0) ? hosting : endpoints;

        string[] Split(string key) =>
            configuration[key]?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
    }

    // Kestrel binds every interface for any host name but localhost.
    private static bool IsLocal(string address)
    {
        try
        {
            var binding = BindingAddress.Parse(address);
            return binding.IsUnixPipe || binding.IsNamedPipe || IsLoopbackHost(binding.Host);
        }
        catch (FormatException)
        {
            throw new SettingException($"Cannot listen on '{address}'. Write an address such as http://127.0.0.1:5080.");
        }
    }
}
