using System.Diagnostics;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using LpService.Api.Tests.Jobs.Clients;
using Npgsql;

namespace LpService.Api.Tests.Storage;

/// <summary>A theory that needs PgBouncer as well as PostgreSQL. In CI it always runs, and so fails without them.</summary>
public sealed class PgBouncerTheoryAttribute : TheoryAttribute
{
    public const string Program = "/usr/sbin/pgbouncer";

    public PgBouncerTheoryAttribute() =>
        Skip = PostgresCluster.SkipReason ?? (File.Exists(Program) || PostgresCluster.IsRequired ? null : "PgBouncer is not installed.");
}

public sealed class PoolerTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [PgBouncerTheory]
    [InlineData("session", false)]
    [InlineData("transaction", false)]
    [InlineData("transaction", true)]
    public async Task An_api_and_a_worker_run_every_kind_of_job_behind_PgBouncer(string mode, bool signalsGoRound)
    {
        var direct = await GetPostgresAsync();
        var pooler = Own(new PgBouncer(direct, mode));
        await Eventually.TrueAsync(pooler.IsUpAsync);
        string[] settings =
        [
            $"--ConnectionStrings:Postgres={pooler.ConnectionString}",
            $"--ConnectionStrings:PostgresSignals={(signalsGoRound ? direct : "")}",
        ];
        var all = await Task.WhenAll(LaunchAsync("api"), LaunchAsync("worker"));
        var client = all[0].Client;
        var map = await ServeMapAsync();

        var jobs = await Task.WhenAll(Enumerable.Repeat(Sample.Paper, 10).Append(map.Request()).Select(client.SolveAsync));
        var answerer = await Answerer.StartAsync(client);

        Assert.All(jobs, Sample.AssertSolvesPaper);
        Assert.Equal(4, (await answerer.AnswerAsync(3)).Whole("question.evaluation"));
        Assert.All(all, process => Assert.DoesNotContain("ERR", process.Output));
        Assert.Equal(!signalsGoRound, all[0].Output.Contains("ConnectionStrings:PostgresSignals", StringComparison.Ordinal));

        async Task<ServiceProcess> LaunchAsync(string role) =>
            Own(await ServiceProcess.StartAsync(DataDirectory, [.. settings, $"--LpService:Role={role}"]));
    }

    [PostgresFact]
    public async Task A_direct_connection_prepares_statements_and_none_tries_Kerberos_unless_told_to()
    {
        var direct = await GetPostgresAsync();

        var chosen = new NpgsqlConnectionStringBuilder(PostgresAccess.Discover(direct, null).ConnectionString);
        var told = new NpgsqlConnectionStringBuilder(PostgresAccess.Discover($"{direct};GssEncryptionMode=Prefer", null).ConnectionString);

        Assert.Equal((GssEncryptionMode.Disable, 100), (chosen.GssEncryptionMode, chosen.MaxAutoPrepare));
        Assert.Equal(GssEncryptionMode.Prefer, told.GssEncryptionMode);
    }

    private sealed class PgBouncer : IAsyncDisposable
    {
        private readonly TempFolder _folder = new();
        private readonly Process _process;

        public PgBouncer(string direct, string mode)
        {
            var server = new NpgsqlConnectionStringBuilder(direct);
            var port = PostgresCluster.FindFreePort();
            var file = Path.Combine(_folder.Path, "pgbouncer.ini");
            var password = server.Password is null ? "" : $" password={server.Password}";
            File.WriteAllText(file, $"""
                [databases]
                jobs = host={server.Host} port={server.Port} dbname={server.Database} user={server.Username}{password}
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = {port}
                unix_socket_dir =
                auth_type = any
                pool_mode = {mode}
                default_pool_size = {(mode == "session" ? 50 : 5)}
                """);

            // It refuses to run as root.
            string[] user = Environment.IsPrivilegedProcess ? ["--user=postgres"] : [];
            _process = Process.Start(PgBouncerTheoryAttribute.Program, ["--quiet", .. user, file]);
            ConnectionString = $"Host=127.0.0.1;Port={port};Database=jobs;Username={server.Username}";
        }

        public string ConnectionString { get; }

        public async Task<bool> IsUpAsync()
        {
            Assert.False(_process.HasExited);
            await using var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false");
            try
            {
                await connection.OpenAsync();
                return true;
            }
            catch (NpgsqlException)
            {
                return false;
            }
        }

        public async ValueTask DisposeAsync()
        {
            _process.Kill();
            await _process.WaitForExitAsync();
            _process.Dispose();
            _folder.Dispose();
        }
    }
}
