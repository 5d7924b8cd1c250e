using System.Globalization;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Requests;
using LpService.Api.Security;
using LpService.Api.Settings;

namespace LpService.Api.RemoteMaps;

/// <summary>Says why a call failed, whether that may pass, and what to do about it, in words that hold no secret.</summary>
internal sealed class Diagnosis(RemoteClients clients, IRemoteAddress address, Scrubber scrubber)
{
    /// <summary>How many coordinates of a point a message shows.</summary>
    public const int MostShown = 20;

    public CallFailure OfStatus(HttpResponseMessage response, byte[] reply)
    {
        var status = (int)response.StatusCode;
        var redirect = status is >= 300 and < 400
            ? $", a redirect to '{scrubber.Quote(Secrets.HideIn(response.Headers.Location?.OriginalString ?? ""))}', which is not followed"
            : "";
        var isVerdict = address is UmBridgeMap && IsUmBridgeVerdict(reply);
        return new($"It answered HTTP {status}{redirect}. {Quote(reply)}")
        {
            MayPass = status is 408 or 429 or >= 500 && !isVerdict,
            MayBeDueToPoint = status is 400 or 422 or 500 && !isVerdict,
            RetryAfter = response.Headers.RetryAfter is { } after ? after.Delta ?? after.Date - clients.Clock.GetUtcNow() : null,
        };
    }

    public static CallFailure OfTimeOut(TimeSpan timeout) => new(
        FormattableString.Invariant($"It timed out: no answer in {timeout.TotalSeconds} s. If it needs longer, raise timeoutSeconds. ")
        + $"If it was busy with other jobs, lower the setting {CallbackOptions.Section}:{nameof(CallbackOptions.CallsPerServer)}.");

    public CallFailure OfError(Exception error, Uri url) => error switch
    {
        { InnerException: ForbiddenAddressException refusal } => new(refusal.Message),
        InvalidDataException => new("The reply is not compressed as its Content-Encoding says."),
        HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } => new(
            $"The reply is too large: the limit is {clients.ReplyBytes} bytes "
            + $"({RequestLimits.Setting(nameof(RequestLimits.ReplyBytes))})."),
        HttpRequestException { HttpRequestError: HttpRequestError.InvalidResponse } =>
            new($"The reply is not HTTP: {scrubber.Quote(error.Message)}"),
        { InnerException: AuthenticationException refusal } => OfHandshake(refusal),
        _ => OfConnection(error, url),
    };

    public string Quote(byte[] reply) =>
        reply.Length == 0 ? "The reply was empty." : $"The reply was: {scrubber.Quote(Encoding.UTF8.GetString(reply))}";

    /// <summary>The whole message.</summary>
    /// <param name="url">What was called.</param>
    /// <param name="shown">The first coordinates of the point that was asked about, if any.</param>
    /// <param name="dimension">How many it has.</param>
    /// <param name="failure">What went wrong.</param>
    public string Tell(Uri url, double[] shown, int dimension, CallFailure failure)
    {
        var coordinates = string.Join(", ", shown.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        var more = dimension > shown.Length ? $", … {dimension - shown.Length} more" : "";
        var point = dimension == 0 ? "" : $" at x = [{coordinates}{more}]";
        var role = address is OracleDomain ? "oracle" : "map";
        var message = $"The {role} at {Secrets.HideIn(url.OriginalString)} failed{point}. {failure.Description}";
        return failure.MayBeDueToPoint && dimension > 0 && address is RemoteMapRequest
            ? $"{message.TrimEnd('.')}. If f is undefined at this point, answer NaN there, and the solver backs away."
            : message;
    }

    /// <summary>An UM-Bridge server sends InvalidOutput with status 500, though it is about the model and will not pass.</summary>
    private static bool IsUmBridgeVerdict(byte[] reply)
    {
        try
        {
            return JsonElement.Parse(reply).Find("error")?.Find("type") is { } type
                && JsonValues.TryGetString(type) is "InvalidOutput" or "InvalidInput" or "ModelNotFound" or "UnsupportedFeature";
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    private CallFailure OfHandshake(AuthenticationException refusal)
    {
        var advice = refusal.Message.Contains("certificate", StringComparison.OrdinalIgnoreCase)
            ? " To trust a private authority on Linux, start the service with SSL_CERT_FILE set to a PEM file that holds its certificate."
            : "";
        return new($"No secure connection could be made: {scrubber.Quote(refusal.Message).TrimEnd('.')}.{advice}");
    }

    private CallFailure OfConnection(Exception error, Uri url)
    {
        var cause = error.GetBaseException();
        var neverConnected = error is HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError };
        var advice = neverConnected && Listening.IsLoopbackHost(url.IdnHost) ? clients.Policy.LoopbackAdvice : "";
        return new($"The connection failed: {scrubber.Quote(cause.Message).TrimEnd('.')}.{advice}")
        {
            MayPass = true,
            IsConnectionError = true,

            // Python's http.server hangs up when its handler throws.
            MayBeDueToPoint = cause is HttpIOException { HttpRequestError: HttpRequestError.ResponseEnded }
                or SocketException { SocketErrorCode: SocketError.ConnectionReset },
        };
    }
}
