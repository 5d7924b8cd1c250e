using System.Diagnostics.CodeAnalysis;
using LpService.Api.Admission.Binding;
using LpService.Api.Requests;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Admission;

/// <summary>A request that can be solved as it stands, or the answer that says why not.</summary>
internal readonly record struct ReadResult(JobRequest? Request, ProblemHttpResult? Problem)
{
    [MemberNotNullWhen(true, nameof(Request))]
    [MemberNotNullWhen(false, nameof(Problem))]
    public bool IsValid => Request is not null;
}

/// <summary>The way in: bytes, text, JSON, fields, meaning. The content type is not consulted but for a charset.</summary>
internal sealed class JobRequestReader(RequestBinder binder, RequestValidator validator, BodyReader bodies, OwnThreads threads)
{
    public Task<ReadResult> ReadAsync(HttpRequest request) => ReadAsync(request, withPoint: false);

    /// <summary>Reads an <see cref="EvaluationRequest"/>.</summary>
    public Task<ReadResult> ReadWithPointAsync(HttpRequest request) => ReadAsync(request, withPoint: true);

    public ReadResult Read(ReadOnlyMemory<byte> body, string? contentType = null, bool withPoint = false) =>
        Check(Bind(body, contentType, withPoint));

    private Draft Bind(ReadOnlyMemory<byte> body, string? contentType, bool withPoint)
    {
        var faults = new FaultList();
        return new(BodyReader.Bind(body, contentType, faults, fields => binder.Bind(fields, withPoint)), faults);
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
        if (body.Length > BodyReader.QuickBytes)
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
        var (body, refusal) = await bodies.ReadAsync(request);
        return refusal is null ? await ReadAsync(request, body, withPoint) : new(null, refusal);
    }

    /// <summary>A request whose fields are read and whose meaning is not yet checked. It has none if the body is no object.</summary>
    private sealed record Draft(JobRequest? Request, FaultList Faults);
}
