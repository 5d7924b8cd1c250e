using System.Net;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.RemoteMaps;

namespace LpService.Api.Tests.Requests;

public class EvaluateEndpointTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public async Task The_residual_is_in_the_declared_norm_and_nothing_is_stored()
    {
        double[] x = [0.5, -1, 0];
        var answer = await EvaluateAsync("""{"x": [0.5, -1, 0]}""", HttpStatusCode.OK);
        Assert.Equal(Sample.PaperMap(x), answer.Vector("fx"), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal(Math.Pow(x.Zip(Sample.PaperMap(x), (a, b) => Math.Pow(a - b, 4)).Sum(), 0.25), answer.Number("residual"), 1e-14);
        Assert.Empty((await service.Client.GetJsonAsync("/v1/jobs")).Items("jobs"));
    }

    [Theory]
    [InlineData("{}", "Required")]
    [InlineData("""{"x": [0, 0]}""", "the domain has 3")]
    [InlineData("""{"x": [0, 0, 1.5]}""", "outside the domain")]
    public async Task The_point_must_be_in_the_domain(string change, string expected) =>
        Assert.Contains(expected, (await EvaluateAsync(change, HttpStatusCode.BadRequest)).Items("errors.x")[0].GetValue<string>());

    [Fact]
    public async Task A_value_that_is_not_finite_names_its_subexpression()
    {
        const string Change = """{"map": {"type": "expression", "expression": "1 + log(x)"}, "x": [1, -1, 1]}""";
        Assert.Contains("log(x)", (await EvaluateAsync(Change, HttpStatusCode.UnprocessableEntity)).Text("detail"));
    }

    [Fact]
    public async Task An_expression_error_has_its_place_as_numbers()
    {
        const string Change = """{"map": {"type": "expression", "expression": "y = x\n2 * tanhh(y)"}, "x": [0, 0, 0]}""";
        var error = (await EvaluateAsync(Change, HttpStatusCode.BadRequest))["expressionErrors"]!["map.expression"]!;
        Assert.Equal((2, 5), (error.Whole("line"), error.Whole("column")));
        Assert.Contains("tanh", error.Text("hint"));
    }

    [Fact]
    public async Task A_broken_callback_is_asked_once_and_its_secrets_reach_no_answer_or_log()
    {
        using var server = new ScriptedServer(call => Reply.Of($"Busy, {call.Headers["X-Key"]} at {call.Line}", 503));
        var problem = await EvaluateAsync(
            $$"""{"map": {"type": "callback", "url": "{{server.Url}}/?token=hush1", "headers": {"X-Key": "hush2"} }, "x": [0, 0, 0]}""",
            HttpStatusCode.UnprocessableEntity);
        Assert.Contains("HTTP 503. The reply was: Busy, ***", problem.Text("detail"));
        Assert.DoesNotContain("hush", problem + service.Log);
        Assert.Single(server.Calls);
    }

    private Task<JsonNode> EvaluateAsync(string change, HttpStatusCode status) =>
        service.Client.SendAsync(HttpMethod.Post, "/v1/evaluate", Sample.Paper.With(change)).ExpectAsync(status);
}
