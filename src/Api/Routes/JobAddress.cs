using System.ComponentModel;
using LpService.Api.Jobs.State;
using LpService.Api.Security;
using Microsoft.AspNetCore.Mvc;

namespace LpService.Api.Routes;

/// <summary>The parameters that every route of one job has: which job, and who asks.</summary>
internal sealed class JobAddress
{
    [FromRoute(Name = "id")]
    [Description("The job's id.")]
    public required string Id { get; init; }

    public required HttpContext Context { get; init; }

    public JobReference ToReference() => JobReference.Parse(Context.GetOwner(), Id);
}
