using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LpService.Api.OpenApi;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.Requests;
using static Microsoft.Playwright.Assertions;

namespace LpService.Api.Tests.Page;

public sealed class EditorTests(Chromium chromium) : PageTest(chromium)
{
    [BrowserFact]
    public async Task Every_example_runs_as_it_is_documented()
    {
        await OpenEditorAsync();
        foreach (var id in RequestExamples.Ids)
        {
            var example = RequestExamples.Load(id);
            await Field("Example").SelectOptionAsync(id);
            await Expect(Verdict).ToHaveTextAsync("Ready to run");

            var job = await Service.Client.WaitForEndAsync(await RunAsync());

            await Expect(Title).ToHaveTextAsync(example.Text("name"));
            await Expect(Card("Answer")).ToContainTextAsync(job.Text("result.summary"));
            await Expect(Tab.Locator("canvas, .all-points .plane")).ToBeVisibleAsync();
            var stored = await Service.Client.GetJsonAsync(job.Text("links.request"));
            Assert.Equal(Intake.Default.Accept(example.ToJsonString()).ToJson(), Intake.Default.Accept(stored.ToJsonString()).ToJson());
        }
    }

    [BrowserFact]
    public async Task A_slip_is_marked_at_its_line_and_column_until_it_is_mended()
    {
        await OpenEditorAsync();

        await Expression.FillAsync("y = x  # é\nM @ tahn(y) + b");

        await Expect(Tab.Locator("#fields .fault")).ToContainTextAsync("Did you mean 'tanh'?");
        await Expect(Tab.Locator("#fields mark")).ToHaveTextAsync("tahn");
        await Button("Line 2, column 5").ClickAsync();
        await Tab.Keyboard.TypeAsync("tanh");
        await Expect(Expression).ToHaveValueAsync("y = x  # é\nM @ tanh(y) + b");
        await Expect(Verdict).ToHaveTextAsync("Ready to run");
        await Expect(Tab.Locator("mark, .fault")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task A_refused_run_leads_to_the_field_at_fault()
    {
        await OpenEditorAsync();
        await Field("Tolerance").FillAsync("small");

        await Button("Run").ClickAsync();

        await Expect(Field("Tolerance")).ToBeFocusedAsync();
        await Expect(Tab.Locator("#fields .fault")).ToContainTextAsync("Tolerance: ");
    }

    [BrowserFact]
    public async Task The_form_keeps_what_it_does_not_show()
    {
        var request = Sample.Paper.With(
            """{"start": [0.1, 0.2, 0.30000000000000004], "norm": {"p": 4, "weights": [1, 2, 3]}, "maxEvaluations": 77}""");
        await OpenEditorAsync();
        await WriteJsonAsync(request);
        await Button("Form").ClickAsync();
        await Expect(Tab.Locator("#fields")).ToContainTextAsync("norm.weights, maxEvaluations");

        await Field("Domain").SelectOptionAsync("ball");
        await Field("Domain").SelectOptionAsync("box");
        await Field("Tolerance").FillAsync("1e-7");

        var stored = await Service.Client.GetJsonAsync($"/v1/jobs/{await RunAsync()}/request");
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(request.With("""{"tolerance": 1e-7}""")), stored), stored.ToString());
    }

    [BrowserFact]
    public async Task Parameters_are_read_as_people_write_them()
    {
        await OpenEditorAsync();
        await Field("Parameters").FillAsync("M = 1\nM = 2");
        await Button("Run").ClickAsync();
        await Expect(Tab.Locator("#fields .fault")).ToHaveTextAsync("M is given twice.");

        await Field("Parameters").FillAsync("M = np.array([[.5, 0, 0],  # first\n [0, −1e-1, 0], [0, 0, 0.],]); c = 3\nb = [0.1, 0, +0]");

        var stored = await Service.Client.GetJsonAsync($"/v1/jobs/{await RunAsync()}/request");
        var expected = JsonNode.Parse("""{"M": [[0.5, 0, 0], [0, -0.1, 0], [0, 0, 0]], "c": 3, "b": [0.1, 0, 0]}""");
        Assert.True(JsonNode.DeepEquals(expected, stored.At("map.parameters")), stored.ToString());
        Assert.Single((await Service.Client.GetJsonAsync("/v1/jobs")).Items("jobs"));
    }

    [BrowserFact]
    public async Task Parameters_stay_integers_reals_or_booleans_through_the_form_and_a_copy()
    {
        const string Stored = """{"a":[1.0,2.0],"m":[true,false],"n":[1,2],"r":[0.0,"-inf"]}""";
        await OpenEditorAsync();
        await Expression.FillAsync("x / 2");
        await Field("Parameters").FillAsync("a = [1., 2]\nn = [1, 2]\nm = [True, False]\nr = [0, -np.inf]");
        await Button("JSON").ClickAsync();
        await Button("Form").ClickAsync();
        var first = await RunAsync();

        await Button("Edit a copy").ClickAsync();
        await Expect(Field("Parameters")).ToHaveValueAsync(new Regex(@"^a = \[1\.0, 2\.0]\nm"));

        Assert.Contains(Stored, await Service.Client.GetStringAsync($"/v1/jobs/{first}/request"));
        Assert.Contains(Stored, await Service.Client.GetStringAsync($"/v1/jobs/{await RunAsync()}/request"));
    }

    [BrowserFact]
    public async Task A_nested_start_needs_no_domain_and_is_checked_in_its_shape()
    {
        await OpenEditorAsync();
        await Field("Example").SelectOptionAsync("");
        await Field("Start").FillAsync("[[1, 0], [0, 1]]");
        await Expression.FillAsync("x[2, 0]");
        await Expect(Tab.Locator("#fields mark")).ToBeVisibleAsync();
        await Expression.FillAsync("x.T / 2 + [[1, 2], [2, 1]]");
        await Field("Of several, prefer").SelectOptionAsync("nearest");
        await Field("Relative tolerance").FillAsync("1e-12");
        await Field("Domain").SelectOptionAsync("box");
        await Field("Lower bound").FillAsync("[[0, -inf], [None, 0]]");
        await Expect(Verdict).ToHaveTextAsync("Ready to run");

        var stored = await Service.Client.GetStringAsync($"/v1/jobs/{await RunAsync()}/request");

        Assert.Contains("""
            "lower":[0,"-inf","-inf",0]},"relativeTolerance":1E-12,"start":[[1,0],[0,1]],"prefer":"nearest"
            """, stored);
        await Expect(Card("Answer").Locator(".proved dd")).ToHaveTextAsync(new Regex(@"^\[\[2\.0+, 4\.0+], \[4\.0+, 2\.0+]]$"));
        await Field("Domain").SelectOptionAsync("");
        Assert.DoesNotContain("lower", await Service.Client.GetStringAsync($"/v1/jobs/{await RunAsync()}/request"));
    }

    [BrowserFact]
    public async Task Json_is_judged_by_the_service_so_comments_run_and_slips_are_located()
    {
        await OpenEditorAsync();
        await WriteJsonAsync("{\n  \"map\": oops\n}");
        await Expect(Tab.Locator("#json mark")).ToHaveTextAsync("oops");

        await Field("Request").FillAsync($"// mine\n{Sample.Paper}");

        await Expect(Verdict).ToHaveTextAsync("Ready to run");
        Sample.AssertSolvesPaper(await Service.Client.WaitForEndAsync(await RunAsync()));
    }

    [BrowserTheory]
    [InlineData("{}", "Ready to run")]
    [InlineData("""{"X": [0, 0, 0]}""", "This request is checked when you run it.")]
    public async Task Typing_neither_calls_a_callback_nor_stores_its_secret(string changes, string verdict)
    {
        await using var map = await MapServer.StartAsync();
        await OpenEditorAsync();
        await WriteJsonAsync("{}");
        await Expect(Verdict).ToContainTextAsync("2 things to mend");

        await Field("Request").FillAsync(map.RequestWithSecret("Bearer hush").With(changes));

        await Expect(Verdict).ToHaveTextAsync(verdict);
        Assert.Empty(map.Asked);
        var stored = await Tab.EvaluateAsync<string>("JSON.stringify([sessionStorage, localStorage])");
        Assert.DoesNotContain("hush", stored, StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task A_draft_outlives_another_example_and_a_reload()
    {
        await OpenEditorAsync();
        await Expression.FillAsync("x / 3");

        await Field("Example").SelectOptionAsync("em");
        await Expect(Expression).Not.ToHaveValueAsync("x / 3");
        await Field("Example").SelectOptionAsync("");
        await Expect(Expression).ToHaveValueAsync("x / 3");
        await Tab.ReloadAsync();
        await Expect(Expression).ToHaveValueAsync("x / 3");
    }

    [BrowserFact]
    public async Task A_job_can_be_edited_as_a_copy()
    {
        await ShowSolvedAsync(Request("x / 7"));

        await Button("Edit a copy").ClickAsync();

        await Expect(Expression).ToHaveValueAsync("x / 7");
        await Expect(Field("Dimension")).ToHaveValueAsync("2");
    }
}
