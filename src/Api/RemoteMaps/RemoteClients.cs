using LpService.Api.Security;
using LpService.Api.Settings;
using Microsoft.Extensions.Options;

namespace LpService.Api.RemoteMaps;

/// <summary>The connections that all jobs share, by server.</summary>
internal sealed class RemoteClients(
    GuardedConnector connector,
    CallbackPolicy policy,
    IOptions<RequestLimits> limits,
    IOptions<CallbackOptions> options,
    TimeProvider clock) : IDisposable
{
    private readonly Dictionary<(string Scheme, string Host, int Port), ServerConnections> _servers = [];
    private ITimer? _timer;

    public TimeProvider Clock => clock;

    public CallbackPolicy Policy => policy;

    public int ReplyBytes => limits.Value.ReplyBytes;

    /// <inheritdoc cref="ServerConnections.Use"/>
    public T Use<T>(Uri url, Func<Connection, T> call, CancellationToken cancellationToken)
    {
        var server = Enter(url);
        try
        {
            return server.Use(call, cancellationToken);
        }
        finally
        {
            lock (_servers)
            {
                server.Callers--;
            }
        }
    }

    public void Dispose()
    {
        lock (_servers)
        {
            _timer?.Dispose();
            foreach (var server in _servers.Values)
            {
                server.Dispose();
            }
        }
    }

    private ServerConnections Enter(Uri url)
    {
        var origin = (url.Scheme, url.IdnHost, url.Port);
        lock (_servers)
        {
            if (!_servers.TryGetValue(origin, out var server))
            {
                _servers[origin] = server = new(options.Value.CallsPerServer, () => new Connection(connector, ReplyBytes), clock);
            }

            _timer ??= clock.CreateTimer(_ => CloseIdle(), null, ServerConnections.LockedOutAfter, ServerConnections.LockedOutAfter);
            server.Callers++;
            return server;
        }
    }

    private void CloseIdle()
    {
        lock (_servers)
        {
            foreach (var (origin, server) in _servers)
            {
                if (!server.CloseIdle() && server.Callers == 0)
                {
                    _servers.Remove(origin);
                }
            }

            if (_servers.Count == 0)
            {
                _timer?.Dispose();
                _timer = null;
            }
        }
    }
}
