using System.Net;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.RemoteMaps;

namespace LpService.Api.Tests.Security;

/// <summary>The guards as the whole service wires them.</summary>
public class ExposureTests
{
    [Fact]
    public async Task The_process_says_in_one_line_why_it_will_not_listen_beyond_loopback()
    {
        using var folder = new TempFolder();
        await using var process = new ServiceProcess(folder.Path, "--urls=http://0.0.0.0:0");
        Assert.Equal(1, await process.WaitForExitAsync());
        Assert.Contains("LpService:AllowAnonymous", Assert.Single(process.Output.Split('\n')));
    }

    [Fact]
    public async Task Keys_guard_evaluation_and_reach_no_log()
    {
        await using var service = new TestService { Settings = { ["LpService:ApiKeys"] = "hush-right" } };
        var request = Sample.Paper.With("""{"x": [0, 0, 0]}""");
        await service.Connect("hush-wrong").SendAsync(HttpMethod.Post, "/v1/evaluate", request).ExpectAsync(HttpStatusCode.Unauthorized);
        await service.Connect("hush-right").SendAsync(HttpMethod.Post, "/v1/evaluate", request).ExpectAsync(HttpStatusCode.OK);
        Assert.DoesNotContain("hush", await service.Client.GetJsonAsync("/openapi/v1.json") + service.Log);
    }

    [Fact]
    public async Task A_foreign_page_cannot_post_a_job()
    {
        await using var service = new TestService();
        await service.Client.PostJobAsync(Sample.Paper, ("Origin", "https://other.test")).ExpectAsync(HttpStatusCode.Forbidden);
        Assert.Empty((await service.Client.GetJsonAsync("/v1/jobs")).Items("jobs"));
    }

    [Fact]
    public async Task A_failed_job_shows_no_secret_that_its_callback_echoed()
    {
        await using var service = new TestService();
        using var server = new ScriptedServer(call => Reply.Of($"Who is {call.Headers["Authorization"]}?", 403));
        var job = await service.Client.SolveAsync(Sample.Paper.With(
            $$"""{"map": {"type": "callback", "url": "{{server.Url}}/?apikey=hush1", "headers": {"Authorization": "Bearer hush2"} } }"""));
        Assert.Contains("Who is ***?", job.Text("error"));
        Assert.DoesNotContain("hush", $"{job} {await service.Client.GetJsonAsync(job.Text("links.request"))} {service.Log}");
    }
}
