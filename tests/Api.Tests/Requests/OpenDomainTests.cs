using System.Net;
using LpService.Api.Requests;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using LpService.Solver;
using static LpService.Api.Tests.Requests.Intake;

namespace LpService.Api.Tests.Requests;

/// <summary>A start in place of a box, and boxes with open sides.</summary>
public sealed class OpenDomainTests(TestService service) : IClassFixture<TestService>
{
    private const double Inf = double.PositiveInfinity;

    [Theory]
    [InlineData("null", -Inf, -Inf, Inf, Inf)]
    [InlineData("""{"type": "box"}""", -Inf, -Inf, Inf, Inf)]
    [InlineData("""{"type": "box", "lower": 0}""", 0, 0, Inf, Inf)]
    [InlineData("""{"type": "box", "lower": 0, "upper": 3}""", 0, 0, 3, 3)]
    [InlineData("""{"type": "box", "lower": null, "upper": "inf"}""", -Inf, -Inf, Inf, Inf)]
    [InlineData("""{"type": "box", "lower": -Infinity, "upper": 1e999}""", -Inf, -Inf, Inf, Inf)]
    [InlineData("""{"type": "box", "lower": [null, 0], "upper": [3, None]}""", -Inf, 0, 3, Inf)]
    [InlineData("""{"type": "box", "lower": ["-inf", 0], "upper": [3, Infinity]}""", -Inf, 0, 3, Inf)]
    public void Every_spelling_of_an_open_side_is_stored_alike(string domain, double l0, double l1, double u0, double u1)
    {
        var stored = Default.Accept(Request(domain)).ToJson();

        var box = Assert.IsType<BoxDomain>(JobRequest.FromJson(stored).Domain);

        Assert.Equal([l0, l1, u0, u1], box.SpellOutLower().Concat(box.SpellOutUpper()));
        Assert.Equal(stored, Default.Accept(stored).ToJson());
    }

    [Theory]
    [InlineData("""{"type": "box", "lower": [null, "-inf"], "upper": inf}""", true)]
    [InlineData("""{"type": "box", "dimension": 2}""", true)]
    [InlineData("""{"type": "box", "lower": [null, 0]}""", false)]
    public void All_of_space_is_one_domain_for_continueFrom_however_it_is_spelled(string domain, bool same) =>
        Assert.Equal(same, Default.Accept(Request("null")).MapAndDomainKey() == Default.Accept(Request(domain)).MapAndDomainKey());

    [Theory]
    [InlineData("", "domain", "unless there is a start")]
    [InlineData(""", "start": [1, "a"]""", "start", "At [1]")]
    [InlineData(""", "start": [1, null], "domain": {"type": "box", "lower": 0}""", "start", "At [1]")]
    [InlineData(""", "domain": {"type": "box", "lower": "inf"}""", "domain.lower", "-inf to leave the side open")]
    [InlineData(""", "domain": {"type": "box", "upper": [1, NaN]}""", "domain.upper", "At [1]")]
    [InlineData(""", "start": [-1], "domain": {"type": "box", "lower": 0}""", "start", "outside the domain")]
    [InlineData(""", "start": [1], "relativeTolerance": 2""", "relativeTolerance", "below 1")]
    [InlineData(""", "start": [1], "prefer": "near" """, "prefer", "Did you mean 'nearest'?")]
    [InlineData(""", "start": [1], "task": "expectedFixedPoint", "operators": {"type": "constant"}""", "domain", "bounded")]
    public void A_fault_is_named(string fields, string path, string expected) =>
        Assert.Contains(expected, Default.OnlyFault($"{{{Halving}{fields}}}", path));

    [Theory]
    [InlineData("null")]
    [InlineData("""{"type": "box", "lower": 0}""")]
    public void A_start_is_held_to_the_limit_on_the_dimension(string domain)
    {
        using var narrow = new Intake(settings: "LpService:Limits:Dimension=1");

        Assert.Contains("LpService:Limits:Dimension", narrow.OnlyFault(Request(domain), "start"));
    }

    [Fact]
    public void The_options_reach_the_solver_and_another_preference_is_another_search()
    {
        var request = Request("null").With("""{"relativeTolerance": 1e-9, "prefer": "nearest"}""");

        var options = Default.Build(request).Options;

        Assert.Equal((1e-9, Preference.Nearest), (options.RelativeTolerance, options.Prefer));
        Assert.False(Default.Accept(request).SearchesLike(Default.Accept(Request("null"))));
    }

    [Fact]
    public async Task To_evaluate_a_map_x_is_enough()
    {
        var answer = await service.Client.SendAsync(HttpMethod.Post, "/v1/evaluate", $$"""{{{Halving}}, "x": [6, -8]}""")
            .ExpectAsync(HttpStatusCode.OK);

        Assert.Equal([3, -4], answer.Vector("fx"));
        Assert.Equal(5, answer.Number("residual"));
    }

    [Fact]
    public async Task A_job_from_a_start_alone_gives_the_point_its_stability_and_no_noise()
    {
        var job = await service.Client.SolveAsync(
            """{"map": {"type": "expression", "expression": "0.9 * x + 0.3 * x**0.3"}, "start": [1]}""");

        // 0.1·x = 0.3·x^0.3 there, so the slope is 0.9 + 0.3·0.1.
        Assert.Equal(Math.Pow(3, 1 / 0.7), job.Vector("result.point")[0], 1e-8);
        Assert.Equal("attracting", job.Text("result.stability.kind"));
        Assert.Equal(0.93, job.Number("result.stability.rate"), 1e-3);
        Assert.Null(job.At("result.noise"));
    }

    private static string Request(string domain) => $$"""{{{Halving}}, "start": [1, 2], "domain": {{domain}} }""";
}
