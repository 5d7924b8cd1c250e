using System.Reflection;
using Xunit.Sdk;

namespace LpService.Api.Tests.Hosting;

public enum Store
{
    Sqlite,
    Postgres,
}

/// <summary>The row of a theory that runs on PostgreSQL, skipped with the reason where there is none.</summary>
public sealed class PostgresDataAttribute : DataAttribute
{
    public PostgresDataAttribute() => Skip = PostgresCluster.SkipReason;

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Store.Postgres]];
}

public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = PostgresCluster.SkipReason;
}

/// <summary>A test that sends signals or sets a process's limits.</summary>
public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux's signals and resource limits.";
}

/// <summary>The base of tests that want a service of their own on either database. All that a test starts is ended with it.</summary>
public abstract class StoreTests(PostgresCluster postgres) : IClassFixture<PostgresCluster>, IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Stack<IAsyncDisposable> _started = [];
    private Task<string>? _database;

    protected PostgresCluster Postgres => postgres;

    /// <summary>The same for every service of one test, as is the PostgreSQL database.</summary>
    protected string DataDirectory => _folder.Path;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        while (_started.TryPop(out var last))
        {
            await last.DisposeAsync();
        }
    }

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Starts the service in this process. Settings are written as <c>Workers=1</c>, under LpService.</summary>
    protected async Task<TestService> StartAsync(Store store, params string[] settings)
    {
        var service = Own(new TestService { Settings = { ["LpService:DataDirectory"] = DataDirectory } });
        foreach (var setting in await SpellOutAsync(store, settings))
        {
            var parts = setting.Split('=', 2);
            service.Settings[parts[0]] = parts[1];
        }

        service.StartServer();
        return service;
    }

    /// <summary>Starts the service as a child process.</summary>
    protected async Task<ServiceProcess> LaunchAsync(Store store, params string[] settings) =>
        Own(await ServiceProcess.StartAsync(DataDirectory, [.. (await SpellOutAsync(store, settings)).Select(setting => $"--{setting}")]));

    /// <summary>The connection string of this test's PostgreSQL database.</summary>
    protected Task<string> GetPostgresAsync() => _database ??= postgres.CreateDatabaseAsync();

    protected async Task<MapServer> ServeMapAsync() => Own(await MapServer.StartAsync());

    protected T Own<T>(T item)
        where T : IAsyncDisposable
    {
        lock (_started)
        {
            _started.Push(item);
        }

        return item;
    }

    private async Task<string[]> SpellOutAsync(Store store, string[] settings) =>
    [
        $"ConnectionStrings:Postgres={(store == Store.Postgres ? await GetPostgresAsync() : "")}",
        .. settings.Select(setting => $"LpService:{setting}"),
    ];
}
