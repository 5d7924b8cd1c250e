using System.Data.Common;
using LpService.Api.Settings;
using Npgsql;

namespace LpService.Api.Storage;

/// <summary>The way to PostgreSQL: the operator's connection strings, with this service's choice for what they leave unsaid.</summary>
/// <param name="ConnectionString">For queries.</param>
/// <param name="ForSignals">For LISTEN.</param>
/// <param name="MayLoseSignals">Whether LISTEN goes through a pooler by default, which may hand its connection to someone else.</param>
internal sealed record PostgresAccess(string ConnectionString, string ForSignals, bool MayLoseSignals)
{
    public const string Setting = "ConnectionStrings:Postgres", SignalsSetting = "ConnectionStrings:PostgresSignals";

    private static readonly (string Name, object Value)[] Always =
    [
        ("Application Name", "LpService"),

        // An outage shows soon, and several processes fit in a server's usual 100 connections.
        ("Timeout", 5),
        ("Maximum Pool Size", 10),

        // Npgsql would otherwise load Kerberos's library to try it, and the container image has none.
        ("GSS Encryption Mode", GssEncryptionMode.Disable),
    ];

    private static readonly (string Name, object Value)[] Direct =
    [
        // A job is a few dozen small statements, the same ones each time.
        ("Max Auto Prepare", 100),

        // A machine that freezes or vanishes inside a transaction would otherwise keep its locks, and stall the rest, for hours.
        ("Options", "-c idle_in_transaction_session_timeout=20s"),
    ];

    // A pooler refuses Options, and may give each transaction another session, which knows no prepared statement and needs no reset.
    private static readonly (string Name, object Value)[] Pooled = [("No Reset On Close", true)];

    /// <summary>Connects once, to learn whether a pooler such as PgBouncer stands in between.</summary>
    /// <exception cref="SettingException">A connection string cannot be read, or its server cannot be reached.</exception>
    public static PostgresAccess Discover(string connectionString, string? forSignals)
    {
        var isPooled = IsPooled(Setting, connectionString);
        var complete = Complete(Setting, connectionString, isPooled ? Pooled : Direct);
        if (forSignals is null)
        {
            return new(complete, complete, isPooled);
        }

        return new(complete, Complete(SignalsSetting, forSignals, IsPooled(SignalsSetting, forSignals) ? Pooled : Direct), false);
    }

    public static SettingException Unusable(string setting, Exception cause) =>
        new($"The database of {setting} cannot be used: {cause.GetBaseException().Message}");

    /// <summary>A pooler greets its client with a process id of its own making.</summary>
    private static bool IsPooled(string setting, string connectionString)
    {
        try
        {
            using var connection = new NpgsqlConnection($"{Complete(setting, connectionString, [])};Pooling=false");
            connection.Open();
            using var command = connection.CreateCommand("SELECT pg_backend_pid()");
            return !connection.ProcessID.Equals(command.ExecuteScalar());
        }
        catch (Exception exception) when (exception is DbException or System.Net.Sockets.SocketException)
        {
            throw Unusable(setting, exception);
        }
    }

    private static string Complete(string setting, string connectionString, (string Name, object Value)[] defaults)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(connectionString);
            ArgumentException.ThrowIfNullOrWhiteSpace(settings.Host, "Host");
            foreach (var (name, value) in Always.Concat(defaults).Where(choice => !settings.ShouldSerialize(choice.Name)))
            {
                settings[name] = value;
            }

            return settings.ConnectionString;
        }
        catch (Exception exception) when (exception is ArgumentException or KeyNotFoundException or FormatException)
        {
            // The driver's message may quote the password.
            throw new SettingException($"{setting} cannot be read. Its form is Host=HOST;Database=NAME;Username=USER;Password=SECRET.");
        }
    }
}
