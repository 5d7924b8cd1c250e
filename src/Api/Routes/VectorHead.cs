using System.ComponentModel;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace LpService.Api.Routes;

/// <summary>The query parameter that spares a reader the tens of megabytes of a large job's vectors.</summary>
internal sealed class VectorHead
{
    public const string Name = "head";

    [FromQuery(Name = Name)]
    [Description("Cuts each vector of more than 5,000 numbers to its first so many. By default they are whole.")]
    public string? Text { get; init; }

    public (int? Count, ValidationProblem? Problem) Read()
    {
        var query = new QueryReader();
        return (query.Integer(Name, Text, least: 1), query.Problem);
    }
}
