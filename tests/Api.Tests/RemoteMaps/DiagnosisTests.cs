using System.IO.Compression;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using LpService.Api.Tests.Requests;
using LpService.Solver;

namespace LpService.Api.Tests.RemoteMaps;

/// <summary>Replies that need unpacking, and failures that need advice.</summary>
public sealed class DiagnosisTests
{
    private const string NoRetries = "LpService:Callbacks:RetrySeconds=0";
    private const string InContainer = "DOTNET_RUNNING_IN_CONTAINER=true";

    [Fact]
    public void A_gzip_reply_is_read()
    {
        using var server = new ScriptedServer(_ => Zipped(Gzip("""{"fx": [1, 2]}""")));

        Assert.Equal([1, 2], Evaluate(server.Url));
    }

    [Fact]
    public void A_gzip_reply_is_held_to_the_limit_once_unpacked_and_may_be_damaged_or_stall()
    {
        using var huge = new ScriptedServer(_ => Zipped(Gzip(new string(' ', 1 << 20))));
        using var damaged = new ScriptedServer(_ => Zipped("[1, 2] and more"u8.ToArray()));
        using var stalled = new ScriptedServer(_ => Zipped(Gzip("[1, 2]")) with { Binary = Gzip("[1, 2]")[..12] });

        Assert.Contains("LpService:Limits:ReplyBytes", Failure(huge.Url, "LpService:Limits:ReplyBytes=5000"));
        Assert.Contains("Content-Encoding", Failure(damaged.Url));
        Assert.Contains("timed out", Assert.Throws<MapException>(() => Evaluate(stalled.Url, timeoutSeconds: 0.5)).Message);
    }

    [Theory]
    [InlineData(500, true)]
    [InlineData(422, true)]
    [InlineData(null, true)]
    [InlineData(503, false)]
    [InlineData(404, false)]
    public void NaN_is_suggested_where_f_seems_to_have_thrown(int? status, bool isSuggested)
    {
        using var server = new ScriptedServer(_ => status is null ? new("", HangsUp: true) : Reply.Of("ZeroDivisionError", status.Value));

        Assert.Equal(isSuggested, Failure(server.Url, NoRetries).Contains("answer NaN", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_untrusted_certificate_names_the_variable_that_trusts_it()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var failure = Task.Run(() => Failure($"https://{listener.LocalEndpoint}"));

        using var caller = await listener.AcceptTcpClientAsync();
        await using var tls = new SslStream(caller.GetStream());
        await tls.AuthenticateAsServerAsync(certificate).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        Assert.Contains("SSL_CERT_FILE", await failure);
    }

    [Fact]
    public void In_a_container_a_loopback_callback_is_pointed_to_the_host()
    {
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var url = $"http://{closed.LocalEndPoint}";
        using var exposed = new Intake(settings: [InContainer, "http_ports=8080"]);

        Assert.Contains("host.docker.internal", exposed.OnlyFault(Request(url, 1), "map.url"));
        Assert.Contains("host.docker.internal", Failure(url, InContainer, NoRetries));
        Assert.DoesNotContain("docker", Failure(url, NoRetries));
    }

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            zip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private static Reply Zipped(byte[] body) =>
        new($"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: {body.Length}\r\n\r\n") { Binary = body };

    private static string Request(string url, double timeoutSeconds) => FormattableString.Invariant(
        $$"""{"map": {"type": "callback", "url": "{{url}}", "timeoutSeconds": {{timeoutSeconds}} }, {{Intake.Box}}}""");

    private static double[] Evaluate(string url, double timeoutSeconds = 60, params string[] settings)
    {
        using var intake = new Intake(settings: settings);
        var image = new double[2];
        intake.Build(Request(url, timeoutSeconds)).Problem.Map.Evaluate([0, 0], image, CancellationToken.None);
        return image;
    }

    private static string Failure(string url, params string[] settings) =>
        Assert.Throws<MapException>(() => Evaluate(url, settings: settings)).Message;
}
