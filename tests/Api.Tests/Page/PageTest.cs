using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using LpService.Api.Tests.Hosting;
using Microsoft.Playwright;

namespace LpService.Api.Tests.Page;

/// <summary>
/// A test with a service and a browser tab of its own. It also fails if a script throws, if the page breaks its content security
/// policy, or if it asks anything of another host.
/// </summary>
[Collection(nameof(SharedBrowser))]
public abstract class PageTest(Chromium chromium) : IAsyncLifetime
{
    protected const string Square = """{"type": "box", "dimension": 2, "lower": -1, "upper": 1}""";

    private readonly ConcurrentQueue<string> _complaints = new();

    /// <summary>It starts on first use, so a test can still change its settings.</summary>
    protected TestService Service { get; } = new() { OnPort = true };

    protected IPage Tab { get; private set; } = null!;

    /// <summary>The address of every request the page has made.</summary>
    protected ConcurrentQueue<string> Requests { get; } = new();

    protected ILocator Expression => Field("f(x), as in NumPy");

    protected ILocator Verdict => Tab.Locator("#verdict");

    protected ILocator Slider => Tab.GetByRole(AriaRole.Slider);

    protected ILocator Title => Tab.GetByRole(AriaRole.Heading, new() { Level = 1 });

    public async Task InitializeAsync()
    {
        var patience = (float)Eventually.Patience.TotalMilliseconds;
        var context = await (await chromium.StartAsync()).NewContextAsync(new() { Permissions = ["clipboard-read", "clipboard-write"] });
        context.SetDefaultTimeout(patience);
        Assertions.SetDefaultExpectTimeout(patience);
        Tab = await context.NewPageAsync();
        Tab.Request += (_, request) => Requests.Enqueue(request.Url);
        Tab.PageError += (_, error) => _complaints.Enqueue(error);
        Tab.Console += (_, message) =>
        {
            // The browser also logs each refusal, and checking a request is done by having it refused.
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                _complaints.Enqueue(message.Text);
            }
        };
    }

    public async Task DisposeAsync()
    {
        var home = Service.Client.BaseAddress!.ToString();
        await Tab.Context.DisposeAsync();
        await Service.DisposeAsync();
        Assert.Empty(_complaints);
        Assert.DoesNotContain(Requests,
            url => url.StartsWith("http", StringComparison.Ordinal) && !url.StartsWith(home, StringComparison.Ordinal));
    }

    protected static string Request(string expression, string domain = Square, string changes = "{}") => new JsonObject
    {
        ["map"] = new JsonObject { ["type"] = "expression", ["expression"] = expression },
        ["domain"] = JsonNode.Parse(domain),
    }.ToJsonString().With(changes);

    protected Task GoAsync(string path = "") => Tab.GotoAsync(Service.Client.BaseAddress + path);

    /// <summary>Opens the page, and waits until the first example is in the form and has been checked.</summary>
    protected async Task OpenEditorAsync()
    {
        await GoAsync();
        await Assertions.Expect(Expression).ToHaveValueAsync("M @ tanh(x) + b");
        await Assertions.Expect(Verdict).ToHaveTextAsync("Ready to run");
    }

    /// <summary>Solves a request through the API, and opens the job's link.</summary>
    protected async Task<JsonNode> ShowSolvedAsync(string request)
    {
        var job = await Service.Client.SolveAsync(request);
        await GoAsync($"#/jobs/{job.Text("id")}");
        await Card("Downloads").WaitForAsync();
        await Card("The search").WaitForAsync();
        return job;
    }

    /// <summary>Presses Run, and gives the id of the job that the page turns to.</summary>
    protected async Task<string> RunAsync()
    {
        var before = Tab.Url;
        await Button("Run").ClickAsync();
        await Eventually.TrueAsync(() => Tab.Url != before);
        return Tab.Url.Split('/')[^1];
    }

    protected async Task WriteJsonAsync(string request)
    {
        await Button("JSON").ClickAsync();
        await Field("Request").FillAsync(request);
    }

    protected async Task<string> DownloadAsync(string label)
    {
        var download = await Tab.RunAndWaitForDownloadAsync(() => Button(label).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    protected ILocator Button(string name) => Tab.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Field(string label) => Tab.GetByLabel(label, new() { Exact = true });

    protected ILocator Card(string title) => Tab.GetByRole(AriaRole.Region, new() { Name = title });
}
