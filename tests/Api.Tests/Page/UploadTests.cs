using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.Uploads;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LpService.Api.Tests.Page;

/// <summary>Files in and out, and jobs that are too large to show whole.</summary>
public sealed class UploadTests(Chromium chromium) : PageTest(chromium)
{
    [BrowserFact]
    public async Task Files_are_named_checked_run_and_kept_for_a_copy()
    {
        await WriteAsync(
            "(x + c) / 2", ("x0.npy", Form.Npy(0, 0)), ("target.npy", Form.Npy(3, 4)), ("P.npy", Form.Load("refused-objects.npy")));
        await Expect(Tab.Locator(".files .fault")).ToContainTextAsync("pickled");
        await Button("Remove P.npy").ClickAsync();
        await Field("Name for target.npy").FillAsync("c");
        await Expect(Verdict).ToHaveTextAsync("Ready to run");

        var id = await RunAsync();

        var download = await Tab.RunAndWaitForDownloadAsync(() => Button("Result as NPY").ClickAsync());
        var file = await File.ReadAllBytesAsync(await download.PathAsync());
        Assert.Equal($"{id}-result.npy", download.SuggestedFilename);
        Assert.Equal(4, BitConverter.ToDouble(file, file.Length - sizeof(double)), 1e-9);
        await Button("Edit a copy").ClickAsync();
        await Expect(Field("Parameters")).Not.ToBeEmptyAsync();
        Assert.Equal("fixedPoint", (await Service.Client.WaitForEndAsync(await RunAsync())).Text("result.outcome"));
    }

    [BrowserFact]
    public async Task The_curl_command_uploads_the_files_whatever_their_names()
    {
        const string Odd = "it's; a, $b.npy";
        using var folder = new TempFolder();
        await File.WriteAllBytesAsync(Path.Combine(folder.Path, "start.npy"), Form.Npy(0));
        await File.WriteAllBytesAsync(Path.Combine(folder.Path, Odd), Form.Npy(5));
        await WriteAsync("(x + c) / 2", ("start.npy", Form.Npy(0)), (Odd, Form.Npy(5)));
        await Field($"Name for {Odd}").FillAsync("c");

        await Button("Copy as curl").ClickAsync();

        await Expect(Tab.Locator("#toast")).ToContainTextAsync("folder");
        var command = await Tab.EvaluateAsync<string>("navigator.clipboard.readText()");
        await Command.RunAsync("sh", "-c", $"export no_proxy=127.0.0.1; cd '{folder.Path}'\n{command}");
        var job = Assert.Single((await Service.Client.GetJsonAsync("/v1/jobs")).Items("jobs"));
        Assert.Equal(5, (await Service.Client.WaitForEndAsync(job.Text("id"))).Vector("result.point")[0], 1e-9);
    }

    [BrowserFact]
    public async Task Of_a_large_job_only_the_heads_of_its_vectors_are_fetched()
    {
        await ShowSolvedAsync(Request("x / 2 + 1", """{"type": "box", "dimension": 100000}"""));

        await Expect(Card("Answer").Locator(".proved")).ToContainTextAsync("99,988 more");
        await Expect(Card("The search").Locator("canvas")).ToBeVisibleAsync();
        var largest = await Tab.EvaluateAsync<int>("""
            Math.max(...performance.getEntriesByType("resource")
              .filter(call => call.name.includes("/v1/jobs")).map(call => call.decodedBodySize))
            """);
        Assert.InRange(largest, 1, 20_000);
        await GoAsync("#/jobs");
        await Expect(Card("Jobs")).ToContainTextAsync("Fixed point");
    }

    private async Task WriteAsync(string expression, params (string Name, byte[] Content)[] files)
    {
        await OpenEditorAsync();
        await Field("Example").SelectOptionAsync("");
        await Expression.FillAsync(expression);
        await Field("Start").FillAsync("");
        await Tab.Locator("input[type=file]").SetInputFilesAsync(
            files.Select(file => new FilePayload { Name = file.Name, MimeType = "application/octet-stream", Buffer = file.Content }));
    }
}
