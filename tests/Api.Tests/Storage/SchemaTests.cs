using LpService.Api.Settings;
using LpService.Api.Storage;
using LpService.Api.Tests.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace LpService.Api.Tests.Storage;

public sealed class SchemaTests(PostgresCluster postgres) : StoreTests(postgres)
{
    [Fact]
    public void The_migrations_of_both_databases_match_the_model()
    {
        using var sqlite = ((IDesignTimeDbContextFactory<SqliteJobsContext>)new DesignTimeContexts()).CreateDbContext([]);
        using var npgsql = ((IDesignTimeDbContextFactory<PostgresJobsContext>)new DesignTimeContexts()).CreateDbContext([]);

        Assert.False(sqlite.Database.HasPendingModelChanges());
        Assert.False(npgsql.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task A_database_from_a_later_version_is_refused()
    {
        using (var database = new SqliteDatabase(DataDirectory))
        {
            await database.OpenAsync(default);
            database.Execute("INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Later', '99.0')");
        }

        using var reopened = new SqliteDatabase(DataDirectory);
        var refusal = await Assert.ThrowsAsync<SettingException>(() => reopened.OpenAsync(default));
        Assert.Contains("later version", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_lock_of_a_migration_that_was_killed_does_not_block_the_next_start()
    {
        using var database = new SqliteDatabase(DataDirectory);
        database.Execute("CREATE TABLE __EFMigrationsLock (Id INTEGER PRIMARY KEY, Timestamp TEXT)");
        database.Execute("INSERT INTO __EFMigrationsLock VALUES (1, '2026-01-01')");

        await database.OpenAsync(default).WaitAsync(Eventually.Patience);

        Assert.Equal(0, await database.ReadAsync(tables => tables.Jobs.CountAsync()));
    }
}
