using System.Net;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Page;

public sealed class PageFileTests(TestService service) : IClassFixture<TestService>
{
    [Theory]
    [InlineData("/", "text/html", "<title>LpService</title>")]
    [InlineData("/js/editor/form-layout.js", "text/javascript", "export")]
    [InlineData("/lib/uplot/uPlot.min.css", "text/css", ".uplot")]
    [InlineData("/lib/uplot/LICENSE.txt", "text/plain", "MIT")]
    public async Task Files_come_from_the_assembly_under_a_strict_policy(string path, string type, string content)
    {
        var response = await service.Client.GetAsync(path);

        Assert.Equal(type, response.Content.Headers.ContentType?.MediaType);
        Assert.Contains(content, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        var policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'", policy, StringComparison.Ordinal);
        Assert.DoesNotContain("unsafe", policy, StringComparison.Ordinal);
        Assert.False(Directory.Exists(Path.Combine(AppContext.BaseDirectory, "wwwroot")));
    }

    [Fact]
    public async Task A_browser_must_ask_again_but_need_not_download_again()
    {
        var first = await service.Client.GetAsync("/js/main.js");
        var second = await service.Client.SendAsync(HttpMethod.Get, "/js/main.js", null, ("If-None-Match", first.Headers.ETag!.Tag));

        Assert.True(first.Headers.CacheControl?.NoCache);
        Assert.Equal(HttpStatusCode.NotModified, second.StatusCode);
    }

    [Theory]
    [InlineData("/js/missing.js")]
    [InlineData("/js/")]
    [InlineData("/examples/em.json")]
    public Task Nothing_else_is_served(string path) => service.Client.GetAsync(path).ExpectAsync(HttpStatusCode.NotFound);
}
