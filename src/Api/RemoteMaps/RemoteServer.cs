using System.Text;
using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Requests;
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

    private readonly Diagnosis _diagnosis;
    private readonly Action<string?>? _onFailure;

    /// <param name="clients">The shared connections.</param>
    /// <param name="address">The server.</param>
    /// <param name="retryWindow">For how long a failing call is repeated.</param>
    /// <param name="onFailure">Told why a call is being repeated, and null when one succeeds.</param>
    public RemoteServer(RemoteClients clients, IRemoteAddress address, TimeSpan retryWindow, Action<string?>? onFailure)
    {
        _clients = clients;
        _address = address;
        _onFailure = onFailure;
        _retries = new(retryWindow, clients.Clock);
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

        _diagnosis = new(clients, address, new Scrubber(secrets));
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
        var shown = x[..Math.Min(x.Length, Diagnosis.MostShown)].ToArray();
        var dimension = x.Length;
        var (reply, failure) = _retries.Run(
            token => _clients.Use(url, connection => Attempt(connection, url, body, token), token),
            onRepeat: passing => _onFailure?.Invoke(Tell(passing)),
            cancellationToken);
        if (failure is not null)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new MapException(Tell(failure));
        }

        _onFailure?.Invoke(null);
        try
        {
            using var json = LenientJson.Parse(TextDecoding.ToUtf8(reply, contentType: null));
            return read(json.RootElement);
        }
        catch (Exception error) when (error is UnreadableBodyException or BadReplyException or InvalidOperationException)
        {
            var fault = error is BadReplyException ? error.Message : "The reply is not JSON.";
            throw new MapException(Tell(new($"{fault} {_diagnosis.Quote(reply)}")));
        }

        string Tell(CallFailure what) => _diagnosis.Tell(url, shown, dimension, what);
    }

    /// <summary>The time-out begins here, once the call has its turn at the server.</summary>
    private CallOutcome Attempt(Connection connection, Uri url, ReadOnlyMemory<byte> body, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(_timeout);
        try
        {
            using var request = CreateRequest(url, body);
            using var response = connection.Send(request, deadline.Token);
            using var content = response.Content.ReadAsStream(deadline.Token);
            var reply = new byte[content.Length];
            content.ReadExactly(reply);
            return new(reply, response.IsSuccessStatusCode ? null : _diagnosis.OfStatus(response, reply));
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or InvalidDataException
                or OperationCanceledException or ObjectDisposedException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return new([], deadline.IsCancellationRequested ? Diagnosis.OfTimeOut(_timeout) : _diagnosis.OfError(error, url));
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
}
