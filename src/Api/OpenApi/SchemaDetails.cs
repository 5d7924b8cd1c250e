using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using LpService.Api.Admission.Binding;
using LpService.Api.Requests;
using LpService.Api.Requests.Arrays;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace LpService.Api.OpenApi;

/// <summary>Adds what the generator cannot see: fields of several shapes, and the meaning of fields that the framework declares.</summary>
internal sealed class SchemaDetails : IOpenApiSchemaTransformer
{
    private static readonly Dictionary<string, string> ProblemFields = new()
    {
        ["type"] = "A URI for the kind of problem.",
        ["title"] = "The problem in a few words.",
        ["status"] = "The HTTP status code.",
        ["detail"] = "What went wrong, and what to do about it.",
        ["instance"] = "A URI for this occurrence, if there is one.",
        ["errors"] = "The messages for each field at fault, by its path, such as norm.p. The path $ is the body as a whole.",
    };

    public async Task TransformAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellationToken)
    {
        var type = context.JsonTypeInfo.Type;
        if (type == typeof(Numeric))
        {
            var shapes = (context.JsonPropertyInfo?.AttributeProvider as MemberInfo)?.GetCustomAttribute<ShapesAttribute>();
            schema.OneOf = [.. Alternatives(shapes!)];
        }
        else if (type == typeof(RequestArray))
        {
            schema.OneOf = ArraySchemas.Point();
        }
        else if (type == typeof(IReadOnlyDictionary<string, RequestArray>))
        {
            schema.AdditionalProperties = new OpenApiSchema { OneOf = ArraySchemas.Parameter() };
        }
        else if (type == typeof(double[]) && schema.Type is null)
        {
            // The generator cannot see through a converter.
            schema.Type = JsonSchemaType.Array | JsonSchemaType.Null;
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.Number, Format = "double" };
        }
        else if (schema.Type is { } types && (types & (JsonSchemaType.Number | JsonSchemaType.Integer)) != 0)
        {
            // Numbers in quotes are forgiven, but generated clients should send and expect plain ones.
            (schema.Type, schema.Pattern) = (types & ~JsonSchemaType.String, null);
        }
        else if (schema is { Type: null, Enum: { } names })
        {
            (schema.Type, schema.Enum) = (JsonSchemaType.String, [.. names.Where(name => name?.GetValueKind() == JsonValueKind.String)]);
        }
        else if (schema.Discriminator is { } discriminator)
        {
            foreach (var kind in schema.AnyOf ?? [])
            {
                kind.Properties![discriminator.PropertyName!].Description = "Which kind this is.";
            }
        }
        else if (type.IsAssignableTo(typeof(ProblemDetails)))
        {
            await DescribeProblemAsync(schema, context, cancellationToken);
        }
    }

    /// <summary>An optional field is "null or a component", with its description on the component, where viewers fold it away.</summary>
    public static void LiftDescriptions(OpenApiDocument document)
    {
        var fields = document.Components!.Schemas!.Values.SelectMany(schema => schema.Properties?.Values ?? []);
        foreach (var field in fields.OfType<OpenApiSchema>())
        {
            field.Description ??= field.OneOf?.OfType<OpenApiSchemaReference>().FirstOrDefault()?.Description;
        }
    }

    private static IEnumerable<IOpenApiSchema> Alternatives(ShapesAttribute allowed)
    {
        var schema = new OpenApiSchema { Type = JsonSchemaType.Number, Format = "double" };
        foreach (var shape in new[] { Shape.Number, Shape.Vector, Shape.Matrix })
        {
            if (allowed.Shapes.HasFlag(shape))
            {
                yield return schema;
            }

            var entry = allowed.EntriesMayBeOpen
                ? new() { OneOf = [schema, Words(allowed), new OpenApiSchema { Type = JsonSchemaType.Null }, ArraySchemas.Row()] }
                : schema;
            schema = new() { Type = JsonSchemaType.Array, Items = entry, MinItems = 1 };
        }

        if (allowed.Words.Count > 0)
        {
            yield return Words(allowed);
        }
    }

    private static OpenApiSchema Words(ShapesAttribute allowed) =>
        new() { Type = JsonSchemaType.String, Enum = [.. allowed.Words.Select(word => (JsonNode)word)] };

    private static async Task DescribeProblemAsync(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellationToken)
    {
        schema.Description = "Problem details, as in RFC 9457.";
        foreach (var (name, property) in schema.Properties!)
        {
            property.Description = ProblemFields.GetValueOrDefault(name, property.Description!);
        }

        if (context.JsonTypeInfo.Type == typeof(HttpValidationProblemDetails))
        {
            schema.Properties[FaultList.ExpressionErrorsMember] = new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Description = "Where an expression goes wrong, by the path map.expression or operators.features. Left out if none does.",
                AdditionalProperties = await context.GetOrCreateSchemaAsync(typeof(ExpressionError), null, cancellationToken),
            };
        }
    }
}
