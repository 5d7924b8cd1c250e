using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Options;

namespace LpService.Api.Requests;

/// <summary>A request that can be solved as it stands, or the answer that says why not.</summary>
internal readonly record struct ReadResult(JobRequest? Request, ProblemHttpResult? Problem)
{
    [MemberNotNullWhen(true, nameof(Request))]
    [MemberNotNullWhen(false, nameof(Problem))]
    public bool IsValid => Request is not null;
}

/// <summary>The way in: bytes, text, JSON, fields, meaning. The content type is not consulted but for a charset.</summary>
internal sealed class JobRequestReader(RequestBinder binder, RequestValidator validator, OwnThreads threads, IOptions<RequestLimits> limits)
{
    // Checking more than this may take long enough to hold up other requests if it ran on the thread pool.
    private const int QuickBodyBytes = 16 << 10;

    public Task<ReadResult> ReadAsync(HttpRequest request) => ReadAsync(request, withPoint: false);

    /// <summary>Reads an <see cref="EvaluationRequest"/>.</summary>
    public Task<ReadResult> ReadWithPointAsync(HttpRequest request) => ReadAsync(request, withPoint: true);

    public ReadResult Read(ReadOnlyMemory<byte> body, string? contentType = null, bool withPoint = false)
    {
        var faults = new FaultList();
        try
        {
            using var json = LenientJson.Parse(TextDecoding.ToUtf8(body, contentType));
            if (new Field(json.RootElement, FaultList.Body, faults).Object() is { } fields)
            {
                var request = binder.Bind(fields, withPoint);
                validator.Validate(request, faults);
                if (faults.Count == 0)
                {
                    return new(request, null);
                }
            }
        }
        catch (UnreadableBodyException error)
        {
            faults.Add(FaultList.Body, error.Message);
        }

        return new(null, faults.ToProblem());
    }

    private async Task<ReadResult> ReadAsync(HttpRequest request, bool withPoint)
    {
        try
        {
            return await ReadBodyAsync(request) switch
            {
                null => TooLarge(),
                { Length: <= QuickBodyBytes } body => Read(body, request.ContentType, withPoint),
                { } body => await threads.RunAsync(
                    () => Read(body, request.ContentType, withPoint), waitsOnServer: false, request.HttpContext.RequestAborted),
            };
        }
        catch (BadHttpRequestException error)
        {
            return new(null, TypedResults.Problem(error.Message, statusCode: error.StatusCode, title: "The body did not arrive whole."));
        }
    }

    private async Task<ReadOnlyMemory<byte>?> ReadBodyAsync(HttpRequest request)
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

    private ReadResult TooLarge() => new(null, TypedResults.Problem(
        $"The body is over the limit of {limits.Value.BodyBytes} bytes ({RequestLimits.Setting(nameof(RequestLimits.BodyBytes))}).",
        statusCode: StatusCodes.Status413PayloadTooLarge,
        title: "The request is too large."));
}
