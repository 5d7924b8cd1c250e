using System.Diagnostics.CodeAnalysis;
using LpService.Api.Admission.Binding;
using LpService.Api.Admission.Uploads;
using LpService.Api.Parsing;
using LpService.Api.Requests;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Options;

namespace LpService.Api.Admission;

/// <summary>A request that can be solved as it stands.</summary>
/// <param name="Request">What it asks, with the content of its files.</param>
/// <param name="Files">Those files as they came, under distinct names.</param>
/// <param name="EstimatedBytes">About how much memory its solve needs.</param>
internal sealed record Admitted(JobRequest Request, IReadOnlyList<Part> Files, long EstimatedBytes);

/// <summary>A request that is admitted, or the answer that says why not.</summary>
internal readonly record struct ReadResult(Admitted? Admitted, ProblemHttpResult? Problem)
{
    public JobRequest? Request => Admitted?.Request;

    [MemberNotNullWhen(true, nameof(Admitted), nameof(Request))]
    [MemberNotNullWhen(false, nameof(Problem))]
    public bool IsValid => Admitted is not null;
}

/// <summary>The shape of x in the caller's job of that id, or null if there is no such job.</summary>
internal delegate Task<int[]?> FindShape(string jobId);

/// <summary>The way in: bytes, parts, text, JSON, fields, meaning. The content type gives only a charset or a form's boundary.</summary>
internal sealed class JobRequestReader(
    RequestBinder binder, RequestValidator validator, BodyReader bodies, OwnThreads threads, IOptions<RequestLimits> limits)
{
    /// <summary>Loops and calls are unrolled as an expression is compiled.</summary>
    private static readonly string[] UnrolledWords = ["for", "def", "lambda"];

    public Task<ReadResult> ReadAsync(HttpRequest request, FindShape findShape) => ReadAsync(request, findShape, withPoint: false);

    /// <summary>Reads an <see cref="EvaluationRequest"/>.</summary>
    public Task<ReadResult> ReadWithPointAsync(HttpRequest request, FindShape findShape) => ReadAsync(request, findShape, withPoint: true);

    /// <summary>Reads a request that takes nothing from an earlier job.</summary>
    public ReadResult Read(ReadOnlyMemory<byte> body, string? contentType = null, bool withPoint = false) =>
        Check(Bind(Open(body, contentType, withPoint, CancellationToken.None), withPoint));

    /// <summary>Whether it may be long to check, although it is short to write.</summary>
    private static bool MayTakeLong(JobRequest request) =>
        request.Domain is PolytopeDomain
        || request.Domain.CountCoordinates() > VectorBytes.LongestShort
        || UnrolledWords.Any($"{(request.Map as ExpressionMap)?.Expression} {(request.Operators as WrittenOperators)?.Features}".Contains);

    private async Task<ReadResult> ReadAsync(HttpRequest http, FindShape findShape, bool withPoint)
    {
        var (body, refusal) = await bodies.ReadAsync(http);
        if (refusal is not null)
        {
            return new(null, refusal);
        }

        var aborted = http.HttpContext.RequestAborted;
        var type = http.ContentType;
        var isLong = body.Length > BodyReader.QuickBytes || FormData.FindBoundary(body.Span, type) is not null;
        var draft = await RunAsync(() => Bind(Open(body, type, withPoint, aborted), withPoint));
        if (draft.Request is { ContinueFrom: { } earlier, Axes: [var dimension] } && await findShape(earlier) is { } shape
            && (shape.Length > 1 || shape[0] != dimension || draft.Faults.Count > 0))
        {
            draft = await RunAsync(() => Bind(draft.Envelope, withPoint, shape));
        }

        isLong |= draft.Request is not null && MayTakeLong(draft.Request);
        return await RunAsync(() => Check(draft));

        Task<T> RunAsync<T>(Func<T> work) => isLong ? threads.RunAsync(work, waitsOnServer: false, aborted) : Task.FromResult(work());
    }

    private Envelope Open(ReadOnlyMemory<byte> body, string? contentType, bool withPoint, CancellationToken aborted) =>
        Envelope.Open(body, contentType, withPoint ? ["start", "x"] : ["start"], new(limits.Value.UnpackedBytes, aborted));

    private Draft Bind(Envelope envelope, bool withPoint, int[]? inherited = null)
    {
        var faults = new FaultList();
        var request = envelope.Refusal is null
            ? bodies.Bind(envelope.Json, envelope.ContentType, faults, fields => binder.Bind(fields, envelope.Arrays, withPoint, inherited))
            : null;
        return new(envelope, request, faults, withPoint);
    }

    private ReadResult Check(Draft draft)
    {
        var (envelope, request, faults, withPoint) = draft;
        if (request is null)
        {
            return new(null, envelope.Refusal ?? faults.ToProblem());
        }

        var bytes = validator.Validate(request, faults);

        // Last, since a point at fault leaves the shape in doubt, and one that is only missing does not.
        if (withPoint && request is not EvaluationRequest && !faults.Touches("x"))
        {
            faults.Add("x", "Required: the point at which to evaluate f.");
        }

        return faults.Count == 0 ? new(new(request, envelope.Files, bytes), null) : new(null, faults.ToProblem());
    }

    /// <summary>A request whose fields are read and whose meaning is not yet checked. It has none if the body is no object.</summary>
    private sealed record Draft(Envelope Envelope, JobRequest? Request, FaultList Faults, bool WithPoint);
}
