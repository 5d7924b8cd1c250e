using LpService.Api.Settings;
using Microsoft.Extensions.Options;

namespace LpService.Api.RemoteMaps;

/// <summary>
/// The HTTP clients that all jobs share. They use no proxy and follow no redirect, either of which would get round the address
/// policy.
/// </summary>
internal sealed class RemoteClients(GuardedConnector connector, IOptions<RequestLimits> limits, TimeProvider clock) : IDisposable
{
    /// <summary>Keeps connections alive.</summary>
    public HttpClient Pooled { get; } = Create(connector, limits.Value, TimeSpan.FromMinutes(5));

    /// <summary>Opens a connection for each call.</summary>
    public HttpClient Unpooled { get; } = Create(connector, limits.Value, TimeSpan.Zero);

    public TimeProvider Clock => clock;

    public void Dispose()
    {
        Pooled.Dispose();
        Unpooled.Dispose();
    }

    private static HttpClient Create(GuardedConnector connector, RequestLimits limits, TimeSpan connectionLifetime) =>
        new(new SocketsHttpHandler
        {
            ConnectCallback = (context, cancellationToken) => connector.ConnectAsync(context.DnsEndPoint, cancellationToken),
            UseProxy = false,
            AllowAutoRedirect = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            PooledConnectionLifetime = connectionLifetime,
            MaxResponseDrainSize = 0,
            ResponseDrainTimeout = TimeSpan.Zero,
        })
        {
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = limits.ReplyBytes,
        };
}
