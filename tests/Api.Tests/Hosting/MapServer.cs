using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LpService.Api.Tests.Hosting;

/// <summary>Serves the paper's map on loopback, and the unit ball's oracle at /ball. It notes each call, and can hold one.</summary>
public sealed class MapServer : IAsyncDisposable
{
    private static readonly JsonSerializerOptions Python = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly WebApplication _app;
    private readonly List<string> _asked = [];
    private readonly ConcurrentDictionary<int, Hold> _holds = [];

    private MapServer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.Configure<Microsoft.Extensions.Hosting.HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);
        _app = builder.Build();
        _app.Run(AnswerAsync);
    }

    public string Url => _app.Urls.Single();

    /// <summary>The map. Null refuses the call, which by default fails the job.</summary>
    public Func<double[], double[]?> Map { get; set; } = Sample.PaperMap;

    /// <summary>The points asked for so far, as they were written.</summary>
    public IReadOnlyList<string> Asked
    {
        get
        {
            lock (_asked)
            {
                return [.. _asked];
            }
        }
    }

    /// <summary>How many calls asked for a point that had been asked for before.</summary>
    public int Repeats => Asked is var points ? points.Count - points.Distinct().Count() : 0;

    /// <summary>The status with which a call is refused.</summary>
    public int Refusal { get; set; } = StatusCodes.Status400BadRequest;

    public string? LastAuthorization { get; private set; }

    public static async Task<MapServer> StartAsync()
    {
        var server = new MapServer();
        await server._app.StartAsync();
        return server;
    }

    /// <summary>Leaves the call with this number, from 1, unanswered until it is released or its caller goes.</summary>
    public Hold HoldCall(int number) => _holds.GetOrAdd(number, _ => new Hold());

    /// <summary>A request for this map. By cuts alone it takes scores of evaluations.</summary>
    public string Request(string changes = "{}") => Sample.Paper
        .With($$"""{"map": {"type": "callback", "url": "{{Url}}", "timeoutSeconds": 600}, "method": "cuttingPlane"}""")
        .With(changes);

    /// <summary>The same with a secret in a header.</summary>
    public string RequestWithSecret(string secret)
    {
        var request = JsonNode.Parse(Request())!;
        request["map"]!["headers"] = new JsonObject { ["Authorization"] = secret };
        return request.ToJsonString();
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private async Task AnswerAsync(HttpContext context)
    {
        var body = (await JsonNode.ParseAsync(context.Request.Body))!;
        int number;
        lock (_asked)
        {
            _asked.Add(body["x"]!.ToJsonString());
            number = _asked.Count;
        }

        LastAuthorization = context.Request.Headers.Authorization;
        if (_holds.TryGetValue(number, out var hold))
        {
            await hold.HangAsync(context.RequestAborted);
        }

        if (context.Request.Path == "/ball")
        {
            var x = body.Vector("x");
            var answer = x.Sum(value => value * value) <= 1 ? new { inside = true } : (object)new { inside = false, normal = x };
            await context.Response.WriteAsJsonAsync(answer);
            return;
        }

        var image = Map(body.Vector("x"));
        context.Response.StatusCode = image is null ? Refusal : StatusCodes.Status200OK;
        await context.Response.WriteAsync(
            image is null ? "out of\0 licences\n" : JsonSerializer.Serialize(image, Python).Replace("\"", "", StringComparison.Ordinal));
    }

    public sealed class Hold
    {
        private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _abandoned = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Reached => _reached.Task.WaitAsync(Eventually.Patience);

        /// <summary>Ends when the caller hangs up.</summary>
        public Task Abandoned => _abandoned.Task.WaitAsync(Eventually.Patience);

        public void Release() => _released.TrySetResult();

        internal async Task HangAsync(CancellationToken aborted)
        {
            aborted.Register(() => _abandoned.TrySetResult());
            _reached.SetResult();
            await _released.Task.WaitAsync(aborted);
        }
    }
}
