using System.Text.Json;
using LpService.Api.Requests;
using LpService.Api.Requests.Arrays;
using LpService.Api.Security;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace LpService.Api.OpenApi;

/// <summary>The OpenAPI document and Swagger UI. Descriptions come from the XML comments of the wire types.</summary>
internal static class ApiDocument
{
    private const string BearerScheme = "bearer";

    /// <summary>These differ from field to field, so they cannot be shared components.</summary>
    private static readonly Type[] Inlined = [typeof(Numeric), typeof(RequestArray), typeof(JsonElement?), typeof(JsonElement)];

    public static WebApplicationBuilder AddApiDocument(this WebApplicationBuilder builder)
    {
        builder.Services.AddOpenApi(options =>
        {
            options.CreateSchemaReferenceId = type =>
                Inlined.Contains(type.Type) ? null : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
            options.AddSchemaTransformer<SchemaDetails>().AddOperationTransformer(DescribeAccess).AddDocumentTransformer(DescribeService);
        });
        return builder;
    }

    public static WebApplication MapApiDocument(this WebApplication app)
    {
        app.MapOpenApi();
        app.UseSwaggerUI(options =>
        {
            options.SwaggerEndpoint("../openapi/v1.json", "LpService");
            options.DocumentTitle = "LpService API";
            options.EnableTryItOutByDefault();
        });
        return app;
    }

    public static RouteHandlerBuilder AcceptsJobRequest(this RouteHandlerBuilder route) =>
        route.Accepts<JobRequest>(RequestExamples.ForJobs).AcceptsForm("start");

    public static RouteHandlerBuilder AcceptsEvaluationRequest(this RouteHandlerBuilder route) =>
        route.Accepts<EvaluationRequest>(RequestExamples.ForEvaluation).AcceptsForm("start", "x");

    public static RouteHandlerBuilder AcceptsAnswer(this RouteHandlerBuilder route) => route.Accepts<Answer>(RequestExamples.ForAnswer);

    // Naming a content type here would make routing answer 415 to curl's default one.
    private static RouteHandlerBuilder Accepts<T>(
        this RouteHandlerBuilder route, Func<Dictionary<string, IOpenApiExample>> examples) => route
        .WithMetadata(new AcceptsMetadata([], typeof(T)))
        .ProducesValidationProblem()
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
        .AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.RequestBody!.Content!["application/json"].Examples = examples();

            // Swagger UI fills this in, so that Execute shows the answer and not a job to poll.
            operation.Parameters?.OfType<OpenApiParameter>().FirstOrDefault(parameter => parameter.Name == "Prefer")?.Example = "wait=30";
            return Task.CompletedTask;
        });

    private static RouteHandlerBuilder AcceptsForm(this RouteHandlerBuilder route, params string[] points) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.RequestBody!.Content!["multipart/form-data"] = new() { Schema = ArraySchemas.Form(points) };
            return Task.CompletedTask;
        });

    private static Task DescribeAccess(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellationToken)
    {
        if (context.Description.RelativePath?.StartsWith("v1/", StringComparison.Ordinal) == true)
        {
            operation.Security = [new() { [new(BearerScheme, context.Document)] = [] }];
            if (context.ApplicationServices.GetRequiredService<ApiKeys>().AreRequired)
            {
                operation.Responses?.TryAdd("401", new OpenApiResponse { Description = "The API key is missing or not known." });
            }
            else
            {
                operation.Security.Add([]);
            }
        }

        return Task.CompletedTask;
    }

    private static Task DescribeService(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellationToken)
    {
        document.Info = new()
        {
            Title = "LpService",
            Version = "v1",
            Description = "Finds x = f(x) in a convex set, or a certificate of why it could not. "
                + "To try it, open POST /v1/jobs, pick an example and press Execute.",
        };

        // Without a server, calls go to wherever the document came from, which is right behind a proxy too.
        document.Servers = [];
        document.Tags = document.Tags?.OrderBy(tag => tag.Name, StringComparer.Ordinal).ToHashSet();
        document.AddComponent(BearerScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = $"A key from the setting {ApiKeys.Setting}. None is needed if that is not set.",
        });
        SchemaDetails.LiftDescriptions(document);
        return Task.CompletedTask;
    }
}
