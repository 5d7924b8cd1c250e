using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using LpService.Api.Hosting;
using LpService.Api.Settings;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;
using Serilog.Core;
using Serilog.Events;

namespace LpService.Api.Tests.Hosting;

/// <summary>
/// The whole service in the test's process, on a real SQLite file in a folder of its own. It serves as a class fixture, or as
/// <c>await using var service = new TestService { Settings = { ["LpService:Workers"] = "1" } }</c>, and starts on first use.
/// </summary>
public class TestService : WebApplicationFactory<Program>
{
    private readonly TempFolder _folder = new();
    private readonly LogSink _log = new();
    private HttpClient? _client;

    /// <summary>Settings by their full names. They win over the defaults here, the data directory included.</summary>
    public Dictionary<string, string?> Settings { get; } = [];

    /// <summary>Replaces or adds services.</summary>
    public Action<IServiceCollection>? Override { get; init; }

    /// <summary>Whether to listen on a real loopback port, which <see cref="Client"/> then has as its base address.</summary>
    public bool OnPort
    {
        init
        {
            if (value)
            {
                UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
            }
        }
    }

    public string DataDirectory => Settings.GetValueOrDefault("LpService:DataDirectory") ?? _folder.Path;

    public HttpClient Client => _client ??= Connect();

    /// <summary>What has been logged, as the console shows it.</summary>
    public string Log => string.Concat(_log.Lines);

    /// <summary>A new client, which sends the API key if one is given.</summary>
    public HttpClient Connect(string? apiKey = null)
    {
        // The default handlers buffer bodies, which would hold back server-sent events.
        var connection = CreateDefaultClient();
        connection.Timeout = Eventually.Patience;
        connection.DefaultRequestHeaders.Authorization = apiKey is null ? null : new("Bearer", apiKey);
        return connection;
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void ConfigureWebHost(IWebHostBuilder builder)
    {
        builder.UseEnvironment("Production");
        builder.UseSetting("LpService:DataDirectory", _folder.Path);
        builder.UseSetting("LpService:LogFormat", nameof(LogFormat.None));
        foreach (var (name, value) in Settings)
        {
            builder.UseSetting(name, value);
        }

        builder.ConfigureServices(services => services.AddSingleton<ILogEventSink>(_log));
        builder.ConfigureTestServices(services => Override?.Invoke(services));
    }

    private sealed class LogSink : ILogEventSink
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter(CultureInfo.InvariantCulture);
            new LogLineFormatter().Format(logEvent, line);
            Lines.Enqueue(line.ToString());
        }
    }
}
