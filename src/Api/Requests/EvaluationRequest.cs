using System.Diagnostics.CodeAnalysis;

namespace LpService.Api.Requests;

/// <summary>A job request with a point.</summary>
internal sealed record EvaluationRequest : JobRequest
{
    [SetsRequiredMembers]
    public EvaluationRequest(JobRequest request, IReadOnlyList<double> x)
        : base(request) => X = x;

    /// <summary>The point at which to evaluate f, inside the domain.</summary>
    public required IReadOnlyList<double> X { get; init; }
}
