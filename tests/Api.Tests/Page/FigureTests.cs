using LpService.Api.Jobs.Wire;
using LpService.Api.Tests.Hosting;
using LpService.Solver;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LpService.Api.Tests.Page;

/// <summary>The region, the points and the field, as they are drawn.</summary>
public sealed class FigureTests(Chromium chromium) : PageTest(chromium)
{
    private const string Cuts = """{"norm": {"p": 4}, "method": "cuttingPlane"}""";
    private const string Cube = """{"type": "box", "dimension": 3, "lower": -1, "upper": 1}""";

    // The plot is 360 units wide, and before any zoom it shows the domain with 8% to spare.
    private const string IsShaded = """
        (path, points) => points.map(([x, y]) => path.isPointInFill(
          new DOMPoint(180 + 180 * x / 1.08, 180 - 180 * y / 1.08).matrixTransform(path.transform.baseVal[0].matrix.inverse())))
        """;

    private ILocator Figure => Tab.Locator(".search-figure");

    [BrowserTheory]
    [InlineData("""{"p": 2}""", 2, new[] { 1.0, 0, 0, 1 })]
    [InlineData("""{"p": 8}""", 8, new[] { 1.0, 0, 0, 1 })]
    [InlineData("""{"p": 4, "weights": [1, 3]}""", 4, new[] { 1.0, 0, 0, 3 })]
    [InlineData("""{"p": 4, "matrix": [[2, 1], [0, 1], [1, -3]]}""", 4, new[] { 2.0, 1, 0, 1, 1, -3 })]
    public async Task The_shading_is_where_every_cut_holds(string norm, int p, double[] matrix)
    {
        var job = await ShowSolvedAsync(Request("x / 2 + [0.2, -0.1]", Square, Cuts.With($$"""{"norm": {{norm}}}""")));
        var rows = (await Service.Client.GetJsonAsync(job.Text("links.trace"))).Items("rows").Take(2).ToList();
        await Figure.GetByRole(AriaRole.Checkbox).UncheckAsync();
        await StepToAsync(2);

        // Σ (P(x − z))ᵢᵖ⁻¹ (P(x − f(x)))ᵢ ≥ 0
        bool Holds(double[] z) => rows.TrueForAll(row => matrix.Chunk(2).Sum(line =>
            Math.Pow(Apply(line, row.Vector("point"), z), p - 1) * Apply(line, row.Vector("point"), row.Vector("image"))) >= 0);
        bool IsClear(double[] z) => new[] { -0.02, 0.02 }.All(a => new[] { -0.02, 0.02 }.All(b => Holds([z[0] + a, z[1] + b]) == Holds(z)));
        var grid = Enumerable.Range(0, 400).Select(i => new[] { (i % 20 / 10.0) - 0.95, (i / 20 / 10.0) - 0.95 }).Where(IsClear).ToArray();
        Assert.InRange(grid.Count(Holds), 10, 300);
        Assert.Equal(grid.Select(Holds), await Figure.Locator("path.region").EvaluateAsync<bool[]>(IsShaded, grid));
    }

    [BrowserTheory]
    [InlineData("z = [0.42, -0.27]; y = x - z; z + 0.3 * [-y[1], y[0]]", Square, 4, new[] { 0.42, -0.27 })]
    [InlineData("z = [0.4, -0.2, 0.1]; z + 0.3 * roll(x - z, 1)", Cube, 4, new[] { 0.4, -0.2, 0.1 })]
    [InlineData("z = [0.4, -0.2, 0.1]; z + 0.3 * roll(x - z, 1)", Cube, 32, new[] { 0.4, -0.2, 0.1 })]
    [InlineData("(x + [0.6, 0.8]) / 2", """{"type": "ball", "center": [0, 0], "radius": 1}""", 2, new[] { 0.6, 0.8 })]
    [InlineData("(x + [0.5, 0.2, 0.3]) / 2", """{"type": "simplex", "dimension": 3}""", 4, new[] { 0.5, 0.2, 0.3 })]
    [InlineData("(x + [0.2, 0.3]) / 2", """{"type": "polytope", "a": [[1, 1], [-1, 0], [0, -1]], "b": [1, 0, 0]}""", 6, new[] { 0.2, 0.3 })]
    [InlineData("(x + [0.2, 1, 0.3]) / 2", """{"type": "box", "lower": [0, 1, 0], "upper": [1, 1, 1]}""", 4, new[] { 0.2, 1, 0.3 })]
    public async Task The_region_closes_in_on_the_fixed_point_and_never_loses_it(string map, string domain, int p, double[] answer)
    {
        var job = await ShowSolvedAsync(Request(map, domain, Cuts.With($$"""{"norm": {"p": {{p}}}, "tolerance": 1e-14}""")));

        var boxes = await Tab.EvaluateAsync<double[][][]>("""
            async path => {
              const [{ Region }, { describeDomain }, { knownNorm }] =
                await Promise.all(["region", "domain", "constraints"].map(name => import(`/js/search/${name}.js`)));
              const [request, { rows }] =
                  await Promise.all(["request", "trace"].map(async part => (await fetch(`${path}/${part}`)).json()));
              const domain = describeDomain(request.domain);
              const region = new Region(domain.bounds, domain.constraints(), knownNorm(request.norm, domain.dimension));
              region.setRows(rows);
              return rows.map((_, index) => region.boundsAfter(index + 1)).map(box => [box.lower, box.upper]);
            }
            """, job.Text("links.self"));

        Assert.All(boxes, box => Assert.All(answer.Index(), z => Assert.InRange(z.Item, box[0][z.Index] - 1e-15, box[1][z.Index] + 1e-15)));
        Assert.InRange(boxes[^1][1].Zip(boxes[^1][0], (upper, lower) => upper - lower).Max(), 0, 1e-5);
        await Expect(Figure).ToContainTextAsync("Magnified");
    }

    [BrowserFact]
    public async Task The_slider_numbers_the_points_and_a_view_fetches_its_field_once()
    {
        await ShowSolvedAsync(Request("x / 2 + [0.2, -0.1]", Square, Cuts));
        await Expect(Figure.Locator(".arrow.flow").First).ToBeAttachedAsync();

        await StepToAsync(2);
        await Expect(Figure.Locator(".number")).ToHaveTextAsync(["2", "1"]);
        await Expect(Figure.Locator(".arrow.flow")).ToHaveCountAsync(81);
        var asked = Requests.Count;
        await Slider.PressAsync("End");
        await Expect(Figure).ToContainTextAsync("Magnified");
        await Expect(Figure.Locator(".arrow.flow").First).ToBeAttachedAsync();
        await StepToAsync(1);

        await Expect(Figure.Locator(".arrow.flow")).ToHaveCountAsync(81);
        Assert.Equal(asked, Requests.Count);

        // Every arrow of this map points at its fixed point, (0.4, −0.2).
        var misses = await Figure.Locator(".arrow.flow").EvaluateAllAsync<double[]>("""
            arrows => arrows.map(arrow => new DOMPoint(180 + 180 * 0.4 / 1.08, 180 + 180 * 0.2 / 1.08)
              .matrixTransform(arrow.transform.baseVal.consolidate().matrix.inverse())).map(at => Math.abs(Math.atan2(at.y, at.x)))
            """);
        Assert.InRange(misses.Max(), 0, 1e-3);
    }

    [BrowserFact]
    public async Task Three_dimensions_can_be_seen_along_any_axis()
    {
        await ShowSolvedAsync(Sample.Paper);
        await Expect(Figure).ToContainTextAsync("Seen along x[2]");

        await Figure.GetByLabel("Vertical axis").SelectOptionAsync("x[2]");

        await Expect(Figure).ToContainTextAsync("Seen along x[1]");
    }

    [BrowserTheory]
    [InlineData("{}")]
    [InlineData("""{"p": 3}""")]
    [InlineData("""{"p": 4, "weights": "unknown"}""")]
    public async Task No_region_is_claimed_without_a_known_even_norm(string norm)
    {
        await ShowSolvedAsync(Request("x / 2 + 0.1", Square, $$"""{"norm": {{norm}}}"""));

        await Expect(Figure).ToContainTextAsync("Declare a known norm");
        await Expect(Figure.Locator(".shade")).ToHaveCountAsync(0);
    }

    [BrowserTheory]
    [InlineData("null", 0)]
    [InlineData("""{"type": "box", "lower": [0, null]}""", 1)]
    public async Task With_no_box_the_figure_is_fitted_to_the_points(string domain, int outlines)
    {
        var job = await ShowSolvedAsync(Request("cos(x) + [30, -40]", Square, $$"""{"start": [0, 0], "domain": {{domain}}}"""));

        await Expect(Figure.Locator(".dot")).ToHaveCountAsync(job.Whole("result.evaluations"));
        await Expect(Figure.Locator(".arrow.flow").First).ToBeAttachedAsync();
        var holdsLeftEdge = await Figure.Locator(".domain").EvaluateAllAsync<bool[]>(
            "outlines => outlines.map(outline => outline.isPointInFill(new DOMPoint(1, 180)))");
        Assert.Equal(outlines, holdsLeftEdge.Count(holds => !holds));
    }

    [BrowserFact]
    public async Task Every_source_of_a_point_has_a_label_and_a_colour()
    {
        await GoAsync();

        var missing = await Tab.EvaluateAsync<string[]>("""
            async sources => {
              const { labels } = await import("/js/search/sources.js");
              const style = await (await fetch("/css/plots.css")).text();
              return sources.filter(source => !labels[source] || !style.includes(`.source-${source}`));
            }
            """, Enum.GetValues<PointSource>().Select(source => WireJson.Name(source)).ToArray());

        Assert.Empty(missing);
    }

    private static double Apply(double[] row, double[] a, double[] b) => (row[0] * (a[0] - b[0])) + (row[1] * (a[1] - b[1]));

    private async Task StepToAsync(int evaluation)
    {
        await Slider.FillAsync($"{evaluation}");
        await Expect(Field($"The search after evaluation {evaluation}")).ToBeVisibleAsync();
    }
}
