using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace LpService.Api.Tests.RemoteMaps;

/// <summary>One request, as it arrived.</summary>
internal sealed record Call(int Number, string Line, IReadOnlyDictionary<string, string> Headers, string Body)
{
    public double[] X => JsonElement.Parse(Body).GetProperty("x").Deserialize<double[]>()!;
}

/// <summary>What to write back, byte for byte.</summary>
internal sealed record Reply(string Text, bool HangsUp = false, TimeSpan Delay = default)
{
    /// <summary>Sent after the text.</summary>
    public byte[] Binary { get; init; } = [];

    public static Reply Silence { get; } = new("");

    public static Reply Of(string body, int status = 200, string headers = "") =>
        new($"HTTP/1.1 {status} Whatever\r\n{headers}Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}");

    public static Reply Json(object value) => Of(JsonSerializer.Serialize(value));
}

/// <summary>A loopback server on a bare socket, which can misbehave as real ones do. Like Python's, it needs Content-Length.</summary>
internal sealed class ScriptedServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Func<Call, Reply> _answer;
    private readonly SemaphoreSlim _threads;
    private int _connections;

    /// <param name="answer">The script.</param>
    /// <param name="threads">How many connections it serves at once. It accepts another only when one of those is closed.</param>
    public ScriptedServer(Func<Call, Reply> answer, int threads = int.MaxValue)
    {
        _threads = new(threads);
        _answer = answer;
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}";
        _ = Task.Run(AcceptAsync);
    }

    public string Url { get; }

    public ConcurrentQueue<Call> Calls { get; } = new();

    public int Connections => _connections;

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            await _threads.WaitAsync(_stop.Token);
            var client = await _listener.AcceptTcpClientAsync(_stop.Token);
            Interlocked.Increment(ref _connections);
            _ = ServeAsync(client).ContinueWith(_ => _threads.Release(), TaskScheduler.Default);
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var connection = client;
        using var reader = new StreamReader(client.GetStream(), Encoding.Latin1);
        while (await reader.ReadLineAsync(_stop.Token) is { } line)
        {
            var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
            while ((await reader.ReadLineAsync(_stop.Token))?.Split(": ", 2) is [var name, var value])
            {
                headers.Add(name, value);
            }

            var body = new char[line.StartsWith("GET", StringComparison.Ordinal)
                ? 0
                : int.Parse(headers["Content-Length"], CultureInfo.InvariantCulture)];
            if (body.Length > 0)
            {
                await reader.ReadBlockAsync(body, _stop.Token);
            }

            var call = new Call(Calls.Count + 1, line, headers, new(body));
            Calls.Enqueue(call);
            var reply = _answer(call);
            await Task.Delay(reply.Delay, _stop.Token);
            await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(reply.Text).Concat(reply.Binary).ToArray(), _stop.Token);
            if (reply.HangsUp)
            {
                return;
            }
        }
    }
}
