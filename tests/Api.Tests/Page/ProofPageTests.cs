using System.Text.RegularExpressions;
using LpService.Api.Tests.Hosting;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LpService.Api.Tests.Page;

/// <summary>Proved digits, and all the fixed points of a box.</summary>
public sealed class ProofPageTests(Chromium chromium) : PageTest(chromium)
{
    private ILocator AllPoints => Card("Fixed points in the box");

    [BrowserFact]
    public async Task Only_digits_that_hold_for_the_whole_enclosure_are_shown()
    {
        await GoAsync();

        var shown = await Tab.EvaluateAsync<string[]>("""
            async () => {
              const { provedDigits } = await import("/js/format.js");
              return [[1.23449, 1.23451], [0.99999, 1.00001], [-2.6, -2.4], [-1e-17, 2.001e-17], [0, 0], [1, 9]]
                .map(box => provedDigits(...box));
            }
            """);

        Assert.Equal(["1.2345", "1.000", "-2.6 to -2.4", "0 ± 2.01e-17", "0", "1 to 9"], shown);
    }

    [BrowserFact]
    public async Task A_proved_answer_has_its_digits_and_its_stability()
    {
        await ShowSolvedAsync(Request("cos(x)", """{"type": "box", "lower": 0, "upper": 1}"""));

        await Expect(Card("Answer").Locator(".proved dd")).ToContainTextAsync("[0.7390851332151");
        await Expect(Card("Answer")).ToContainTextAsync("attracting, rate 0.674");
    }

    [BrowserFact]
    public async Task A_small_residual_with_no_proof_is_not_called_a_fixed_point()
    {
        await ShowSolvedAsync(Request("x + exp(-x)", """{"type": "box", "lower": 0, "upper": 1000}"""));

        await Expect(Card("Answer").Locator("h2")).Not.ToContainTextAsync("A fixed point was found");
        await Expect(Card("Answer").Locator(".proved")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task Noise_is_shown()
    {
        await using var map = await MapServer.StartAsync();
        var random = new Random(1);
        map.Map = x => [.. Sample.PaperMap(x).Select(value => value + (1e-6 * (random.NextDouble() - 0.5)))];

        await ShowSolvedAsync(map.Request("""{"method": "auto", "norm": null}"""));

        await Expect(Card("Answer")).ToContainTextAsync(new Regex(@"Noise in f, estimated[\d.]+e-[678]"));
    }

    [BrowserFact]
    public async Task One_variable_is_drawn_with_its_graph_and_what_is_undecided()
    {
        await ShowAllAsync("where(x > 1.5, x, tanh(2 * x))", 1);

        await Expect(AllPoints.Locator(".plane .symbol"))
            .ToHaveTextAsync(["Point 1, attracting", "Point 2, repelling", "Point 3, attracting"]);
        await Expect(AllPoints.Locator(".dot.graph")).ToHaveCountAsync(81);
        await Expect(AllPoints.GetByLabel("Undecided boxes")).ToContainTextAsync(new Regex(@"1\.[45]\d* to 2"));
        var shaded = await AllPoints.Locator(".plane .undecided").EvaluateAsync<bool[]>(
            "path => [1.4, 1.6].map(x => path.isPointInFill(new DOMPoint(180 + 90 * x / 1.08, 180)))");
        Assert.Equal([false, true], shaded);
    }

    [BrowserTheory]
    [InlineData(2, 9, 4)]
    [InlineData(3, 27, 8)]
    public async Task Each_point_has_a_row_and_a_mark_whose_outline_tells_its_stability(int dimension, int count, int attracting)
    {
        await ShowAllAsync("tanh(2 * x)", dimension);

        await Expect(AllPoints.Locator("tbody tr")).ToHaveCountAsync(count);
        var outlines = await AllPoints.Locator(".plane .symbol").EvaluateAllAsync<string[]>("marks => marks.map(m => m.getAttribute('d'))");
        Assert.Equal([attracting, count - attracting], outlines.CountBy(outline => outline).Select(kind => kind.Value).Order());
        Assert.Equal(count + 2, (await DownloadAsync("Result as CSV")).Split("\r\n").Length);
    }

    private async Task ShowAllAsync(string expression, int dimension)
    {
        var box = $$"""{"type": "box", "dimension": {{dimension}}, "lower": -2, "upper": 2}""";
        await GoAsync($"#/jobs/{await Service.Client.SubmitAsync(Request(expression, box, """{"task": "allFixedPoints"}"""))}");
    }
}
