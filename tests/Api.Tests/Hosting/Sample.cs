using System.Text.Json;
using System.Text.Json.Nodes;

namespace LpService.Api.Tests.Hosting;

/// <summary>Requests that many tests post.</summary>
public static class Sample
{
    /// <summary>The ellipsoid method on a costly map: it runs for far longer than any test waits.</summary>
    public const string Endless = """
        {"map": {"type": "expression", "expression": "0.9 * roll(x, 1) + 0.001 * arange(40) + 1e-30 * sum(sin(x[0] * arange(500000)))"},
         "domain": {"type": "box", "dimension": 40, "lower": -1, "upper": 1}, "norm": {"p": 2}, "method": "ellipsoid", "tolerance": 1e-14}
        """;

    public static readonly double[] PaperAnswer = [0.4337553623806609, 0.11232478426349712, -0.16477998778385608];

    private static readonly double[][] M =
        [[0.44274663, -0.34622668, 0.05119011], [0.5948802, -0.12626562, 0.10124367], [-0.64535783, 0.10505465, 0.0791849]];

    private static readonly double[] B = [0.3, -0.1, 0.1];

    /// <summary>The paper's example.</summary>
    public static string Paper { get; } = JsonSerializer.Serialize(new
    {
        map = new { type = "expression", expression = "M @ tanh(x) + b", parameters = new { M, b = B } },
        domain = new { type = "box", dimension = 3, lower = -1, upper = 1 },
        norm = new { p = 4, factor = 0.94 },
        tolerance = 1e-12,
    });

    public static double[] PaperMap(double[] x) => [.. M.Select((row, i) => row.Zip(x, (m, v) => m * Math.Tanh(v)).Sum() + B[i])];

    /// <summary>The request with its top-level fields replaced by those of another JSON object.</summary>
    public static string With(this string request, string changes)
    {
        var merged = JsonNode.Parse(request)!.AsObject();
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            merged[name] = value?.DeepClone();
        }

        return merged.ToJsonString();
    }

    public static string ContinuedFrom(this string request, string id) => request.With($$"""{"continueFrom": "{{id}}"}""");

    public static void AssertSolvesPaper(JsonNode job)
    {
        Assert.True(job.Text("status") == "succeeded" && job.Text("result.outcome") == "fixedPoint", job.ToString());
        Assert.Equal(PaperAnswer, job.Vector("result.point"), (expected, actual) => Math.Abs(expected - actual) < 1e-10);
    }
}
