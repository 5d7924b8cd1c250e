using System.Text.Json.Nodes;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.OpenApi;

/// <summary>Each example is posted as Swagger UI would post it, and its answer is checked against one found another way.</summary>
public class ExampleTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public async Task Every_file_is_listed_with_a_summary_and_the_paper_comes_first()
    {
        var examples = await GetExamplesAsync();
        var files = typeof(Program).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith("examples/", StringComparison.Ordinal));
        Assert.Equal(files.Select(Path.GetFileNameWithoutExtension).Order(), examples.Select(example => example.Key).Order());
        Assert.Equal("paper-figure", examples.First().Key);
        Assert.All(examples, example => Assert.NotEmpty(example.Value!.Text("summary")));
    }

    [Theory]
    [InlineData("paper-figure", 1e-10, 0.4337553623806609, 0.11232478426349712, -0.16477998778385608)]
    [InlineData("em", 1e-6, 0.3598853969849348, 1.256095101224338, 2.663404356632473)]
    [InlineData("bellman", 1e-6,
        -3324.596864491, -3331.252714069, -3335.919886670, -3338.594400958,
        -3339.272267626, -3339.272267626, -3339.272267626, -3339.272267626)]
    [InlineData("sparse-bellman", 1e-5, 15019.178756710, 15022.182892875, 15026.709780015, 15032.329434678, 15037.322469487)]
    [InlineData("riccati", 1e-7, 37.703818955646, 20.736042302782, 20.736042302782, 16.124332125007)]
    [InlineData("hard-orbit", 1e-9, 0.3, -0.5, 0.1, 0.45, -0.2, 0.6)]
    [InlineData("cutting-plane", 1e-5, 0.42, -0.27)]
    [InlineData("pagerank", 1e-8, 0.36815067705, 0.14180935850, 0.28796162860, 0.20207833586)]
    public async Task A_fixed_point_is_the_known_one(string id, double within, params double[] expected)
    {
        var job = await SolveAsync(id, "fixedPoint");
        Assert.Equal(expected, job.Vector("result.point"), (a, b) => Math.Abs(a - b) <= within);
    }

    [Fact]
    public async Task The_noisy_game_has_two_attracting_equilibria_and_a_repelling_one_between()
    {
        var found = (await SolveAsync("game-equilibria", "allFixedPoints")).Items("result.fixedPoints");
        Assert.Equal(["attracting", "repelling", "attracting"], found.Select(point => point.Text("stability.kind")));
    }

    [Fact]
    public async Task The_violation_is_a_pair_across_the_step()
    {
        var pair = (await SolveAsync("violation", "contractionViolation")).At("result.certificates.contractionViolation")!;
        var (x, y) = (pair.Vector("x"), pair.Vector("y"));
        Assert.NotEqual(x[0] > 0.3, y[0] > 0.3);
        Assert.True(Math.Pow(1.2, 4) + Math.Pow((x[1] - y[1]) / 2, 4) > Math.Pow(x[0] - y[0], 4) + Math.Pow(x[1] - y[1], 4));
    }

    [Fact]
    public async Task In_the_game_best_replies_average_to_the_play_itself()
    {
        var job = await SolveAsync("expected-game", "expectedFixedPoint");
        var support = (await service.Client.GetJsonAsync(job.Text("links.distribution"))).Items("support");
        Assert.Equal(1, Mean(_ => 1), 1e-12);
        Assert.Equal(Mean(x => x[0]), Mean(x => x[1] > 0.4 ? 1 : 0), 1e-7);
        Assert.Equal(Mean(x => x[1]), Mean(x => x[0] > 0.3 ? 0 : 1), 1e-7);

        double Mean(Func<double[], double> value) => support.Sum(atom => atom.Number("weight") * value(atom.Vector("point")));
    }

    private async Task<JsonNode> SolveAsync(string id, string outcome)
    {
        var job = await service.Client.SolveAsync((await GetExamplesAsync())[id]!["value"]!.ToJsonString());
        Assert.True(job.Text("result.outcome") == outcome, job.ToString());
        return job;
    }

    private async Task<JsonObject> GetExamplesAsync() =>
        (await service.Client.GetJsonAsync("/openapi/v1.json"))
            .At("paths./v1/jobs.post.requestBody.content.application/json.examples")!.AsObject();
}
