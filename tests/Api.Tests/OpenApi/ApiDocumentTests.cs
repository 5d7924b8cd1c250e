using System.Net;
using System.Text.Json.Nodes;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.OpenApi;

public class ApiDocumentTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public async Task Every_field_and_parameter_has_a_description()
    {
        var nodes = Walk(await GetDocumentAsync()).ToList();
        var fields = nodes.SelectMany(node => node["properties"]?.AsObject() ?? []).Select(field => field.Value!).ToList();
        var parameters = nodes.Where(node => node["in"] is not null).ToList();
        Assert.True(fields.Count > 100 && parameters.Count > 10);
        Assert.Empty(fields.Concat(parameters).Where(node => node["description"] is null).Select(node => node.GetPath()));
    }

    [Fact]
    public async Task Every_reference_leads_to_a_schema()
    {
        var document = await GetDocumentAsync();
        var references = Walk(document)
            .SelectMany(node => node["mapping"]?.AsObject().Select(kind => kind.Value) ?? [node["$ref"]]).OfType<JsonNode>().ToList();
        Assert.NotEmpty(references);
        Assert.All(references, reference => document.At(reference.GetValue<string>()[2..].Replace('/', '.')));
    }

    [Fact]
    public async Task Every_operation_has_a_summary_and_takes_a_bearer_key()
    {
        var document = await GetDocumentAsync();
        var operations = document["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject()).Select(method => method.Value!).ToList();
        Assert.Equal(12, operations.Count);
        Assert.All(operations, operation => Assert.NotEmpty(operation.Text("summary")));
        Assert.All(operations, operation => Assert.NotNull(operation.Items("security")[0]["bearer"]));
        Assert.Equal("bearer", document.Text("components.securitySchemes.bearer.scheme"));
    }

    [Fact]
    public async Task Swagger_ui_shows_the_document()
    {
        using var browser = service.CreateClient();
        Assert.Contains("swagger-ui", await browser.GetStringAsync("/swagger"));
        Assert.Contains("../openapi/v1.json", await browser.GetStringAsync("/swagger/index.js"));
    }

    [Fact]
    public async Task The_example_of_an_evaluation_runs_as_it_is()
    {
        var example = (await GetDocumentAsync())
            .At("paths./v1/evaluate.post.requestBody.content.application/json.examples.paper-figure.value");
        var answer = await service.Client.SendAsync(HttpMethod.Post, "/v1/evaluate", example!.ToJsonString())
            .ExpectAsync(HttpStatusCode.OK);
        Assert.InRange(answer.Number("residual"), 0, 1e-8);
    }

    private static IEnumerable<JsonObject> Walk(JsonNode? node) => node switch
    {
        JsonObject members => members.Where(member => member.Key != "examples").SelectMany(member => Walk(member.Value)).Prepend(members),
        JsonArray items => items.SelectMany(Walk),
        _ => [],
    };

    private Task<JsonNode> GetDocumentAsync() => service.Client.GetJsonAsync("/openapi/v1.json");
}
