using System.Buffers;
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

    /// <summary>The parser keeps 12 bytes a value, however short. A body may have this many, or one for every 8 bytes allowed.</summary>
    private const int MostValuesAtLeast = 32 << 20;

    /// <summary>How long a form that is announced as too large is read, to learn which part makes it so.</summary>
    private static readonly TimeSpan LookAtOversizeForm = TimeSpan.FromSeconds(1);

    /// <summary>What <paramref name="bind"/> makes of the body. Null, with a fault, if that is no JSON object.</summary>
    public T? Bind<T>(ReadOnlyMemory<byte> body, string? contentType, FaultList faults, Func<Fields, T?> bind)
        where T : class
    {
        try
        {
            var text = TextDecoding.ToUtf8(body, contentType);
            var most = Math.Max(MostValuesAtLeast, limits.Value.BodyBytes / 8);
            if (text.Length > most && text.Span.Count((byte)',') + (2L * text.Span.Count((byte)'[')) > most)
            {
                throw new UnreadableBodyException($"The JSON holds more than {most} values. Upload large arrays as files.");
            }

            using var json = LenientJson.Parse(text);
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
            var body = await ReadUpToLimitAsync(request);
            return Math.Max(body.Length, request.ContentLength ?? 0) <= limits.Value.BodyBytes
                ? (body, null)
                : (default, TooLarge(FormData.DescribeEnd(body, request.ContentType)));
        }
        catch (BadHttpRequestException error)
        {
            return (default, TypedResults.Problem(error.Message, statusCode: error.StatusCode, title: "The body did not arrive whole."));
        }
    }

    /// <summary>The body, or a beginning of it if it is over the limit.</summary>
    private async Task<ReadOnlyMemory<byte>> ReadUpToLimitAsync(HttpRequest request)
    {
        // The limit is kept here, so that it is the same on every server and the refusal can name it.
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
        {
            serverLimit.MaxRequestBodySize = null;
        }

        var limit = limits.Value.BodyBytes;
        var isOversize = request.ContentLength > limit;
        if (isOversize && !FormData.IsDeclared(request.ContentType))
        {
            return default;
        }

        using var impatience = isOversize ? new CancellationTokenSource(LookAtOversizeForm) : null;
        using var stop = impatience?.Token.Register(request.BodyReader.CancelPendingRead);
        var body = new GrowingBuffer(Math.Min(request.ContentLength ?? long.MaxValue, limit + 1));
        for (var ended = false; !ended && body.Length <= limit;)
        {
            var arrived = await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted);
            foreach (var segment in arrived.Buffer.Slice(0, Math.Min(arrived.Buffer.Length, limit + 1 - body.Length)))
            {
                body.Write(segment.Span);
            }

            request.BodyReader.AdvanceTo(arrived.Buffer.End);
            ended = arrived.IsCompleted || arrived.IsCanceled;
        }

        return body.Written;
    }

    private ProblemHttpResult TooLarge(string? place) => TypedResults.Problem(
        $"The body is over the limit of {limits.Value.BodyBytes} bytes ({RequestLimits.Setting(nameof(RequestLimits.BodyBytes))})."
            + (place is null ? "" : $" Reading stopped {place}."),
        statusCode: StatusCodes.Status413PayloadTooLarge,
        title: FaultList.TooLargeTitle);
}
