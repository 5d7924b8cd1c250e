using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Api.Requests.Arrays;

namespace LpService.Api.Requests;

/// <summary>The map f: a formula, a server of yours that computes it, or a client that answers the job's questions.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(ExpressionMap), "expression")]
[JsonDerivedType(typeof(CallbackMap), "callback")]
[JsonDerivedType(typeof(UmBridgeMap), "umbridge")]
[JsonDerivedType(typeof(ClientMap), "client")]
internal abstract record MapRequest;

/// <summary>The service calls nobody. The job shows a question, and you post f at its point to the job's answer route.</summary>
internal sealed record ClientMap : MapRequest;

/// <summary>A map written in a subset of NumPy.</summary>
internal sealed record ExpressionMap : MapRequest
{
    /// <summary>f(x) in terms of the array x, such as M @ tanh(x) + b. Statements "name = …" may come first.</summary>
    public required string Expression { get; init; }

    /// <summary>The numbers, arrays and sparse matrices that the expression names. Letter case matters.</summary>
    public IReadOnlyDictionary<string, RequestArray>? Parameters { get; init; }
}

/// <summary>Where a server of the user's is, and how to call it.</summary>
internal interface IRemoteAddress
{
    string Url { get; }

    IReadOnlyDictionary<string, string>? Headers { get; }

    double? TimeoutSeconds { get; }
}

internal abstract record RemoteMapRequest : MapRequest, IRemoteAddress
{
    /// <summary>The http or https address of your server. Redirects are not followed.</summary>
    public required string Url { get; init; }

    /// <summary>Sent with each call. The values are never shown or logged, and are erased when the job ends.</summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }

    /// <summary>How long one call may take. Default 60.</summary>
    public double? TimeoutSeconds { get; init; }
}

/// <summary>A server that answers a POST of {"x": […]} with {"fx": […]} or a bare array.</summary>
internal sealed record CallbackMap : RemoteMapRequest;

/// <summary>A model on an UM-Bridge server, protocol 1.0. Its input vectors, end to end, are x, and its output vectors f(x).</summary>
internal sealed record UmBridgeMap : RemoteMapRequest
{
    /// <summary>The model's name. It may be left out if the server has only one.</summary>
    public string? Model { get; init; }

    /// <summary>An object that is handed to the model with each call.</summary>
    public JsonElement? Config { get; init; }
}
