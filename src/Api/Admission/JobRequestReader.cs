using System.Diagnostics.CodeAnalysis;
using LpService.Api.Admission.Binding;
using LpService.Api.Parsing;
using LpService.Api.Requests;
using LpService.Api.Settings;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Options;

namespace LpService.Api.Admission;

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

    public ReadResult Read(ReadOnlyMemory<byte> body, string? contentType = null, bool withPoint = false) =>
        Check(Bind(body, contentType, withPoint));

    private Draft Bind(ReadOnlyMemory<byte> body, string? contentType, bool withPoint)
    {
        var faults = new FaultList();
        try
        {
            using var json = LenientJson.Parse(TextDecoding.ToUtf8(body, contentType));
            var fields = new Field(json.RootElement, FaultList.Body, faults).Object();
            return new(fields is null ? null : binder.Bind(fields, withPoint), faults);
        }
        catch (UnreadableBodyException error)
        {
            faults.Add(FaultList.Body, error.Message);
            return new(null, faults);
        }
    }

    private ReadResult Check(Draft draft)
    {
        if (draft.Request is not null)
        {
            validator.Validate(draft.Request, draft.Faults);
        }

        return draft.Faults.Count == 0 ? new(draft.Request, null) : new(null, draft.Faults.ToProblem());
    }

    private async Task<ReadResult> ReadAsync(HttpRequest request, ReadOnlyMemory<byte> body, bool withPoint)
    {
        if (body.Length > QuickBodyBytes)
        {
            return await AsideAsync(() => Read(body, request.ContentType, withPoint));
        }

        // A polytope is short to write and long to check.
        var draft = Bind(body, request.ContentType, withPoint);
        return draft.Request?.Domain is PolytopeDomain ? await AsideAsync(() => Check(draft)) : Check(draft);

        Task<ReadResult> AsideAsync(Func<ReadResult> work) =>
            threads.RunAsync(work, waitsOnServer: false, request.HttpContext.RequestAborted);
    }

    private async Task<ReadResult> ReadAsync(HttpRequest request, bool withPoint)
    {
        try
        {
            return await ReadBodyAsync(request) is { } body ? await ReadAsync(request, body, withPoint) : TooLarge();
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

    /// <summary>A request whose fields are read and whose meaning is not yet checked. It has none if the body is no object.</summary>
    private sealed record Draft(JobRequest? Request, FaultList Faults);
}
