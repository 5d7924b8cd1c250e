using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace LpService.Api.Tests.Hosting;

/// <summary>
/// A class fixture that gives out empty PostgreSQL databases: on the server that LPSERVICE_TEST_POSTGRES names, or else on a
/// throw-away cluster, which it starts on first use on a free loopback port.
/// </summary>
public sealed class PostgresCluster : IAsyncLifetime, IDisposable
{
    private const string Variable = "LPSERVICE_TEST_POSTGRES";

    private static readonly string? External = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } text ? text : null;
    private static readonly string? Programs = FindPrograms();

    private readonly TempFolder _folder = new();
    private readonly List<string> _databases = [];
    private string? _server = External;

    /// <summary>In CI the tests that need it always run, and so fail without it.</summary>
    public static bool IsRequired => Environment.GetEnvironmentVariable("CI")?.ToLowerInvariant() is "true" or "1";

    /// <summary>Why they are skipped, or null if they run.</summary>
    public static string? SkipReason =>
        (External ?? Programs) is not null || IsRequired ? null : $"PostgreSQL is not installed, and {Variable} names no server.";

    private string Data => Path.Combine(_folder.Path, "data");

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        if (_server is null)
        {
            await CreateClusterAsync();
        }

        var name = $"lpservice_test_{Guid.NewGuid():N}";
        await ExecuteAsync($"CREATE DATABASE {name}");
        _databases.Add(name);
        return new NpgsqlConnectionStringBuilder(_server) { Database = name }.ConnectionString;
    }

    /// <summary>Crashes the cluster for the length of <paramref name="meanwhile"/>. Someone else's server only shuts its door.</summary>
    public async Task DuringOutageAsync(Func<Task> meanwhile)
    {
        await (External is null ? StopAsync() : AllowConnectionsAsync(false));
        try
        {
            await meanwhile();
        }
        finally
        {
            await (External is null ? StartAsync() : AllowConnectionsAsync(true));
        }
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (External is not null)
        {
            await Task.WhenAll(_databases.Select(name => ExecuteAsync($"DROP DATABASE {name} WITH (FORCE)")));
        }
        else if (_server is not null)
        {
            await StopAsync();
        }
    }

    public void Dispose() => _folder.Dispose();

    private static string? FindPrograms()
    {
        const string Debian = "/usr/lib/postgresql";
        var versions = Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : [];
        return versions.OrderDescending().Select(version => Path.Combine(version, "bin"))
            .Concat(Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [])
            .FirstOrDefault(directory => File.Exists(Path.Combine(directory, "initdb")));
    }

    // PostgreSQL refuses to run as root.
    private static Task RunAsync(string program, params string[] arguments) => Environment.IsPrivilegedProcess
        ? Command.RunAsync(["runuser", "-u", "postgres", "--", Path.Combine(Programs!, program), .. arguments])
        : Command.RunAsync([Path.Combine(Programs!, program), .. arguments]);

    private async Task CreateClusterAsync()
    {
        Assert.True(Programs is not null, $"These tests need PostgreSQL: install it, or set {Variable}.");
        if (Environment.IsPrivilegedProcess)
        {
            await Command.RunAsync("chown", "postgres", _folder.Path);
        }

        await RunAsync("initdb", "--pgdata", Data, "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync");
        var port = FindFreePort();
        await File.AppendAllLinesAsync(
            Path.Combine(Data, "postgresql.conf"),
            [$"port = {port}", "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "fsync = off"]);
        await StartAsync();
        _server = $"Host=127.0.0.1;Port={port};Username=postgres;Database=postgres";
    }

    /// <summary>Below the range that the system gives to port 0 and to outgoing calls, so it stays free during an outage.</summary>
    public static int FindFreePort()
    {
        while (true)
        {
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, Random.Shared.Next(20_000, 32_000));
                probe.Start();
                return ((IPEndPoint)probe.LocalEndpoint).Port;
            }
            catch (SocketException exception) when (exception.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try another.
            }
        }
    }

    private Task StartAsync() => RunAsync("pg_ctl", "start", "--wait", "--pgdata", Data, "--log", Path.Combine(_folder.Path, "log"));

    private Task StopAsync() => RunAsync("pg_ctl", "stop", "--wait", "--pgdata", Data, "--mode=immediate");

    private async Task AllowConnectionsAsync(bool allow)
    {
        await ExecuteAsync($"ALTER DATABASE {_databases[^1]} ALLOW_CONNECTIONS {allow}");
        await ExecuteAsync(
            $"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{_databases[^1]}' AND NOT {allow}");
    }

    private async Task ExecuteAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(_server) { Pooling = false }.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}
