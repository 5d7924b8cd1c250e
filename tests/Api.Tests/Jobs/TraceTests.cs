using System.Globalization;
using System.Text.Json.Nodes;
using LpService.Api.Jobs.Running;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

public sealed class TraceTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Pages_and_csv_hold_every_evaluation_bit_for_bit(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var map = await ServeMapAsync();
        var job = await client.SolveAsync(map.Request());

        var (rows, thinned) = await ReadAllAsync(client, job, limit: 7);
        var csv = (await client.GetStringAsync($"{job.Text("links.trace")}?format=csv"))
            .Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

        Assert.False(thinned);
        Assert.Equal(Enumerable.Range(1, job.Whole("result.evaluations")), rows.Select(row => row.Whole("evaluation")));
        Assert.Equal(map.Asked.Select(x => JsonNode.Parse($$"""{"x": {{x}}}""")!.Vector("x")), rows.Select(row => row.Vector("point")));
        Assert.All(rows, row => Assert.Equal(Sample.PaperMap(row.Vector("point")), row.Vector("image")));
        Assert.Equal("cuttingPlane", rows[5].Text("source"));
        Assert.Equal("evaluation,source,residual,x0,x1,x2,fx0,fx1,fx2", csv[0]);
        Assert.Equal(
            rows.Select(double[] (row) => [row.Number("residual"), .. row.Vector("point"), .. row.Vector("image")]),
            csv[1..].Select(line => line.Split(',')[2..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task Values_that_are_not_finite_are_null_and_empty(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var map = await ServeMapAsync();
        map.Map = x => map.Asked.Count == 1 ? [double.NaN, double.NegativeInfinity, 0.5] : Sample.PaperMap(x);
        var job = await client.SolveAsync(map.Request("""{"method": "auto", "start": [0, 0, 0]}"""));

        var first = (await client.GetJsonAsync(job.Text("links.trace"))).Items("rows")[0];
        var csv = await client.GetStringAsync($"{job.Text("links.trace")}?format=csv&limit=1");

        Assert.Null(first.At("residual"));
        Assert.Equal("[null,null,0.5]", first["image"]!.ToJsonString());
        Assert.Matches(@"\r\n1,\w+,,0,0,0,,,0\.5\r\n$", csv);
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_long_expression_job_is_thinned_and_keeps_its_best_and_last_rows(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var job = await client.SolveAsync(Sample.Endless.With("""
            {"map": {"type": "expression", "expression": "0.9 * roll(x, 1) + 0.001 * arange(40)"}, "maxEvaluations": 5001}
            """));

        var (rows, thinned) = await ReadAllAsync(client, job, limit: 1000);
        var csv = await client.GetAsync($"{job.Text("links.trace")}?format=csv");

        Assert.Equal(5001, job.Whole("result.evaluations"));
        Assert.True(thinned);
        Assert.InRange(rows.Count, 3251, 3252);
        Assert.Equal(5001, rows[^1].Whole("evaluation"));
        Assert.Equal(job.Number("result.residual"), rows.Min(row => row.Number("residual")));
        Assert.Equal("true", Assert.Single(csv.Headers.GetValues("Trace-Thinned")));
        Assert.Equal(rows.Count + 1, (await csv.Content.ReadAsStringAsync()).Count(character => character == '\n'));
    }

    [Theory]
    [InlineData(1, 11_000)]
    [InlineData(100, 6000)]
    [InlineData(5000, 410)]
    public void A_million_evaluations_leave_few_rows(int dimension, int most) =>
        Assert.InRange(Enumerable.Range(1, 1_000_000).Count(number => TraceRecorder.Keeps(number, dimension)), most / 2, most + 10);

    private static async Task<(List<JsonNode> Rows, bool Thinned)> ReadAllAsync(HttpClient client, JsonNode job, int limit)
    {
        List<JsonNode> rows = [];
        JsonNode? page = null;
        do
        {
            page = await client.GetJsonAsync($"{job.Text("links.trace")}?limit={limit}&cursor={page?["nextCursor"]}");
            Assert.InRange(page.Items("rows").Count, 1, limit);
            rows.AddRange(page.Items("rows"));
        }
        while (page.At("nextCursor") is not null);
        return (rows, page["thinned"]!.GetValue<bool>());
    }
}
