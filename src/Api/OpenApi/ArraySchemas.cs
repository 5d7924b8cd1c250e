using LpService.Api.Admission.Binding;
using LpService.Api.Admission.Uploads;
using LpService.Api.Requests.Arrays;
using Microsoft.OpenApi;

namespace LpService.Api.OpenApi;

/// <summary>The forms that points and parameters take, in JSON and as files.</summary>
internal static class ArraySchemas
{
    /// <summary>Swagger UI has an input only for a part that is listed by name.</summary>
    private static readonly string[] SampleParameters = ["A", "b"];

    public static List<IOpenApiSchema> Point() => [List(new OpenApiSchema { OneOf = [Number(), Row()] }), Upload()];

    public static List<IOpenApiSchema> Parameter() =>
        [.. Entry(), List(new OpenApiSchema { OneOf = [.. Entry(), Row()] }), Sparse(), Upload()];

    public static OpenApiSchema Row() => List(new OpenApiSchema(), "A row of an array with several axes, which may hold rows in turn.");

    public static OpenApiSchema File(string description) =>
        new() { Type = JsonSchemaType.String, Format = "binary", Description = description };

    /// <param name="points">The names of the points that may come as files.</param>
    public static OpenApiSchema Form(string[] points)
    {
        const string OfParameter = "A .npy file from numpy.save, or a .npz file from scipy.sparse.save_npz.";
        var parts = new Dictionary<string, IOpenApiSchema>
        {
            [Envelope.RequestPart] = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Description = "The request's JSON, as a field or a file, without the arrays that are uploaded.",
                Default = """{"map": {"type": "expression", "expression": "A @ x + b"}}""",
            },
        };
        foreach (var point in points)
        {
            parts[point] = File($"The request's {point}, as a .npy file from numpy.save. It gives x its shape.");
        }

        foreach (var name in SampleParameters)
        {
            parts[ArrayBinder.ParameterPrefix + name] = File($"The parameter {name}; any other is named likewise. {OfParameter}");
        }

        return new()
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { Envelope.RequestPart },
            Properties = parts,
            PatternProperties = new Dictionary<string, IOpenApiSchema> { [@"^parameters\."] = File(OfParameter) },
        };
    }

    private static List<IOpenApiSchema> Entry() =>
    [
        Number(),
        new OpenApiSchema { Type = JsonSchemaType.Boolean },
        new OpenApiSchema { Type = JsonSchemaType.String, Enum = [StoredNumber.Infinity, StoredNumber.NegativeInfinity] },
    ];

    private static OpenApiSchema Sparse() => Record("A sparse matrix, as triplets. Repeats are summed.", new()
    {
        ["shape"] = List(Integer(), "[rows, columns]."),
        ["row"] = List(Integer(), "The row of each entry, from 0."),
        ["col"] = List(Integer(), "The column of each entry, from 0."),
        ["data"] = List(Number(), "The value of each entry."),
    });

    private static OpenApiSchema Upload() => Record("How a stored request shows a file. To post it again, upload the file with it.", new()
    {
        [RequestArrayConverter.UploadField] = new OpenApiSchema { Type = JsonSchemaType.String, Description = "The name of its part." },
        ["sha256"] = new OpenApiSchema { Type = JsonSchemaType.String, Description = "The file's SHA-256, in hexadecimal." },
        ["bytes"] = Integer("The file's size."),
        ["shape"] = List(Integer(), "The shape of its array."),
    });

    private static OpenApiSchema Record(string description, Dictionary<string, IOpenApiSchema> fields) =>
        new() { Type = JsonSchemaType.Object, Description = description, Properties = fields, Required = fields.Keys.ToHashSet() };

    private static OpenApiSchema List(OpenApiSchema item, string? description = null) =>
        new() { Type = JsonSchemaType.Array, Items = item, Description = description };

    private static OpenApiSchema Number() => new() { Type = JsonSchemaType.Number, Format = "double" };

    private static OpenApiSchema Integer(string? description = null) => new() { Type = JsonSchemaType.Integer, Description = description };
}
