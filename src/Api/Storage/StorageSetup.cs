using LpService.Api.Settings;

namespace LpService.Api.Storage;

internal static class StorageSetup
{
    /// <returns>How to reach PostgreSQL, or null for SQLite.</returns>
    public static PostgresAccess? AddStorage(this WebApplicationBuilder builder, ServiceSettings settings)
    {
        var postgres = settings.Postgres is null ? null : PostgresAccess.Discover(settings.Postgres, settings.PostgresSignals);
        builder.Services.AddSingleton<Database>(services => postgres is null
            ? new SqliteDatabase(settings.DataDirectory, services.GetRequiredService<ILogger<SqliteDatabase>>())
            : new PostgresDatabase(postgres));
        builder.Services.AddHostedService<Opener>();
        builder.Services.AddSingleton<DatabaseHealthCheck>();
        builder.Services.AddHealthChecks().AddCheck<DatabaseHealthCheck>("database", timeout: TimeSpan.FromSeconds(5));
        return postgres;
    }

    /// <summary>Opens the database before anything that is registered later starts, the web server included.</summary>
    private sealed class Opener(Database database) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => database.OpenAsync(cancellationToken);

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
