using System.Net;

namespace LpService.Api.RemoteMaps;

/// <summary>
/// One connection to a user's server, for one call at a time. It uses no proxy and follows no redirect, either of which would get
/// round the address policy.
/// </summary>
internal sealed class Connection : IDisposable
{
    /// <summary>A server that serves one connection at a time then turns to other processes too, however busy this one keeps it.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(5);

    private readonly HttpClient _client;
    private volatile bool _isUnanswered = true;

    public Connection(GuardedConnector connector, int replyBytes) => _client = new(new SocketsHttpHandler
    {
        ConnectCallback = (context, cancellationToken) =>
        {
            _isUnanswered = true;
            return connector.ConnectAsync(context.DnsEndPoint, cancellationToken);
        },
        UseProxy = false,
        AllowAutoRedirect = false,
        UseCookies = false,
        AutomaticDecompression = DecompressionMethods.GZip | DecompressionMethods.Deflate,
        ActivityHeadersPropagator = null,
        PooledConnectionLifetime = Lifetime,
        MaxResponseDrainSize = 0,
        ResponseDrainTimeout = TimeSpan.Zero,
    })
    {
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = replyBytes,
    };

    /// <summary>Whether the server has yet to answer on it, and so may not even have accepted it.</summary>
    public bool IsUnanswered => _isUnanswered;

    /// <summary>Whether the last call left it fit for another.</summary>
    public bool IsReusable { get; private set; }

    /// <summary>The timestamp at which its call began, or at which it fell idle.</summary>
    public long Since { get; set; }

    public HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        IsReusable = false;
        var response = _client.Send(request, cancellationToken);
        _isUnanswered = false;

        // An HTTP/1.0 server hangs up without saying so, and the next call would race it for the connection.
        IsReusable = response.Version != HttpVersion.Version10;
        return response;
    }

    public void Dispose() => _client.Dispose();
}
