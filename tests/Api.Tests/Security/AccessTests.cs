using System.Net;
using LpService.Api.Security;
using LpService.Api.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LpService.Api.Tests.Security;

/// <summary>The guard in front of a route that answers with the caller's id. The server is in memory, so no address is bound.</summary>
public class AccessTests
{
    private const string Anonymous = "urls=http://*:80 LpService:AllowAnonymous=true";

    [Theory]
    [InlineData("urls=http://0.0.0.0:80")]
    [InlineData("urls=http://127.0.0.1:80;http://[::]:81")]
    [InlineData("urls=http://+:80")]
    [InlineData("urls=http://solver.test:80")]
    [InlineData("http_ports=8080")]
    [InlineData("https_ports=8443")]
    [InlineData("urls=http://127.0.0.1:80 Kestrel:Endpoints:Web:Url=http://*:81")]
    [InlineData("urls=http://*:80 preferHostingUrls=true Kestrel:Endpoints:Web:Url=http://localhost:81")]
    public async Task Listening_beyond_loopback_needs_keys_or_consent(string settings)
    {
        var refusal = await Assert.ThrowsAsync<SettingException>(() => StartAsync(settings));
        Assert.All(["LpService:ApiKeys", "LpService:AllowAnonymous"], setting => Assert.Contains(setting, refusal.Message));
        await Assert.ThrowsAsync<SettingException>(() => StartAsync($"{settings} LpService:ApiKeys=,"));
        await using var withKeys = await StartAsync($"{settings} LpService:ApiKeys=k");
        await using var withConsent = await StartAsync($"{settings} LpService:AllowAnonymous=true");
    }

    [Theory]
    [InlineData("urls=http://localhost:80;http://[::1]:81;http://127.0.0.2:82")]
    [InlineData("urls=http://127.0.0.1:80 http_ports=8080")]
    [InlineData("urls=http://*:80 Kestrel:Endpoints:Web:Url=http://localhost:81")]
    public async Task Loopback_needs_neither_and_is_then_held_to(string settings)
    {
        await using var app = await StartAsync(settings);
        var bind = app.Services.GetRequiredService<IOptions<SocketTransportOptions>>().Value.CreateBoundListenSocket;
        Assert.Throws<SettingException>(() => bind(new IPEndPoint(IPAddress.Any, 0)));
    }

    [Theory]
    [InlineData("/v1/jobs", null, 401)]
    [InlineData("/V1/Jobs", null, 401)]
    [InlineData("/v1/jobs", "Bearer ", 401)]
    [InlineData("/v1/jobs", "Bearer alph", 401)]
    [InlineData("/v1/jobs", "Bearer ALPHA", 401)]
    [InlineData("/v1/jobs", "Bearer alpha,beta", 401)]
    [InlineData("/v1/jobs", "Basic alpha", 401)]
    [InlineData("/v1/jobs", "Bearer alpha", 200)]
    [InlineData("/v1/jobs", "bearer beta", 200)]
    [InlineData("/health/live", null, 200)]
    public async Task With_keys_only_a_known_one_opens_v1(string path, string? authorization, int status)
    {
        await using var app = await StartAsync("LpService:ApiKeys=alpha,beta");
        using var response = await GetAsync(app, path, ("Authorization", authorization));
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal(status == 401 ? "Bearer" : null, response.Headers.WwwAuthenticate.SingleOrDefault()?.Scheme);
        Assert.Equal(status == 401 ? "application/problem+json" : null, response.Content.Headers.ContentType?.MediaType);
        Assert.DoesNotContain("alph", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task An_owner_depends_on_the_key_alone()
    {
        var alpha = await OwnerAsync("LpService:ApiKeys=alpha,beta", "alpha");
        Assert.Matches("^[0-9a-f]{32}$", alpha);
        Assert.Equal(alpha, await OwnerAsync("LpService:ApiKeys:0=gamma LpService:ApiKeys:1=alpha", "alpha"));
        Assert.NotEqual(alpha, await OwnerAsync("LpService:ApiKeys=alpha,beta", "beta"));
        Assert.Equal("", await OwnerAsync("urls=", "alpha"));

        static async Task<string> OwnerAsync(string settings, string key)
        {
            await using var app = await StartAsync(settings);
            using var response = await GetAsync(app, "/v1/jobs", ("Authorization", $"Bearer {key}"));
            return await response.Content.ReadAsStringAsync();
        }
    }

    [Theory]
    [InlineData("urls=", "127.0.0.1:5080", null, 200)]
    [InlineData("urls=", "[::1]:5080", "http://[::1]:5080", 200)]
    [InlineData("urls=", "127.0.0.1:5080", "http://localhost:5080", 200)]
    [InlineData("urls=", "127.0.0.1:5080", "http://localhost:3000", 403)]
    [InlineData("urls=", "127.0.0.1:5080", "https://other.test", 403)]
    [InlineData("urls=", "127.0.0.1:5080", "null", 403)]
    [InlineData("urls=", "other.test:5080", null, 403)]
    [InlineData("urls=", "localhost.other.test:5080", "http://localhost.other.test:5080", 403)]
    [InlineData("LpService:TrustedHosts=solver.test", "solver.test", "https://solver.test", 200)]
    [InlineData("LpService:ApiKeys=k", "other.test", "https://another.test", 200)]
    [InlineData(Anonymous, "solver.test:8080", "http://solver.test:8080", 200)]
    [InlineData(Anonymous, "solver.test:8080", "http://other.test:8080", 403)]
    [InlineData(Anonymous + " LpService:TrustedHosts=solver.test", "other.test", null, 403)]
    public async Task Without_keys_a_foreign_page_is_refused(string settings, string host, string? origin, int status)
    {
        await using var app = await StartAsync(settings);
        using var response = await GetAsync(app, "/v1/jobs", ("Host", host), ("Origin", origin), ("Authorization", "Bearer k"));
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal(status == 403, (await response.Content.ReadAsStringAsync()).Contains("LpService:TrustedHosts"));
    }

    private static async Task<WebApplication> StartAsync(string settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Configuration.AddCommandLine(settings.Split(' '));
        builder.AddSecurity().WebHost.UseTestServer();
        var app = builder.Build();
        app.UseSecurity().Run(context => context.Response.WriteAsync(context.GetOwner()));
        await app.StartAsync();
        return app;
    }

    private static async Task<HttpResponseMessage> GetAsync(WebApplication app, string path, params (string Name, string? Value)[] headers)
    {
        using var client = app.GetTestClient();
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        foreach (var (name, value) in headers.Where(header => header.Value is not null))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return await client.SendAsync(request);
    }
}
