using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.Storage;

namespace LpService.Api.Tests.Uploads;

/// <summary>Jobs whose arrays come as files, from the post to the download.</summary>
public sealed class UploadedJobTests(PostgresCluster postgres) : StoreTests(postgres)
{
    private const string Averaging = """{"map": {"type": "expression", "expression": "(x + c) / 2"}}""";

    private static readonly (string, byte[])[] Cubes =
        [("start", Form.Load("cube-u1.npy")), ("parameters.c", Form.Load("quarters-f4.npy"))];

    [Fact]
    public async Task A_job_is_solved_shows_its_files_and_gives_its_point_as_numpy_writes_one()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;

        var job = await client.WaitForEndAsync(await SubmitAsync(client, Averaging, Cubes));

        AssertSolved(job);
        var request = await client.GetJsonAsync(job.Text("links.request"));
        Assert.Equal("parameters.c", request.Text("map.parameters.c.upload"));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Form.Load("cube-u1.npy"))), request.Text("start.sha256"));
        AssertSolved(await client.WaitForEndAsync(await SubmitAsync(client, request.ToJsonString(), Cubes)));
        byte[] expected = [.. Form.Load("quarters-f8.npy")[..128], .. job.Vector("result.point").SelectMany(BitConverter.GetBytes)];
        Assert.Equal(expected, await client.GetByteArrayAsync($"{job.Text("links.result")}?format=npy"));
        await client.GetAsync($"{job.Text("links.result")}?format=csv").ExpectAsync(HttpStatusCode.BadRequest);
    }

    [Fact]
    public async Task A_point_to_evaluate_may_be_a_file()
    {
        var client = (await StartAsync(Store.Sqlite)).Client;
        var form = Form.Of(Averaging, ("x", Form.Npy(1, 3)), ("parameters.c", Form.Load("number.npy")));

        var answer = await client.PostFormAsync(form, "/v1/evaluate").ExpectAsync(HttpStatusCode.OK);

        Assert.Equal([1.75, 2.75], answer.Vector("fx"));
    }

    [Fact]
    public async Task A_queued_job_finds_its_files_after_a_restart()
    {
        var first = await StartAsync(Store.Sqlite, "Workers=1");
        var blocker = await first.Client.SubmitAsync(Sample.Endless);
        await first.Client.WaitForProgressAsync(blocker, 1);
        var id = await SubmitAsync(first.Client, Averaging, Cubes);
        await first.DisposeAsync();

        AssertSolved(await (await StartAsync(Store.Sqlite, "Workers=2")).Client.WaitForEndAsync(id));
    }

    [PostgresFact]
    public async Task A_separate_worker_finds_the_files()
    {
        var client = (await StartAsync(Store.Postgres, "Role=api")).Client;
        var id = await SubmitAsync(client, Averaging, Cubes);

        await StartAsync(Store.Postgres, "Role=worker");

        AssertSolved(await client.WaitForEndAsync(id));
    }

    [Theory, InlineData(Store.Sqlite), PostgresData]
    public async Task A_file_is_kept_in_pieces_shared_with_a_continuation_and_removed_with_its_last_job(Store store)
    {
        var service = await StartAsync(store);
        var (client, database) = (service.Client, service.GetDatabase());
        var request = """{"map": {"type": "expression", "expression": "(x + c[7]) / 2"}}""";
        var file = Form.Npy([.. Enumerable.Range(0, 3 * LargeValues.PieceBytes / sizeof(double)).Select(i => (double)i)]);
        var first = await SubmitAsync(client, request, ("parameters.c", file), ("start", Form.Npy(0)));
        await client.WaitForEndAsync(first);
        var next = request.ContinuedFrom(first);

        await client.PostFormAsync(Form.Of(next, ("parameters.c", Form.Npy(new double[8])))).ExpectAsync(HttpStatusCode.BadRequest);
        var second = await SubmitAsync(client, next, ("parameters.c", file), ("start", Form.Npy(1)));
        await client.DeleteAsync($"/v1/jobs/{first}");
        await Eventually.TrueAsync(async () => await service.CountAsync(tables => tables.Requests) == 1);

        var parts = await database.ListPartsAsync(Guid.Parse(second));
        Assert.Equal(file, await database.ReadPiecesAsync(parts["parameters.c"]));
        Assert.Equal(7, (await client.WaitForEndAsync(second)).Vector("result.point")[0], 1e-9);
        await Eventually.TrueAsync(async () => await service.CountAsync(tables => tables.Pieces) == 4 + 1 + 1);
        await client.DeleteAsync($"/v1/jobs/{second}");
        await service.WaitForJobRowsAsync(0);
        await Assert.ThrowsAsync<ValueGoneException>(() => database.ReadPiecesAsync(parts["start"]));
    }

    [Fact]
    public async Task An_idempotency_key_tells_files_apart_and_a_refused_file_is_not_kept()
    {
        var service = await StartAsync(Store.Sqlite);

        var first = await PostAsync(1).ExpectAsync(HttpStatusCode.Accepted);
        var same = await PostAsync(1).ExpectAsync(HttpStatusCode.Accepted);
        await PostAsync(2).ExpectAsync(HttpStatusCode.UnprocessableEntity);

        Assert.Equal(first.Text("id"), same.Text("id"));
        await service.WaitForJobRowsAsync(1);
        Assert.Equal(1, await service.CountAsync(tables => tables.Pieces));

        Task<HttpResponseMessage> PostAsync(double start) =>
            service.Client.PostFormAsync(Form.Of("""{"map": {"type": "client"}}""", ("start", Form.Npy(start))), key: "key");
    }

    [Fact]
    public async Task A_form_over_the_limit_names_its_part_even_if_the_rest_never_comes()
    {
        var service = Own(new TestService { OnPort = true, Settings = { ["LpService:Limits:BodyBytes"] = "5000" } });
        var form = Form.Of(Averaging, ("start", Form.Npy(0)), ("parameters.c", Form.Npy(new double[1000])));

        var problem = await service.Client.PostFormAsync(form).ExpectAsync(HttpStatusCode.RequestEntityTooLarge);

        Assert.Matches("LpService:Limits:BodyBytes.*'parameters.c'", problem.Text("detail"));
        using var connection = new TcpClient();
        await connection.ConnectAsync(IPAddress.Loopback, service.Client.BaseAddress!.Port);
        var head = $"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Type: {Form.ContentType}\r\nContent-Length: 9999999999\r\n\r\n";
        await connection.GetStream().WriteAsync((byte[])[.. Encoding.ASCII.GetBytes(head), .. form[..1000]]);
        using var reply = new StreamReader(connection.GetStream());
        Assert.StartsWith("HTTP/1.1 413", await reply.ReadLineAsync());
    }

    private static async Task<string> SubmitAsync(HttpClient client, string request, params (string, byte[])[] files) =>
        (await client.PostFormAsync(Form.Of(request, files)).ExpectAsync(HttpStatusCode.Accepted)).Text("id");

    private static void AssertSolved(JsonNode job)
    {
        Assert.Equal([2, 3, 4], job.Vector("shape"));
        Assert.Equal(Enumerable.Range(-12, 24).Select(i => i / 4.0), job.Vector("result.point"), (a, b) => Math.Abs(a - b) < 1e-9);
    }
}
