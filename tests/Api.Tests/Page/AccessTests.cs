using LpService.Api.Tests.Hosting;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LpService.Api.Tests.Page;

/// <summary>The page with an API key, by keyboard, on a phone and in the dark.</summary>
public sealed class AccessTests(Chromium chromium) : PageTest(chromium)
{
    private const string Key = "a-key-that-only-this-test-knows";

    [BrowserFact]
    public async Task A_key_is_asked_for_and_then_opens_events_and_downloads()
    {
        await using var map = await MapServer.StartAsync();
        Service.Settings["LpService:ApiKeys"] = Key;
        var hold = map.HoldCall(4);
        await GoAsync($"#/jobs/{await Service.Connect(Key).SubmitAsync(map.Request())}");

        await EnterKeyAsync("wrong", "This service needs an API key.");
        var events = await Tab.RunAndWaitForResponseAsync(() => EnterKeyAsync(Key, "does not know this API key"), "**/events?*");
        hold.Release();

        Assert.Equal(200, events.Status);
        await Expect(Card("Answer")).ToContainTextAsync("A fixed point was found.");
        Assert.StartsWith("evaluation,source,residual", await DownloadAsync("Trace as CSV"), StringComparison.Ordinal);
        Assert.DoesNotContain(Requests, url => url.Contains(Key, StringComparison.Ordinal));
    }

    [BrowserFact]
    public async Task The_curl_command_posts_the_same_text_and_leaves_the_key_out()
    {
        const string name = "it's $HOME `id` \\n \"é\" !";
        Service.Settings["LpService:ApiKeys"] = Key;
        await GoAsync();
        await EnterKeyAsync(Key, "needs an API key");
        await Expect(Expression).ToHaveValueAsync("M @ tanh(x) + b");
        await Field("Name").FillAsync(name);

        await Button("Copy as curl").ClickAsync();

        await Expect(Tab.Locator("#toast")).ToContainTextAsync("LPSERVICE_KEY");
        var command = await Tab.EvaluateAsync<string>("navigator.clipboard.readText()");
        Assert.DoesNotContain(Key, command, StringComparison.Ordinal);
        await Command.RunAsync("sh", "-c", $"export no_proxy=127.0.0.1; LPSERVICE_KEY={Key}\n{command}");
        var client = Service.Connect(Key);
        var job = Assert.Single((await client.GetJsonAsync("/v1/jobs")).Items("jobs"));
        Assert.Equal(name, job.Text("name"));
        Sample.AssertSolvesPaper(await client.WaitForEndAsync(job.Text("id")));
    }

    [BrowserFact]
    public async Task The_keyboard_alone_runs_a_job_and_steps_through_it()
    {
        await OpenEditorAsync();

        await TabToAsync(Expression);
        await Tab.Keyboard.PressAsync("Control+Enter");
        await Expect(Title).ToHaveTextAsync("The paper's example");
        await Expect(Title).ToBeFocusedAsync();
        await Expect(Tab.Locator(".reading")).ToContainTextAsync("Evaluation");
        await TabToAsync(Slider);
        await Tab.Keyboard.PressAsync("Home");
        await Tab.Keyboard.PressAsync("ArrowRight");

        await Expect(Tab.Locator(".reading")).ToContainTextAsync("Evaluation 1 of");
    }

    [BrowserFact]
    public async Task Nothing_overflows_a_narrow_screen()
    {
        await Tab.SetViewportSizeAsync(340, 700);
        await ShowSolvedAsync(Request("[where(x[0] > 0.3, -0.4, 0.8), x[1] / 3]", changes: $$"""{"name": "{{new string('w', 200)}}"}"""));
        await Expect(Title).ToBeInViewportAsync();
        await Expect(Tab.Locator(".search-figure .plane")).ToBeVisibleAsync();
        Assert.Equal(340, await Tab.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await Tab.GetByRole(AriaRole.Link, new() { Name = "Jobs" }).ClickAsync();

        await Expect(Card("Jobs").GetByRole(AriaRole.Link)).ToHaveCountAsync(1);
        Assert.Equal(340, await Tab.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [BrowserFact]
    public async Task The_theme_follows_the_system_until_the_user_chooses()
    {
        const string dark = "rgb(15, 18, 24)", light = "rgb(244, 245, 248)";
        await ShowSolvedAsync(Sample.Paper);
        await Expect(Tab.Locator("body")).ToHaveCSSAsync("background-color", light);

        await Tab.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Expect(Tab.Locator("body")).ToHaveCSSAsync("background-color", dark);
        await Button("Switch to the light theme").ClickAsync();
        await Tab.ReloadAsync();

        await Expect(Tab.Locator("body")).ToHaveCSSAsync("background-color", light);
    }

    [BrowserFact]
    public async Task The_link_to_Swagger_UI_works_beside_the_pages_policy()
    {
        await OpenEditorAsync();

        await Tab.GetByRole(AriaRole.Link, new() { Name = "API" }).ClickAsync();

        await Expect(Tab.GetByText("List jobs")).ToBeVisibleAsync();
    }

    private async Task EnterKeyAsync(string key, string reason)
    {
        await Expect(Tab.GetByRole(AriaRole.Dialog)).ToContainTextAsync(reason);
        await Field("Key").FillAsync(key);
        await Field("Key").PressAsync("Enter");
    }

    private async Task TabToAsync(ILocator target)
    {
        for (var presses = 0; !await target.EvaluateAsync<bool>("element => element === document.activeElement"); presses++)
        {
            Assert.True(presses < 30, $"Tab does not reach {target}.");
            await Tab.Keyboard.PressAsync("Tab");
        }
    }
}
