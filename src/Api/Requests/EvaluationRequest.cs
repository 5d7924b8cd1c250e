using System.Diagnostics.CodeAnalysis;
using LpService.Api.Requests.Arrays;

namespace LpService.Api.Requests;

/// <summary>A job request with a point.</summary>
internal sealed record EvaluationRequest : JobRequest
{
    [SetsRequiredMembers]
    public EvaluationRequest(JobRequest request, RequestArray x)
        : base(request) => X = x;

    /// <summary>The point at which to evaluate f, inside the domain. It may be flat, or nested like a start.</summary>
    public required RequestArray X { get; init; }
}
