using System.Data.Common;
using System.Runtime.CompilerServices;
using LpService.Api.Settings;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.Logging.Abstractions;
using static SQLitePCL.raw;

namespace LpService.Api.Storage;

/// <summary>One file in write-ahead mode, which one process holds for as long as it runs.</summary>
internal sealed partial class SqliteDatabase : Database
{
    public const string FileName = "lpservice.db";

    private const int BusyMilliseconds = 1000;

    /// <summary>Every writer waits while a scrub waits for readers, and a backup reads for minutes.</summary>
    private const int ScrubBusyMilliseconds = 100;

    /// <summary>2 MB of free pages are left for new rows, and as many are given back at a time.</summary>
    private const int SparePages = 512;

    private const long IncrementalVacuum = 2;

    private readonly ILogger _logger;
    private readonly string _directory;
    private readonly string _connectionString;
    private readonly PooledDbContextFactory<SqliteJobsContext> _contexts;
    private FileStream? _lockFile;
    private PreparedWriter? _writer;

    public SqliteDatabase(string directory, ILogger? logger = null)
    {
        _logger = logger ?? NullLogger.Instance;
        _directory = directory;
        _connectionString = new SqliteConnectionStringBuilder { DataSource = Path.Combine(directory, FileName) }.ToString();
        _contexts = new(new DbContextOptionsBuilder<SqliteJobsContext>()
            .UseSqlite(_connectionString)
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .AddInterceptors(Pragmas.Instance)
            .Options);
    }

    // Writers queue here because the driver's own answer to a busy file is to sleep for 150 ms.
    protected override SemaphoreSlim WriteGate { get; } = new(1);

    public override async Task OpenAsync(CancellationToken cancellationToken)
    {
        try
        {
            TakeDirectory();
            await using var tables = CreateContext();
            Execute("PRAGMA journal_mode = WAL");

            // A process killed while it migrated leaves EF Core's lock behind, and the next would wait on it for ever.
            Execute("DROP TABLE IF EXISTS __EFMigrationsLock");
            await MigrateAsync(tables, cancellationToken);
            AllowShrinking();
            await ScrubAsync();
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or DbException or DatabaseUnavailableException)
        {
            throw new SettingException(
                $"The database in {_directory} cannot be used: {exception.Message} LpService:DataDirectory chooses the folder.");
        }
    }

    public override async Task ScrubAsync()
    {
        try
        {
            // secure_delete zeroes a deleted row in the file, but the log holds its earlier pages until it is emptied.
            await WriteAloneAsync(async tables =>
            {
                await RunPragmaAsync(tables, $"busy_timeout = {ScrubBusyMilliseconds}");
                try
                {
                    return NeedsScrub = await RunPragmaAsync(tables, "wal_checkpoint(TRUNCATE)") is not 0L;
                }
                finally
                {
                    await RunPragmaAsync(tables, $"busy_timeout = {BusyMilliseconds}");
                }
            });
        }
        catch (DatabaseUnavailableException)
        {
            NeedsScrub = true;
        }
    }

    public override Task<bool> ShrinkAsync() => WriteAloneAsync(async tables =>
    {
        if (await RunPragmaAsync(tables, "freelist_count") is not (long and > (long)SparePages)
            || await RunPragmaAsync(tables, "auto_vacuum") is not IncrementalVacuum)
        {
            return false;
        }

        await RunPragmaAsync(tables, $"incremental_vacuum({SparePages})");
        return true;
    });

    public override void Dispose()
    {
        Interlocked.Exchange(ref _writer, null)?.Dispose();
        if (_lockFile is not null)
        {
            using var connection = new SqliteConnection(_connectionString);
            SqliteConnection.ClearPool(connection);
            _lockFile.Dispose();
        }
    }

    protected override JobsContext CreateContext() => _contexts.CreateDbContext();

    protected override DbConnection OpenConnection()
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();
        Pragmas.Apply(connection);
        return connection;
    }

    protected override Task<bool> TransactAsync(Statement guard, Statement consequence) =>
        Task.FromResult((_writer ??= new(OpenConnection())).WriteIf(guard, consequence));

    protected override bool IsOutage(Exception exception) => exception is SqliteException
    {
        SqliteErrorCode: SQLITE_BUSY or SQLITE_LOCKED or SQLITE_READONLY or SQLITE_IOERR or SQLITE_CORRUPT or SQLITE_FULL
            or SQLITE_CANTOPEN or SQLITE_PROTOCOL or SQLITE_NOTADB,
    };

    /// <summary>Runs it to its end, and gives its first value.</summary>
    private static async Task<object?> RunPragmaAsync(JobsContext tables, string pragma)
    {
        await tables.Database.OpenConnectionAsync();
        await using var command = tables.Database.GetDbConnection().CreateCommand($"PRAGMA {pragma}");
        await using var reader = await command.ExecuteReaderAsync();
        object? first = null;
        while (await reader.ReadAsync())
        {
            first ??= reader.FieldCount > 0 ? reader.GetValue(0) : null;
        }

        return first;
    }

    /// <summary>A file can give pages back only if it was written with a map of them, so one without is rewritten, once.</summary>
    private void AllowShrinking()
    {
        if (Execute("PRAGMA auto_vacuum") is IncrementalVacuum)
        {
            return;
        }

        if (new FileInfo(Path.Combine(_directory, FileName)).Length >> 20 is > 0 and var megabytes)
        {
            LogRewriting(_logger, megabytes);
        }

        try
        {
            using var connection = OpenConnection();
            using var command = connection.CreateCommand("PRAGMA auto_vacuum = INCREMENTAL; VACUUM");
            command.ExecuteNonQuery();
        }
        catch (SqliteException exception) when (exception.SqliteErrorCode is SQLITE_FULL or SQLITE_IOERR or SQLITE_CANTOPEN)
        {
            LogNotRewritten(_logger, exception.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "Rewriting the database of {Megabytes} MB once, so that it can shrink when jobs are deleted")]
    private static partial void LogRewriting(ILogger logger, long megabytes);

    [LoggerMessage(LogLevel.Warning, "The database will not shrink until a start has room to rewrite it: {Reason}")]
    private static partial void LogNotRewritten(ILogger logger, string reason);

    private void TakeDirectory()
    {
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(_directory)
            : Directory.CreateDirectory(_directory, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        var path = Path.Combine(_directory, "lpservice.lock");
        try
        {
            _lockFile = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (IsHeldByAnother(exception))
        {
            throw new SettingException(
                $"Another LpService process is using the database in {_directory}. Stop it, give this one its own "
                + "LpService:DataDirectory, or set ConnectionStrings:Postgres to share jobs between processes.");
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, or a sharing violation on Windows.</summary>
    private static bool IsHeldByAnother(IOException exception) => exception.HResult is 11 or 35 or unchecked((int)0x80070020);

    /// <summary>Sets up each pooled connection once.</summary>
    private sealed class Pragmas : DbConnectionInterceptor
    {
        public static readonly Pragmas Instance = new();

        private static readonly ConditionalWeakTable<object, object> Prepared = [];

        public static void Apply(DbConnection connection)
        {
            var handle = ((SqliteConnection)connection).Handle!;
            if (!Prepared.TryGetValue(handle, out _))
            {
                // NORMAL hands each commit to the operating system, which outlives kill -9, and does not wait for the disk.
                using var command = connection.CreateCommand(
                    $"PRAGMA busy_timeout = {BusyMilliseconds}; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON;"
                    + "PRAGMA journal_size_limit = 67108864");
                command.ExecuteNonQuery();
                Prepared.Add(handle, Instance);
            }
        }

        public override void ConnectionOpened(DbConnection connection, ConnectionEndEventData eventData) => Apply(connection);

        public override Task ConnectionOpenedAsync(
            DbConnection connection, ConnectionEndEventData eventData, CancellationToken cancellationToken = default)
        {
            Apply(connection);
            return Task.CompletedTask;
        }
    }
}
