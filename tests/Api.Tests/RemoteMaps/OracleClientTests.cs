using LpService.Api.Tests.Requests;
using LpService.Solver;

namespace LpService.Api.Tests.RemoteMaps;

public class OracleClientTests
{
    [Theory]
    [InlineData("auto")]
    [InlineData("cuttingPlane")]
    [InlineData("ellipsoid")]
    public void A_map_is_solved_on_a_remote_ellipse_and_never_evaluated_outside_it(string method)
    {
        using var oracle = new ScriptedServer(call => Reply.Json(
            Level(call.X) <= 1 ? new { inside = true } : new { inside = false, normal = new[] { call.X[0] - 1, 4 * call.X[1] } }));
        using var map = new ScriptedServer(call => Reply.Json(new[] { (call.X[0] + 1.5) / 2, (call.X[1] + 0.25) / 2 }));
        var result = Solve($$"""{"type": "callback", "url": "{{map.Url}}"}""", oracle, method);
        Assert.Equal(Outcome.FixedPoint, result.Outcome);
        Assert.Equal([1.5, 0.25], result.Point!, (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.All(map.Calls, call => Assert.InRange(Level(call.X), 0, 1));
        Assert.All(oracle.Calls, call => Assert.Equal("for-the-oracle", call.Headers["X-Key"]));
        Assert.All(map.Calls, call => Assert.DoesNotContain("X-Key", call.Headers));

        static double Level(double[] x) => ((x[0] - 1) * (x[0] - 1)) + (4 * x[1] * x[1]);
    }

    [Theory]
    [InlineData("""{"inside": false}""", "Expected {\"inside\": true}")]
    [InlineData("""{"inside": "perhaps"}""", "Expected {\"inside\": true}")]
    [InlineData("""{"inside": false, "normal": [1]}""", "1 numbers where 2")]
    [InlineData("""{"inside": false, "normal": [0, 0]}""", "not zero")]
    [InlineData("""{"inside": false, "normal": [NaN, 1]}""", "finite")]
    public void A_bad_answer_fails_with_the_url_and_the_reply(string reply, string expected)
    {
        using var oracle = new ScriptedServer(_ => Reply.Of(reply));
        var result = Solve("""{"type": "expression", "expression": "x / 2"}""", oracle, "auto");
        Assert.Equal(StopReason.MapError, result.StopReason);
        Assert.All([$"The oracle at {oracle.Url}", reply, expected], part => Assert.Contains(part, result.Error));
    }

    private static SolverResult Solve(string map, ScriptedServer oracle, string method)
    {
        var (problem, options) = Intake.Default.Build($$"""
            {"map": {{map}}, "norm": {"p": 2}, "method": "{{method}}", "tolerance": 1e-8,
             "domain": {"type": "oracle", "url": "{{oracle.Url}}", "headers": {"X-Key": "for-the-oracle"}, "dimension": 2, "radius": 3} }
            """);
        Assert.Empty(oracle.Calls);
        return FixedPoint.Solve(problem, options);
    }
}
