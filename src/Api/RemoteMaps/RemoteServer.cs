using System.Globalization;
using System.Net;
using System.Security.Authentication;
using System.Text;
using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Requests;
using LpService.Api.Settings;
using LpService.Solver;

namespace LpService.Api.RemoteMaps;

/// <summary>A reply is JSON, but not what the protocol asks for.</summary>
internal sealed class BadReplyException(string message) : Exception(message);

/// <summary>
/// One job's line to a server of the user's. Calls block the solver's own thread, which spares each evaluation
/// two changes of thread. A failure that may pass is retried; any other is a <see cref="MapException"/> that holds no secret.
/// </summary>
internal sealed class RemoteServer
{
    private const double DefaultTimeoutSeconds = 60;

    private readonly RemoteClients _clients;
    private readonly IRemoteAddress _address;
    private readonly Retries _retries;
    private readonly TimeSpan _timeout;
    private readonly Dictionary<string, string> _headers = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Accept"] = "application/json",
        ["Content-Type"] = "application/json",
        ["User-Agent"] = "LpService",
    };

    private readonly Scrubber _scrubber;
    private bool _closesConnections;

    public RemoteServer(RemoteClients clients, IRemoteAddress address, TimeSpan retryWindow)
    {
        (_clients, _address, _retries) = (clients, address, new(retryWindow, clients.Clock));
        _timeout = TimeSpan.FromSeconds(address.TimeoutSeconds ?? DefaultTimeoutSeconds);
        Url = new(address.Url);
        List<string> secrets = [.. Secrets.FindIn(address.Url).SelectMany(secret => new[] { secret, Uri.UnescapeDataString(secret) })];
        if (Url.UserInfo is { Length: > 0 } user)
        {
            var login = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(user.Contains(':') ? user : $"{user}:"));
            secrets.Add(_headers["Authorization"] = $"Basic {Convert.ToBase64String(login)}");
        }

        foreach (var (name, value) in address.Headers ?? new Dictionary<string, string>())
        {
            secrets.Add(_headers[name] = value);
        }

        _scrubber = new(secrets);
    }

    public Uri Url { get; }

    public string DescribeNonFinite() => $"the reply of {Secrets.HideIn(_address.Url)} holds NaN or infinity";

    /// <summary>Posts <paramref name="body"/>, or gets if it is empty, and reads the reply.</summary>
    /// <param name="url">Where on the server.</param>
    /// <param name="body">JSON.</param>
    /// <param name="x">The point that is asked about, if any, for the message of a failure.</param>
    /// <param name="read">Throws <see cref="BadReplyException"/> for a reply that it cannot use.</param>
    /// <param name="cancellationToken">Ends the call, and any wait to repeat it.</param>
    public T Call<T>(
        Uri url, ReadOnlyMemory<byte> body, ReadOnlySpan<double> x, Func<JsonElement, T> read, CancellationToken cancellationToken)
    {
        var (reply, failure) = _retries.Run(token => Attempt(url, body, token), cancellationToken);
        if (failure is null)
        {
            return Read(url, reply, x, read);
        }

        cancellationToken.ThrowIfCancellationRequested();
        throw Fail(url, x, failure.Description);
    }

    private T Read<T>(Uri url, byte[] reply, ReadOnlySpan<double> x, Func<JsonElement, T> read)
    {
        try
        {
            using var json = LenientJson.Parse(TextDecoding.ToUtf8(reply, contentType: null));
            return read(json.RootElement);
        }
        catch (Exception error) when (error is UnreadableBodyException or BadReplyException or InvalidOperationException)
        {
            throw Fail(url, x, $"{(error is BadReplyException ? error.Message : "The reply is not JSON.")} {Quote(reply)}");
        }
    }

    private CallOutcome Attempt(Uri url, ReadOnlyMemory<byte> body, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(_timeout);
        try
        {
            using var request = CreateRequest(url, body);
            using var response = (_closesConnections ? _clients.Unpooled : _clients.Pooled).Send(request, deadline.Token);

            // An HTTP/1.0 server hangs up without saying so, and the pool would race it for the connection.
            _closesConnections = response.Version == HttpVersion.Version10;
            using var content = response.Content.ReadAsStream(deadline.Token);
            var reply = new byte[content.Length];
            content.ReadExactly(reply);
            return new(reply, response.IsSuccessStatusCode ? null : Describe(response, reply));
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException or ObjectDisposedException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return new([], deadline.IsCancellationRequested
                ? new($"It timed out: no answer in {_timeout.TotalSeconds.ToString(CultureInfo.InvariantCulture)} s. "
                    + "If it needs longer, raise timeoutSeconds.")
                : Describe(error));
        }
    }

    private HttpRequestMessage CreateRequest(Uri url, ReadOnlyMemory<byte> body)
    {
        // Content of a known length: Python's http.server cannot read a chunked body.
        var request = body.IsEmpty
            ? new HttpRequestMessage(HttpMethod.Get, url)
            : new(HttpMethod.Post, url) { Content = new ReadOnlyMemoryContent(body) };
        foreach (var (name, value) in _headers)
        {
            if (!request.Headers.TryAddWithoutValidation(name, value))
            {
                request.Content?.Headers.TryAddWithoutValidation(name, value);
            }
        }

        return request;
    }

    private CallFailure Describe(HttpResponseMessage response, byte[] reply)
    {
        var status = (int)response.StatusCode;
        var redirect = status is >= 300 and < 400
            ? $", a redirect to '{_scrubber.Quote(Secrets.HideIn(response.Headers.Location?.OriginalString ?? ""))}', which is not followed"
            : "";
        return new($"It answered HTTP {status}{redirect}. {Quote(reply)}")
        {
            MayPass = status is 408 or 429 or >= 500,
            RetryAfter = response.Headers.RetryAfter is { } after ? after.Delta ?? after.Date - _clients.Clock.GetUtcNow() : null,
        };
    }

    private CallFailure Describe(Exception error) => error switch
    {
        { InnerException: ForbiddenAddressException refusal } => new(refusal.Message),
        HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } => new(
            $"The reply is too large: the limit is {_clients.Pooled.MaxResponseContentBufferSize} bytes "
            + $"({RequestLimits.Setting(nameof(RequestLimits.ReplyBytes))})."),
        HttpRequestException { HttpRequestError: HttpRequestError.InvalidResponse } =>
            new($"The reply is not HTTP: {_scrubber.Quote(error.Message)}"),
        { InnerException: AuthenticationException refusal } =>
            new($"No secure connection could be made: {_scrubber.Quote(refusal.Message)}"),
        _ => new($"The connection failed: {_scrubber.Quote(error.GetBaseException().Message).TrimEnd('.')}.")
        {
            MayPass = true,
            IsConnectionError = true,
        },
    };

    private string Quote(byte[] reply) =>
        reply.Length == 0 ? "The reply was empty." : $"The reply was: {_scrubber.Quote(Encoding.UTF8.GetString(reply))}";

    private MapException Fail(Uri url, ReadOnlySpan<double> x, string description)
    {
        const int MostShown = 20;
        var shown = string.Join(
            ", ", x[..Math.Min(x.Length, MostShown)].ToArray().Select(value => value.ToString(CultureInfo.InvariantCulture)));
        var point = x.IsEmpty ? "" : $" at x = [{shown}{(x.Length > MostShown ? $", … {x.Length - MostShown} more" : "")}]";
        var role = _address is OracleDomain ? "oracle" : "map";
        return new($"The {role} at {Secrets.HideIn(url.OriginalString)} failed{point}. {description}");
    }
}
