using LpService.Api.Requests;
using LpService.Solver;
using static LpService.Api.Tests.Requests.Intake;

namespace LpService.Api.Tests.Requests;

public class JobRequestTests
{
    private const string Remote = """
        {"map": {"type": "umbridge", "url": "http://ann:pass1@127.0.0.1:1/m?level=3&api_key=pass2", "model": "m",
                 "config": {"b": 1, "B": {"y": [1.50, "z"], "x": null}}, "headers": {"Authorization": "Bearer pass3"}, "timeoutSeconds": 5},
         "domain": {"type": "oracle", "url": "http://127.0.0.1:1/o?key=7", "headers": {"X-Key": "pass4"}, "dimension": 2, "radius": 1}}
        """;

    [Fact]
    public void Every_option_reaches_the_solver()
    {
        var (problem, options) = Default.Build($$"""
            {{{Halving}}, {{Box}}, "norm": {"p": 6, "weights": [1, 2], "factor": 0.5}, "tolerance": 1e-3, "distanceTolerance": 1e-4,
             "method": "ellipsoid", "onViolation": "stop", "start": [0.25, -1], "maxEvaluations": 1e3, "timeLimitSeconds": 1.5}
            """);
        Assert.Equal((6, 0.5), (problem.Norm.P, problem.Norm.Factor));
        Assert.Equal([1, 2], problem.Norm.Weights!);
        Assert.Equal([0.25, -1], options.Start!);
        Assert.Equal((1e-3, 1e-4, 1000), (options.Tolerance, options.DistanceTolerance, options.MaxEvaluations));
        Assert.Equal(
            (SolverMethod.Ellipsoid, ViolationPolicy.Stop, 1.5),
            (options.Method, options.OnViolation, options.TimeLimit.TotalSeconds));
    }

    [Fact]
    public void An_endless_time_limit_is_taken()
    {
        var (problem, options) = Default.Build($$"""{{{Halving}}, {{Box}}, "timeLimitSeconds": 1e300}""");
        Assert.Equal(Outcome.FixedPoint, FixedPoint.Solve(problem, options).Outcome);
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("5e-324")]
    [InlineData("-0.0")]
    [InlineData("1.7976931348623157e308")]
    [InlineData("0.30000000000000004")]
    public void Doubles_survive_storage(string text)
    {
        var request = Default.Accept(
            $$$"""{"map": {"type": "expression", "expression": "x", "parameters": {"a": [[{{{text}}}]]}}, {{{Box}}}}""");
        var stored = Assert.IsType<ExpressionMap>(JobRequest.FromJson(request.ToJson()).Map).Parameters!["a"].Entries[0];
        Assert.Equal(BitConverter.DoubleToInt64Bits(double.Parse(text, null)), BitConverter.DoubleToInt64Bits(stored));
    }

    [Fact]
    public void Stored_text_reads_back_whole_and_may_be_posted_again()
    {
        var stored = Default.Accept(Remote).ToJson();
        Assert.Contains("""
            "config":{"B":{"x":null,"y":[1.50,"z"]},"b":1}
            """, stored);
        Assert.Equal(stored, JobRequest.FromJson(stored).ToJson());
        Assert.Equal(stored, Default.Accept(stored).ToJson());
    }

    [Fact]
    public void Secrets_are_hidden_and_the_rest_is_kept()
    {
        var shown = Default.Accept(Remote).WithoutSecrets().ToJson();
        Assert.DoesNotContain("pass", shown);
        Assert.Contains("http://***@127.0.0.1:1/m?level=3&api_key=***", shown);
        Assert.Contains("/o?key=7", shown);
        Assert.Contains("\"X-Key\":\"***\"", shown);
    }

    [Theory]
    [InlineData("pass", "other", true)]
    [InlineData("ann:pass1@", "", true)]
    [InlineData("\"timeoutSeconds\": 5", "\"timeoutSeconds\": 50", true)]
    [InlineData("level=3", "level=4", false)]
    [InlineData("key=7", "key=8", false)]
    [InlineData("\"b\": 1", "\"b\": 2", false)]
    [InlineData("\"radius\": 1", "\"radius\": 2", false)]
    public void The_key_of_an_ended_job_matches_only_the_same_map_and_domain(string before, string after, bool same)
    {
        var ended = JobRequest.FromJson(Default.Accept(Remote).WithoutSecrets().ToJson());
        Assert.Equal(same, ended.MapAndDomainKey() == Default.Accept(Remote.Replace(before, after)).MapAndDomainKey());
    }

    [Fact]
    public void A_box_is_the_same_with_its_bounds_spelled_out() => Assert.Equal(
        Default.Accept($"{{{Halving}, {Box}}}").MapAndDomainKey(),
        Default.Accept($$$"""{{{{Halving}}}, "domain": {"type": "box", "lower": [-1, -1], "upper": 1}}""").MapAndDomainKey());

    [Theory]
    [InlineData(""" "tolerance": 1e-3, "maxEvaluations": 5, "name": "again" """, true)]
    [InlineData(""" "method": "auto", "task": "fixedPoint", "norm": {"p": "auto", "factor": 1} """, true)]
    [InlineData(""" "method": "ellipsoid" """, false)]
    [InlineData(""" "norm": {"p": 4} """, false)]
    [InlineData(""" "start": [0, 1] """, false)]
    public void Searches_are_alike_unless_they_would_choose_other_points(string options, bool alike) =>
        Assert.Equal(alike, Default.Accept($"{{{Halving}, {Box}}}").SearchesLike(Default.Accept($"{{{Halving}, {Box}, {options}}}")));
}
