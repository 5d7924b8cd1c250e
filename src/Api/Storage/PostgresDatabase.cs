using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace LpService.Api.Storage;

/// <summary>A PostgreSQL database, which any number of processes share.</summary>
internal sealed class PostgresDatabase : Database
{
    // The first halves of this service's advisory locks.
    private const int SchemaLock = 0x4C700001;
    private const int OwnerLock = 0x4C700002;

    private readonly PooledDbContextFactory<PostgresJobsContext> _contexts;

    public PostgresDatabase(PostgresAccess access)
    {
        Source = NpgsqlDataSource.Create(access.ConnectionString);
        _contexts = new(new DbContextOptionsBuilder<PostgresJobsContext>()
            .UseNpgsql(Source)
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .Options);
    }

    public NpgsqlDataSource Source { get; }

    public override async Task OpenAsync(CancellationToken cancellationToken)
    {
        try
        {
            // Processes that start together would otherwise race to create the table of applied migrations.
            await using var connection = await Source.OpenConnectionAsync(cancellationToken);
            await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
            await using var command = connection.CreateCommand(
                $"SET LOCAL idle_in_transaction_session_timeout = 0; SELECT pg_advisory_xact_lock({SchemaLock}, 0)");
            command.CommandTimeout = 0;
            await command.ExecuteNonQueryAsync(cancellationToken);
            await using var tables = CreateContext();
            await MigrateAsync(tables, cancellationToken);
        }
        catch (Exception exception) when (exception is DbException or InvalidOperationException { InnerException: DbException })
        {
            throw PostgresAccess.Unusable(PostgresAccess.Setting, exception);
        }
    }

    public override Task LockOwnerAsync(JobsContext tables, string owner) =>
        tables.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock({OwnerLock}, hashtext({owner}))");

    public override void Dispose() => Source.Dispose();

    protected override JobsContext CreateContext() => _contexts.CreateDbContext();

    protected override DbConnection OpenConnection() => Source.OpenConnection();

    protected override async ValueTask<DbConnection> OpenConnectionAsync() => await Source.OpenConnectionAsync();

    protected override async Task<bool> TransactAsync(Statement guard, Statement consequence)
    {
        await using var connection = await Source.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using var command = connection.CreateCommand(guard.Sql, guard.Rows[0].Length);
        if (await command.With(guard.Rows[0]).ExecuteNonQueryAsync() == 0)
        {
            return false;
        }

        await connection.ExecuteForEachAsync(consequence);
        await transaction.CommitAsync();
        return true;
    }

    // The classes: connection, transaction state, log-in, missing database, rollback, resources, not ready, shutdown and I/O.
    protected override bool IsOutage(Exception exception) => exception is PostgresException refusal
        ? refusal.SqlState[..2] is "08" or "25" or "28" or "3D" or "40" or "53" or "55" or "57" or "58"
        : exception is NpgsqlException or System.Net.Sockets.SocketException;
}
