using LpService.Api.Tests.Hosting;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LpService.Api.Tests.Page;

/// <summary>The job list, and a job while it runs.</summary>
public sealed class ProgressTests(Chromium chromium) : PageTest(chromium)
{
    [BrowserTheory]
    [InlineData("delivered")]
    [InlineData("refused")]
    [InlineData("held back")]
    public async Task A_running_job_is_followed_and_can_be_cancelled(string events)
    {
        await using var map = await MapServer.StartAsync();
        var (first, _) = (map.HoldCall(4), map.HoldCall(21));
        if (events != "delivered")
        {
            await Tab.RouteAsync("**/events?*", route => events == "refused" ? route.AbortAsync() : Task.CompletedTask);
        }

        await GoAsync($"#/jobs/{await Service.Client.SubmitAsync(map.Request())}");
        await Expect(Tab.Locator(".progress")).ToContainTextAsync("3 evaluations");
        await Expect(Tab.GetByLabel("The search after evaluation 3")).ToBeVisibleAsync();
        var earlier = await FractionAsync();

        first.Release();

        await Expect(Tab.Locator(".progress")).ToContainTextAsync("20 evaluations");
        await Expect(Tab.GetByLabel("The search after evaluation 20")).ToBeVisibleAsync();
        Assert.InRange(await FractionAsync(), earlier + 0.01, 0.9);
        await Button("Cancel").ClickAsync();
        await Expect(Card("Answer")).ToContainTextAsync("The job was cancelled.");
        await Expect(Card("Answer")).ToContainTextAsync("Best point");
        await Expect(Button("Cancel")).ToBeHiddenAsync();
        Assert.Equal(21, map.Asked.Count);
    }

    [BrowserFact]
    public async Task A_client_job_shows_its_question_and_takes_a_typed_answer()
    {
        var id = await Service.Client.SubmitAsync("""{"map": {"type": "client"}, "start": [[1, 2]]}""");
        await GoAsync($"#/jobs/{id}");
        await Expect(Card("Question").Locator("dd")).ToHaveTextAsync("[[1, 2]]");

        await Field("f(x)").FillAsync("[1]");
        await Button("Answer").ClickAsync();
        await Expect(Card("Question")).ToContainTextAsync("2 were expected");
        await Field("f(x)").FillAsync("[[0.5, 1]]");
        await Button("Answer").ClickAsync();

        await Expect(Card("Question")).ToContainTextAsync("Question 2");
        await Button("Cancel").ClickAsync();
        await Expect(Card("Question")).ToBeHiddenAsync();
    }

    [BrowserFact]
    public async Task A_call_that_is_being_repeated_is_shown_until_it_succeeds()
    {
        await using var map = await MapServer.StartAsync();
        map.Refusal = 503;
        map.Map = _ => null;

        await GoAsync($"#/jobs/{await Service.Client.SubmitAsync(map.Request())}");

        await Expect(Tab.GetByText("is being repeated")).ToContainTextAsync("503");
        map.Map = Sample.PaperMap;
        await Expect(Card("Answer")).ToContainTextAsync("A fixed point was found.");
        await Expect(Tab.GetByText("is being repeated")).ToBeHiddenAsync();
    }

    [BrowserFact]
    public async Task An_outage_is_told_and_outlasted()
    {
        var id = (await Service.Client.SolveAsync(Sample.Paper)).Text("id");
        await Tab.RouteAsync($"**/jobs/{id}?*", route => route.AbortAsync());
        await GoAsync($"#/jobs/{id}");
        await Expect(Tab.GetByText("This page keeps trying.")).ToBeVisibleAsync();

        await Tab.UnrouteAllAsync();

        await Expect(Card("Answer")).ToContainTextAsync("A fixed point was found, and proved.");
        await Expect(Tab.GetByText("This page keeps trying.")).ToBeHiddenAsync();
    }

    [BrowserFact]
    public async Task The_list_is_paged_filtered_and_kept_up_to_date()
    {
        var links = Card("Jobs").GetByRole(AriaRole.Link);
        await GoAsync();
        await Expect(Card("Jobs")).ToContainTextAsync("No jobs yet.");
        foreach (var number in Enumerable.Range(1, 12))
        {
            await Service.Client.SolveAsync(Sample.Paper.With($$"""{"name": "job {{number}}"}"""));
        }

        await Expect(links).ToHaveTextAsync(Enumerable.Range(3, 10).Reverse().Select(number => $"job {number}"));
        await Button("Older").ClickAsync();
        await Expect(links).ToHaveTextAsync(["job 2", "job 1"]);
        await Expect(Button("Older")).ToBeDisabledAsync();
        await Button("Newer").ClickAsync();
        await Expect(links).ToHaveCountAsync(10);
        await Field("Status").SelectOptionAsync("failed");
        await Expect(Card("Jobs")).ToContainTextAsync("No jobs have this status.");
    }

    [BrowserFact]
    public async Task A_deleted_job_leaves_the_list_and_its_link_says_so()
    {
        await ShowSolvedAsync(Sample.Paper);
        Tab.Dialog += (_, question) => question.AcceptAsync();

        await Button("Delete").ClickAsync();

        await Expect(Card("Jobs")).ToContainTextAsync("No jobs yet.");
        await Tab.GoBackAsync();
        await Expect(Title).ToHaveTextAsync("This job cannot be shown");
    }

    private Task<double> FractionAsync() => Tab.GetByRole(AriaRole.Progressbar).EvaluateAsync<double>("bar => bar.value");
}
