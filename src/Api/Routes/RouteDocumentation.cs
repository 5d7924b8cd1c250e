using System.Text.Json.Nodes;
using LpService.Api.Jobs.Wire;
using LpService.Api.OpenApi;
using Microsoft.OpenApi;

namespace LpService.Api.Routes;

/// <summary>Tells the OpenAPI document what the handlers' signatures cannot.</summary>
internal static class RouteDocumentation
{
    /// <summary>The parameter is bound as text so that its fault can be named, but it is a whole number.</summary>
    public static RouteHandlerBuilder WithInteger(this RouteHandlerBuilder route, string name) =>
        route.WithSchema(name, () => new OpenApiSchema { Type = JsonSchemaType.Integer, Minimum = "1" });

    public static RouteHandlerBuilder WithVectorHead(this RouteHandlerBuilder route) => route.WithInteger(VectorHead.Name);

    public static RouteHandlerBuilder WithChoice<T>(this RouteHandlerBuilder route, string name)
        where T : struct, Enum => route.WithSchema(name, () => new OpenApiSchema
        {
            Type = JsonSchemaType.String,
            Enum = [.. Enum.GetValues<T>().Select(value => (JsonNode)WireJson.Name(value))],
        });

    public static RouteHandlerBuilder AlsoProducesFile(this RouteHandlerBuilder route, string contentType) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.Responses!["200"].Content![contentType] = new() { Schema = ArraySchemas.File("A file for numpy.load.") };
            return Task.CompletedTask;
        });

    /// <summary>Says what a declared status means on this route, and which headers come with it.</summary>
    public static TBuilder Explains<TBuilder>(
        this TBuilder route, int status, string meaning, params (string Name, string Meaning)[] headers)
        where TBuilder : IEndpointConventionBuilder => route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            var response = (OpenApiResponse)operation.Responses![$"{status}"];
            response.Description = meaning;
            response.Headers = headers.Length == 0 ? null : headers.ToDictionary(
                header => header.Name,
                IOpenApiHeader (header) => new OpenApiHeader
                {
                    Description = header.Meaning,
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                });
            return Task.CompletedTask;
        });

    public static (string, string) RetryAfter => ("Retry-After", "Seconds to wait before asking again.");

    private static RouteHandlerBuilder WithSchema(this RouteHandlerBuilder route, string name, Func<OpenApiSchema> schema) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.Parameters!.OfType<OpenApiParameter>().Single(parameter => parameter.Name == name).Schema = schema();
            return Task.CompletedTask;
        });
}
