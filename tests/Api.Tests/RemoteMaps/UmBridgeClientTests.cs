using System.Text.Json;
using LpService.Api.Tests.Requests;
using LpService.Solver;

namespace LpService.Api.Tests.RemoteMaps;

public class UmBridgeClientTests
{
    [Fact]
    public void A_point_is_split_into_the_models_vectors_and_joined_again()
    {
        using var server = Serve(("Evaluate", """{"output": [[nan, -inf], [0.5]]}"""));
        var image = new double[3];
        Build(server, """, "config": {"Level": 2}""").Map.Evaluate([0.5, 1, 0.25], image, CancellationToken.None);
        Assert.Equal([double.NaN, double.NegativeInfinity, 0.5], image);
        Assert.Equal(
            [
                "GET /models/Info HTTP/1.1 ",
                """POST /models/InputSizes HTTP/1.1 {"name":"forward","config":{"Level":2}}""",
                """POST /models/OutputSizes HTTP/1.1 {"name":"forward","config":{"Level":2}}""",
                """POST /models/Evaluate HTTP/1.1 {"name":"forward","input":[[0.5],[1.0,0.25]],"config":{"Level":2}}""",
            ],
            server.Calls.Select(call => $"{call.Line} {call.Body}"));
    }

    [Fact]
    public void A_model_is_solved_with_one_call_for_each_evaluation()
    {
        using var server = Serve();
        var result = FixedPoint.Solve(Build(server, """, "model": "forward" """));
        Assert.All(result.Point!, coordinate => Assert.Equal(0.7390851332151607, coordinate, 1e-9));
        Assert.Equal(result.Evaluations + 3, server.Calls.Count);
    }

    [Theory]
    [InlineData("Info", """{"protocolVersion": 0.9, "models": ["forward"]}""", "version 1.0")]
    [InlineData("Info", """{"protocolVersion": 1.0, "models": ["posterior"]}""", "no model 'forward'")]
    [InlineData("InputSizes", """{"inputSizes": [2, 2]}""", "inputSizes must add up to the domain's dimension, 3")]
    [InlineData("OutputSizes", """{"outputSizes": [4, -1]}""", "outputSizes must add up")]
    [InlineData("Evaluate", """{"output": [[1]]}""", "1 numbers where 3")]
    [InlineData("Evaluate", """{"error": {"type": "InvalidInput", "message": "Mesh too coarse"}}""", "reported an error")]
    public void A_model_that_does_not_fit_fails_with_what_it_said(string route, string reply, string expected)
    {
        using var server = Serve((route, reply));
        var result = FixedPoint.Solve(Build(server, """, "model": "forward" """));
        Assert.Equal(StopReason.MapError, result.StopReason);
        Assert.All([$"{server.Url}/models/{route}", reply, expected], part => Assert.Contains(part, result.Error));
    }

    [Fact]
    public void InvalidOutput_is_not_asked_for_again()
    {
        using var server = Serve(("Evaluate", """{"error": {"type": "InvalidOutput", "message": "Wrong length"}}"""), status: 500);
        var result = FixedPoint.Solve(Build(server, ""));
        Assert.Contains("Wrong length", result.Error);
        Assert.Single(server.Calls, call => call.Line.Contains("Evaluate", StringComparison.Ordinal));
    }

    private static Problem Build(ScriptedServer server, string more) => Intake.Default.Build($$"""
        {"map": {"type": "umbridge", "url": "{{server.Url}}/models/" {{more}} },
        "domain": {"type": "box", "dimension": 3, "lower": 0, "upper": 1} }
        """).Problem;

    // As UM-Bridge's own Python server does, it does not call its replies JSON.
    private static ScriptedServer Serve((string Route, string Reply) change = default, int status = 200) => new(call => Reply.Of(
        call.Line.Split(' ')[1]["/models/".Length..] switch
        {
            var route when route == change.Route => change.Reply!,
            "Info" => """{"protocolVersion": 1.0, "models": ["forward"]}""",
            "InputSizes" => """{"inputSizes": [1, 2]}""",
            "OutputSizes" => """{"outputSizes": [2, 1]}""",
            _ => JsonSerializer.Serialize(new
            {
                output = JsonElement.Parse(call.Body).GetProperty("input").Deserialize<double[][]>()!
                    .SelectMany(vector => vector).Select(Math.Cos).Chunk(2),
            }),
        },
        call.Line.Contains("Evaluate", StringComparison.Ordinal) ? status : 200,
        headers: "Content-Type: text/plain; charset=utf-8\r\n"));
}
