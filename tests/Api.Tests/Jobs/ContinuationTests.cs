using System.Net;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

public sealed class ContinuationTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_chain_of_tighter_tolerances_asks_for_no_point_twice_though_its_links_are_deleted(Store store)
    {
        var client = (await LaunchAsync(store, "CallbackWorkers=1")).Client;
        var (map, busy) = (await ServeMapAsync(), await ServeMapAsync());
        var loose = await client.SolveAsync(map.Request("""{"tolerance": 1e-3}"""));
        var hold = busy.HoldCall(1);
        await client.SubmitAsync(busy.Request());
        await hold.Reached;

        var id = await client.SubmitAsync(map.Request("""{"tolerance": 1e-7}""").ContinuedFrom(loose.Text("id")));
        await client.DeleteAsync(loose.Text("links.self"));
        hold.Release();
        var middle = await client.WaitForEndAsync(id);
        var tight = await client.SolveAsync(map.Request().ContinuedFrom(id));

        Sample.AssertSolvesPaper(tight);
        Assert.Equal(0, loose.Whole("result.reusedEvaluations"));
        Assert.Equal(loose.Whole("result.evaluations"), middle.Whole("result.reusedEvaluations"));
        Assert.Equal(middle.Whole("result.evaluations"), tight.Whole("result.reusedEvaluations"));
        Assert.Equal((tight.Whole("result.evaluations"), 0), (map.Asked.Count, map.Repeats));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_job_goes_on_after_its_callback_broke_and_replays_values_that_are_not_finite(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var map = await ServeMapAsync();
        map.Map = x => map.Asked.Count switch
        {
            2 => [double.NaN, double.PositiveInfinity, -0.0],
            5 => null,
            _ => Sample.PaperMap(x),
        };
        var request = map.Request("""{"method": "auto"}""");
        var broken = await client.SolveAsync(request);

        var job = await client.SolveAsync(request.ContinuedFrom(broken.Text("id")));

        Assert.Equal("failed", broken.Text("status"));
        Sample.AssertSolvesPaper(job);
        Assert.Equal((4, 1), (job.Whole("result.reusedEvaluations"), map.Repeats));
        Assert.Equal("[null,null,-0]", (await ReadTraceAsync(client, job))[1]["image"]!.ToJsonString());
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task An_oracle_is_journalled_beside_the_map(Store store)
    {
        var client = (await StartAsync(store)).Client;
        var (map, oracle) = (await ServeMapAsync(), await ServeMapAsync());
        var request = map.Request($$$"""{"domain": {"type": "oracle", "url": "{{{oracle.Url}}}/ball", "dimension": 3, "radius": 2}}""");
        var first = await client.SolveAsync(request);
        var calls = (map.Asked.Count, oracle.Asked.Count);

        var again = await client.SolveAsync(request.ContinuedFrom(first.Text("id")));

        Sample.AssertSolvesPaper(again);
        Assert.NotEmpty(oracle.Asked);
        Assert.Equal(calls, (map.Asked.Count, oracle.Asked.Count));
        Assert.Equal(first.Whole("result.evaluations"), again.Whole("result.reusedEvaluations"));
    }

    [Fact]
    public async Task Another_search_starts_from_the_best_point_and_is_itself_retraced_from_there()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var map = await ServeMapAsync();
        var cuts = await client.SolveAsync(map.Request("""{"tolerance": 1e-2}"""));

        var auto = await client.SolveAsync(map.Request("""{"method": "auto", "tolerance": 1e-6}""").ContinuedFrom(cuts.Text("id")));
        var tight = await client.SolveAsync(map.Request("""{"method": "auto"}""").ContinuedFrom(auto.Text("id")));

        Assert.Equal(cuts.Vector("result.point"), (await ReadTraceAsync(client, auto))[0].Vector("point"));
        Assert.Equal(auto.Whole("result.evaluations"), tight.Whole("result.reusedEvaluations"));
        Assert.Equal(0, map.Repeats);
        Sample.AssertSolvesPaper(tight);
    }

    [Fact]
    public async Task An_expression_job_goes_on_from_the_best_point_unless_a_start_is_given()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var stopped = await client.SolveAsync(Sample.Paper.With("""{"maxEvaluations": 4}"""));
        var request = Sample.Paper.ContinuedFrom(stopped.Text("id"));

        var inherited = await client.SolveAsync(request);
        var own = await client.SolveAsync(request.With("""{"start": [0.5, 0.5, 0.5]}"""));

        Assert.Equal(stopped.Vector("result.point"), (await ReadTraceAsync(client, inherited))[0].Vector("point"));
        Assert.Equal(new[] { 0.5, 0.5, 0.5 }, (await ReadTraceAsync(client, own))[0].Vector("point"));
    }

    [Fact]
    public async Task The_earlier_job_must_exist_have_ended_and_share_the_map_and_domain()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var ended = (await client.SolveAsync(Sample.Paper)).Text("id");
        var running = await client.SubmitAsync(Sample.Endless);
        (string Request, string Reason)[] cases =
        [
            (Sample.Paper.ContinuedFrom("no-such-job"), "no such job"),
            (Sample.Endless.ContinuedFrom(running), "not ended"),
            (Sample.Paper.ContinuedFrom(ended).With("""{"map": {"type": "expression", "expression": "x / 2"}}"""), "another map or domain"),
            (Sample.Paper.ContinuedFrom(ended).With("""{"domain": {"type": "simplex", "dimension": 3}}"""), "another map or domain"),
        ];

        foreach (var (request, reason) in cases)
        {
            var problem = await client.PostJobAsync(request).ExpectAsync(HttpStatusCode.BadRequest);
            Assert.Contains(reason, problem.Items("errors.continueFrom")[0].ToString(), StringComparison.Ordinal);
        }

        Assert.Equal(2, (await client.GetJsonAsync("/v1/jobs")).Items("jobs").Count);
    }

    [Fact]
    public async Task A_summary_offers_continueFrom_only_for_what_it_would_gain()
    {
        const string Short = """{"maxEvaluations": 2}""";
        var client = (await StartAsync(Store.Sqlite)).Client;
        var (map, broken) = (await ServeMapAsync(), await ServeMapAsync());
        broken.Map = _ => null;

        Assert.EndsWith("continueFrom, and its stored evaluations are reused.", await SummaryAsync(map.Request(Short)));
        Assert.EndsWith("continueFrom, and the search starts from this point.", await SummaryAsync(Sample.Paper.With(Short)));
        Assert.Contains("continueFrom in place of start", await SummaryAsync(Sample.Paper.With(Short).With("""{"start": [0, 0, 0]}""")));
        Assert.DoesNotContain("continueFrom", await SummaryAsync(Sample.Paper.With(Short).With("""{"method": "ellipsoid"}""")));
        Assert.DoesNotContain("continueFrom", await SummaryAsync(broken.Request()));
        Assert.DoesNotContain("continueFrom", await SummaryAsync(map.Request()));

        async Task<string> SummaryAsync(string request) => (await client.SolveAsync(request)).Text("result.summary");
    }

    private static async Task<List<JsonNode>> ReadTraceAsync(HttpClient client, JsonNode job) =>
        (await client.GetJsonAsync(job.Text("links.trace"))).Items("rows");
}
