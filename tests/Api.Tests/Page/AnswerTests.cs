using System.Globalization;
using System.Text.Json.Nodes;
using LpService.Api.OpenApi;
using LpService.Api.Tests.Hosting;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LpService.Api.Tests.Page;

/// <summary>What the page says, draws and saves of an ended job.</summary>
public sealed class AnswerTests(Chromium chromium) : PageTest(chromium)
{
    private const string StopAtOnce = """{"norm": {"p": 2}, "onViolation": "stop"}""";

    [BrowserTheory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(12)]
    public async Task A_violating_pair_is_drawn_after_the_words_and_before_the_distribution(int dimension)
    {
        var box = $$"""{"type": "box", "dimension": {{dimension}}, "lower": -1, "upper": 1}""";

        var job = await ShowSolvedAsync(Request("where(x > 0.3, -0.4, 0.8)", box, StopAtOnce));

        await Expect(Tab.Locator("#view h2")).ToContainTextAsync(["breaks its promise", "Certificate: two points", "Support distribution"]);
        await Expect(Card("Certificate").Locator(".name")).ToHaveTextAsync(["x", "y", "f(x)", "f(y)"]);
        var places = await CentresAsync(Card("Certificate"));
        var drawnRatio = Math.Abs(places[2][0] - places[3][0]) / Math.Abs(places[0][0] - places[1][0]);
        var picker = Card("Certificate").GetByLabel("Horizontal axis");
        var axis = dimension > 2 ? await picker.EvaluateAsync<int>("list => list.selectedIndex") : 0;
        Assert.Equal(Math.Abs(Coordinate("fx") - Coordinate("fy")) / Math.Abs(Coordinate("x") - Coordinate("y")), drawnRatio, 1e-6);

        double Coordinate(string name) => job.Vector($"result.certificates.contractionViolation.{name}")[axis];
    }

    [BrowserTheory]
    [InlineData(Square)]
    [InlineData("""{"type": "ball", "center": [0, 0], "radius": 1}""")]
    [InlineData("""{"type": "simplex", "dimension": 3}""")]
    [InlineData("""{"type": "polytope", "a": [[1, 1], [-1, 0], [0, -1]], "b": [1, 0, 0]}""")]
    public async Task A_point_that_leaves_is_drawn_inside_the_domain_and_its_image_outside(string domain)
    {
        await ShowSolvedAsync(Request("x / 2 + 1.5", domain, StopAtOnce));

        await Expect(Card("Answer")).ToContainTextAsync("leaves its domain");
        var inside = await Card("Certificate").EvaluateAsync<bool[]>("""
            card => [...card.querySelectorAll("circle")].map(dot => new DOMPoint(dot.cx.baseVal.value, dot.cy.baseVal.value))
              .map(at => card.querySelector(".domain").isPointInFill(at) || card.querySelector(".domain").isPointInStroke(at))
            """);
        Assert.Equal([true, false], inside);
    }

    [BrowserFact]
    public async Task The_distribution_is_drawn_by_weight_and_saved_with_every_digit()
    {
        var job = await ShowSolvedAsync(RequestExamples.Load("expected-game").ToJsonString());
        var distribution = await Service.Client.GetJsonAsync(job.Text("links.distribution"));
        var support = distribution.Items("support");
        var weights = support.Select(point => point.Number("weight")).OrderDescending().ToList();

        await Expect(Card("Support distribution").Locator("tbody tr")).ToHaveCountAsync(support.Count);
        var radii = await Card("Support distribution").Locator("circle")
            .EvaluateAllAsync<double[]>("dots => dots.map(dot => dot.r.baseVal.value)");
        Assert.Equal(weights[1] / weights[0], Math.Pow(radii[1] / radii[0], 2), 1e-5);
        Assert.True(JsonNode.DeepEquals(distribution, JsonNode.Parse(await DownloadAsync("Distribution as JSON"))));
        var lines = (await DownloadAsync("Distribution as CSV")).Split("\r\n");
        Assert.Equal("weight,x0,x1,fx0,fx1", lines[0]);
        Assert.Equal(
            support.Select(point => (double[])[point.Number("weight"), .. point.Vector("point"), .. point.Vector("image")]),
            lines[1..^1].Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()));
    }

    [BrowserTheory]
    [InlineData("<b>=1+1</b>", "\"<b>=1+1</b>\"")]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("@a,\"b\"", "\"'@a,\"\"b\"\"\"")]
    public async Task A_name_stays_text_on_the_page_and_in_csv(string name, string cell)
    {
        var job = await ShowSolvedAsync(Sample.Paper.With(new JsonObject { ["name"] = name }.ToJsonString()));

        await Expect(Title).ToHaveTextAsync(name);
        var row = (await DownloadAsync("Result as CSV")).Split("\r\n")[1];
        Assert.Contains($",{cell},succeeded,fixedPoint,", row, StringComparison.Ordinal);
        Assert.Equal(job.Vector("result.point")[2], double.Parse(row.Split(',')[^1], CultureInfo.InvariantCulture));
        await GoAsync("#/jobs");
        await Expect(Card("Jobs").GetByRole(AriaRole.Link)).ToHaveTextAsync(name);
        await Expect(Tab.Locator("b")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task A_bound_is_never_rounded_down()
    {
        await GoAsync();

        var shown = await Tab.EvaluateAsync<string[]>(
            "async () => [1.411e-11, 0.25, 9.991, 0].map((await import('/js/format.js')).roundedUp)");

        Assert.Equal(["1.42e-11", "0.25", "10", "0"], shown);
    }

    [BrowserFact]
    public async Task A_failed_job_gives_its_cause()
    {
        var job = await ShowSolvedAsync(Request("log(x - 5)"));

        await Expect(Card("Answer")).ToContainTextAsync("The job failed.");
        await Expect(Card("Answer")).ToContainTextAsync(job.Text("error"));
    }

    [BrowserFact]
    public async Task The_chart_accounts_for_every_evaluation_even_those_a_log_scale_cannot_show()
    {
        var job = await ShowSolvedAsync(Request("[0 * sqrt(x[0] - 0.2) + 0.5, 0]"));
        var rows = (await Service.Client.GetJsonAsync(job.Text("links.trace"))).Items("rows");
        var legend = Tab.Locator(".residuals .legend");

        await Expect(legend).ToContainTextAsync("exactly 0 (1)");
        await Expect(legend).ToContainTextAsync($"f not finite ({rows.Count(row => row.At("residual") is null)})");
        var entries = await legend.Locator("li", new() { HasText = "(" }).AllTextContentsAsync();
        Assert.Equal(rows.Count, entries.Sum(entry => int.Parse(entry.Split('(', ')')[1], CultureInfo.InvariantCulture)));
        await Expect(Tab.Locator(".residuals")).Not.ToContainTextAsync("Thinned");
    }

    [BrowserFact]
    public async Task A_thinned_trace_is_marked()
    {
        var box = """{"type": "box", "dimension": 10, "lower": -1, "upper": 1}""";
        var slow = """{"norm": {"p": 4}, "method": "ellipsoid", "tolerance": 1e-14, "maxEvaluations": 2500}""";

        await ShowSolvedAsync(Request("0.9 * roll(x, 1) + 0.003 * arange(10)", box, slow));

        await Expect(Tab.Locator(".residuals")).ToContainTextAsync("Thinned");
        await Expect(Tab.Locator(".residuals .legend")).ToContainTextAsync("ellipsoid (2,2");
        await Expect(Tab.Locator(".reading")).ToContainTextAsync("Evaluation 2,500 of 2,500");
    }

    private static Task<double[][]> CentresAsync(ILocator card) =>
        card.Locator("circle")
            .EvaluateAllAsync<double[][]>("""dots => dots.map(dot => ["cx", "cy"].map(name => +dot.getAttribute(name)))""");
}
