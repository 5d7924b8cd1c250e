using System.Data.Common;
using LpService.Api.Settings;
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

    private static readonly (string Name, object Value)[] Defaults =
    [
        ("Application Name", "LpService"),

        // An outage shows soon, and several processes fit in a server's usual 100 connections.
        ("Timeout", 5),
        ("Maximum Pool Size", 10),

        // A job is a few dozen small statements, the same ones each time.
        ("Max Auto Prepare", 100),

        // A machine that freezes or vanishes inside a transaction would otherwise keep its locks, and stall the rest, for hours.
        ("Options", "-c idle_in_transaction_session_timeout=20s"),
    ];

    private readonly PooledDbContextFactory<PostgresJobsContext> _contexts;

    public PostgresDatabase(string connectionString)
    {
        Source = NpgsqlDataSource.Create(WithDefaults(connectionString));
        _contexts = new(new DbContextOptionsBuilder<PostgresJobsContext>()
            .UseNpgsql(Source)
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .Options);
    }

    public NpgsqlDataSource Source { get; }

    /// <summary>The connection string, with this service's choice for what it leaves unsaid.</summary>
    public static string WithDefaults(string connectionString)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(connectionString);
            ArgumentException.ThrowIfNullOrWhiteSpace(settings.Host, "Host");
            foreach (var (name, value) in Defaults.Where(setting => !settings.ShouldSerialize(setting.Name)))
            {
                settings[name] = value;
            }

            return settings.ConnectionString;
        }
        catch (Exception exception) when (exception is ArgumentException or KeyNotFoundException or FormatException)
        {
            // The driver's message may quote the password.
            throw new SettingException(
                "ConnectionStrings:Postgres cannot be read. Its form is Host=HOST;Database=NAME;Username=USER;Password=SECRET.");
        }
    }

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
            throw new SettingException(
                $"The database of ConnectionStrings:Postgres cannot be used: {exception.GetBaseException().Message}");
        }
    }

    public override Task LockOwnerAsync(JobsContext tables, string owner) =>
        tables.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock({OwnerLock}, hashtext({owner}))");

    public override void Dispose() => Source.Dispose();

    protected override JobsContext CreateContext() => _contexts.CreateDbContext();

    protected override DbConnection OpenConnection() => Source.OpenConnection();

    // The classes: connection, transaction state, log-in, missing database, rollback, resources, not ready, shutdown and I/O.
    protected override bool IsOutage(Exception exception) => exception is PostgresException refusal
        ? refusal.SqlState[..2] is "08" or "25" or "28" or "3D" or "40" or "53" or "55" or "57" or "58"
        : exception is NpgsqlException or System.Net.Sockets.SocketException;
}
