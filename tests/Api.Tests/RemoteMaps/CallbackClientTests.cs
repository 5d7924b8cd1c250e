using System.Diagnostics;
using LpService.Api.Tests.Requests;
using LpService.Solver;

namespace LpService.Api.Tests.RemoteMaps;

public sealed class CallbackClientTests : IDisposable
{
    private static readonly Reply Good = Reply.Of("[1, 2]");

    private readonly Intake _intake = new(settings: "LpService:Limits:ReplyBytes=5000");

    public void Dispose() => _intake.Dispose();

    [Fact]
    public void A_call_is_a_json_post_with_the_users_headers_on_one_connection()
    {
        using var server = new ScriptedServer(_ => Good);
        var map = Connect(
            $"{server.Url.Replace("//", "//ann:p%40ss@")}/f?a=1", """, "headers": {"X-Key": "k", "content-type": "text/json"}""");
        Evaluate(map);
        Evaluate(map);
        var call = server.Calls.Last();
        Assert.Equal(("POST /f?a=1 HTTP/1.1", """{"x":[0.30000000000000004,-1.0]}"""), (call.Line, call.Body));
        Assert.Equal(
            ("k", "text/json", "Basic YW5uOnBAc3M="),
            (call.Headers["X-Key"], call.Headers["Content-Type"], call.Headers["Authorization"]));
        Assert.Equal(1, server.Connections);
    }

    [Theory]
    [InlineData("""{"fx": [0.1, -2e-300], "seconds": 3}""", 0.1, -2e-300)]
    [InlineData("\uFEFF{\"Fx\": [\"1\", 2]}\n", 1, 2)]
    [InlineData("[NaN, -Infinity]", double.NaN, double.NegativeInfinity)]
    [InlineData("""{"fx": [-nan, inf]}""", double.NaN, double.PositiveInfinity)]
    [InlineData("[null, 1e999]", double.NaN, double.PositiveInfinity)]
    public void Replies_are_read_as_languages_write_them(string body, double first, double second)
    {
        using var server = new ScriptedServer(_ => Reply.Of(body));
        Assert.Equal([first, second], Evaluate(Connect(server.Url)));
    }

    [Theory]
    [InlineData(200, "[1, 2, 3]", "3 numbers where 2 were expected")]
    [InlineData(200, "[[1], [2]]", "flat array")]
    [InlineData(200, """{"y": [1, 2]}""", "Expected {\"fx\"")]
    [InlineData(200, """{"\ud800": 1}""", "not JSON")]
    [InlineData(200, "<html>Sign in</html>", "not JSON")]
    [InlineData(200, "", "empty")]
    [InlineData(404, "no such route", "HTTP 404")]
    [InlineData(307, "moved", "a redirect to '/elsewhere', which is not followed")]
    public void Anything_else_fails_at_once_with_the_url_the_point_and_the_reply(int status, string body, string expected)
    {
        using var server = new ScriptedServer(_ => Reply.Of(body, status, "Location: /elsewhere\r\n"));
        var message = Failure(Connect($"{server.Url}/f"));
        Assert.All([$"{server.Url}/f", "x = [0.30000000000000004, -1]", body, expected], part => Assert.Contains(part, message));
        Assert.Single(server.Calls);
    }

    [Fact]
    public void Passing_failures_are_retried()
    {
        Reply[] replies = [new("", HangsUp: true), Reply.Of("", 408), Reply.Of("", 429), Reply.Of("", 503), Good];
        using var server = new ScriptedServer(call => replies[call.Number - 1]);
        Assert.Equal([1, 2], Evaluate(Connect(server.Url)));
    }

    [Fact]
    public void A_reply_that_breaks_off_is_asked_for_again()
    {
        var broken = new Reply("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n[1,", HangsUp: true);
        using var server = new ScriptedServer(call => call.Number <= 2 ? broken : Good);
        Assert.Equal([1, 2], Evaluate(Connect(server.Url)));
    }

    [Fact]
    public void Each_call_has_a_window_of_its_own()
    {
        using var impatient = new Intake(settings: "LpService:Callbacks:RetrySeconds=0.3");
        using var server = new ScriptedServer(call => call.Number % 2 == 1 ? Reply.Of("", 503) : Good);
        var map = impatient.Build(Request(server.Url)).Problem.Map;
        Evaluate(map);
        Thread.Sleep(400);
        Assert.Equal([1, 2], Evaluate(map));
    }

    [Fact]
    public void Retry_after_is_waited_for()
    {
        var sinceRefusal = new Stopwatch();
        using var server = new ScriptedServer(call =>
        {
            sinceRefusal.Start();
            return call.Number == 1 ? Reply.Of("", 429, "Retry-After: 1\r\n") : Good;
        });
        Evaluate(Connect(server.Url));
        Assert.True(sinceRefusal.Elapsed > TimeSpan.FromSeconds(0.95));
    }

    [Fact]
    public void A_retry_after_of_a_day_fails_at_once()
    {
        using var server = new ScriptedServer(_ => Reply.Of("", 503, "Retry-After: 86400\r\n"));
        Assert.Contains("Retry-After of 86400 s", Failure(Connect(server.Url)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("Retry-After: 0\r\n")]
    public void An_outage_longer_than_the_window_fails_with_the_last_reply(string header)
    {
        using var impatient = new Intake(settings: "LpService:Callbacks:RetrySeconds=0.3");
        using var server = new ScriptedServer(call => Reply.Of($"crash {call.Number}", 500, header));
        var message = Failure(impatient.Build(Request(server.Url)).Problem.Map);
        Assert.InRange(server.Calls.Count, 2, 5);
        Assert.Contains($"HTTP 500. The reply was: crash {server.Calls.Count} (Tried {server.Calls.Count} times", message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n[1,")]
    [InlineData("HTTP/1.0 200 OK\r\n\r\n[1, 2]")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\n[1,\r\n")]
    public void A_stalled_reply_times_out_and_is_not_asked_for_again(string text)
    {
        using var server = new ScriptedServer(_ => new(text));
        Assert.Contains("raise timeoutSeconds", Failure(Connect(server.Url, """, "timeoutSeconds": 0.5""")));
        Assert.InRange(server.Calls.Count, 0, 1);
    }

    [Theory]
    [InlineData("")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n[1,")]
    [InlineData("HTTP/1.1 503 Busy\r\nRetry-After: 100\r\nContent-Length: 0\r\n\r\n")]
    public void Cancelling_ends_a_call_or_a_wait(string text)
    {
        using var cancellation = new CancellationTokenSource();
        using var server = new ScriptedServer(_ =>
        {
            cancellation.CancelAfter(100);
            return new(text);
        });
        var map = Connect(server.Url, """, "timeoutSeconds": 3600""");
        Assert.ThrowsAny<OperationCanceledException>(() => map.Evaluate([0, 0], new double[2], cancellation.Token));
    }

    [Theory]
    [InlineData("HTTP/1.0 200 OK\r\n\r\n[1, 2]")]
    [InlineData("HTTP/1.0 200 OK\r\nContent-Length: 6\r\n\r\n[1, 2]")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\n[1, 2]")]
    public void A_server_that_hangs_up_after_each_reply_is_asked_once_for_each_point(string text)
    {
        using var server = new ScriptedServer(_ => new(text, HangsUp: true));
        var map = Connect(server.Url);
        Assert.All(Enumerable.Range(0, 50), _ => Assert.Equal([1, 2], Evaluate(map)));
        Assert.Equal(50, server.Calls.Count);
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 999999999999\r\n\r\n")]
    [InlineData("HTTP/1.0 200 OK\r\n\r\n")]
    public void A_huge_reply_is_not_read(string head)
    {
        using var server = new ScriptedServer(_ => new(head + new string(' ', 100_000)));
        Assert.Contains("LpService:Limits:ReplyBytes", Failure(Connect(server.Url)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(385)]
    [InlineData(1590)]
    public void Echoed_secrets_are_scrubbed_even_where_the_quote_is_cut(int padding)
    {
        using var server = new ScriptedServer(call => Reply.Of(
            new string(padding > 1000 ? ' ' : '.', padding)
                + $"{Uri.EscapeDataString(call.Headers["X-Key"])} {call.Line} {call.Headers["Authorization"]}",
            401));
        var message = Failure(Connect(
            $"{server.Url.Replace("//", "//ann:qqq1@")}/?token=qqq2",
            """, "headers": {"X-Key": "Bearer qqqqq/qqqqqqqqqqqqqqq+qqqqq"}"""));
        Assert.Contains("HTTP 401. The reply was: ", message);
        Assert.DoesNotContain("q", message);
        Assert.DoesNotContain("YW5u", message);
    }

    private static string Request(string url, string more = "") =>
        $$"""{"map": {"type": "callback", "url": "{{url}}" {{more}} }, {{Intake.Box}}}""";

    private static double[] Evaluate(IMap map)
    {
        var image = new double[2];
        map.Evaluate([0.1 + 0.2, -1], image, CancellationToken.None);
        return image;
    }

    private static string Failure(IMap map) => Assert.Throws<MapException>(() => Evaluate(map)).Message;

    private IMap Connect(string url, string more = "") => _intake.Build(Request(url, more)).Problem.Map;
}
