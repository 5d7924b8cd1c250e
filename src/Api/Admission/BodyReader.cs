using LpService.Api.Admission.Binding;
using LpService.Api.Parsing;
using LpService.Api.Settings;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Options;

namespace LpService.Api.Admission;

/// <summary>Takes a body from the wire to the fields of a JSON object.</summary>
internal sealed class BodyReader(IOptions<RequestLimits> limits)
{
    /// <summary>Reading more than this may take long enough to hold up other requests if it ran on the thread pool.</summary>
    public const int QuickBytes = 16 << 10;

    /// <summary>What <paramref name="bind"/> makes of the body. Null, with a fault, if that is no JSON object.</summary>
    public static T? Bind<T>(ReadOnlyMemory<byte> body, string? contentType, FaultList faults, Func<Fields, T?> bind)
        where T : class
    {
        try
        {
            using var json = LenientJson.Parse(TextDecoding.ToUtf8(body, contentType));
            return new Field(json.RootElement, FaultList.Body, faults).Object() is { } fields ? bind(fields) : null;
        }
        catch (UnreadableBodyException error)
        {
            faults.Add(FaultList.Body, error.Message);
            return null;
        }
    }

    public async Task<(ReadOnlyMemory<byte> Body, ProblemHttpResult? Refusal)> ReadAsync(HttpRequest request)
    {
        try
        {
            return await ReadWithinLimitAsync(request) is { } body ? (body, null) : (default, TooLarge());
        }
        catch (BadHttpRequestException error)
        {
            return (default, TypedResults.Problem(error.Message, statusCode: error.StatusCode, title: "The body did not arrive whole."));
        }
    }

    private async Task<ReadOnlyMemory<byte>?> ReadWithinLimitAsync(HttpRequest request)
    {
        // The limit is kept here, so that it is the same on every server and the refusal can name it.
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
        {
            serverLimit.MaxRequestBodySize = null;
        }

        if (request.ContentLength > limits.Value.BodyBytes)
        {
            return null;
        }

        using var body = new MemoryStream();
        for (var ended = false; !ended && body.Length <= limits.Value.BodyBytes;)
        {
            var arrived = await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted);
            foreach (var segment in arrived.Buffer)
            {
                body.Write(segment.Span);
            }

            request.BodyReader.AdvanceTo(arrived.Buffer.End);
            ended = arrived.IsCompleted;
        }

        return body.Length <= limits.Value.BodyBytes ? new(body.GetBuffer(), 0, (int)body.Length) : default(ReadOnlyMemory<byte>?);
    }

    private ProblemHttpResult TooLarge() => TypedResults.Problem(
        $"The body is over the limit of {limits.Value.BodyBytes} bytes ({RequestLimits.Setting(nameof(RequestLimits.BodyBytes))}).",
        statusCode: StatusCodes.Status413PayloadTooLarge,
        title: "The request is too large.");
}
