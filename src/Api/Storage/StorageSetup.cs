using LpService.Api.Settings;

namespace LpService.Api.Storage;

internal static class StorageSetup
{
    public static void AddStorage(this WebApplicationBuilder builder, ServiceSettings settings)
    {
        builder.Services.AddSingleton<Database>(_ =>
            settings.Postgres is null ? new SqliteDatabase(settings.DataDirectory) : new PostgresDatabase(settings.Postgres));
        builder.Services.AddHostedService<Opener>();
        builder.Services.AddSingleton<DatabaseHealthCheck>();
        builder.Services.AddHealthChecks().AddCheck<DatabaseHealthCheck>("database", timeout: TimeSpan.FromSeconds(5));
    }

    /// <summary>Opens the database before anything that is registered later starts, the web server included.</summary>
    private sealed class Opener(Database database) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => database.OpenAsync(cancellationToken);

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
