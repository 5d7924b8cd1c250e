using System.Data.Common;
using LpService.Api.Settings;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Storage;

/// <summary>The database cannot be reached or written just now. Trying again later may work.</summary>
internal sealed class DatabaseUnavailableException(Exception cause) : Exception(cause.Message, cause);

/// <summary>
/// The way to the tables, on SQLite or PostgreSQL. Every use goes through here, so that an outage or a full disk
/// always shows as a <see cref="DatabaseUnavailableException"/>.
/// </summary>
internal abstract class Database : IDisposable
{
    /// <summary>Whether erased secrets may still be in the files, because a <see cref="ScrubAsync"/> failed or was cut short.</summary>
    public bool NeedsScrub { get; protected set; }

    /// <summary>Held by each writer, where the database takes one at a time.</summary>
    protected virtual SemaphoreSlim? WriteGate => null;

    /// <summary>Creates the database, or brings it up to date.</summary>
    /// <exception cref="SettingException">It cannot be used.</exception>
    public abstract Task OpenAsync(CancellationToken cancellationToken);

    /// <summary>Keeps other submissions of this owner out until the transaction ends.</summary>
    public virtual Task LockOwnerAsync(JobsContext tables, string owner) => Task.CompletedTask;

    /// <summary>Removes what is left of deleted rows from the database's files, as far as that can be done.</summary>
    public virtual Task ScrubAsync() => Task.CompletedTask;

    /// <summary>Gives a little of the space of deleted rows back to the file system, where the database leaves that to its user.</summary>
    /// <returns>Whether it did, and so may have more to give.</returns>
    public virtual Task<bool> ShrinkAsync() => Task.FromResult(false);

    public abstract void Dispose();

    public async Task<T> ReadAsync<T>(Func<JobsContext, Task<T>> read)
    {
        try
        {
            await using var tables = CreateContext();
            return await read(tables);
        }
        catch (Exception exception) when (FindOutage(exception) is { } cause)
        {
            throw new DatabaseUnavailableException(cause);
        }
    }

    /// <summary>Makes the changes in one transaction.</summary>
    public Task<T> WriteAsync<T>(Func<JobsContext, Task<T>> write) => WriteAloneAsync(async tables =>
    {
        await using var transaction = await tables.Database.BeginTransactionAsync();
        var answer = await write(tables);
        await tables.SaveChangesAsync();
        await transaction.CommitAsync();
        return answer;
    });

    /// <summary>Runs one statement on the calling thread and without EF Core, for the path that each evaluation takes.</summary>
    /// <returns>The first value that the statement gives, if any.</returns>
    public object? Execute(string sql, params ReadOnlySpan<object?> values)
    {
        WriteGate?.Wait();
        try
        {
            using var connection = OpenConnection();
            using var command = connection.CreateCommand(sql, values.Length);
            return command.With(values).ExecuteScalar();
        }
        catch (Exception exception) when (FindOutage(exception) is { } cause)
        {
            throw new DatabaseUnavailableException(cause);
        }
        finally
        {
            WriteGate?.Release();
        }
    }

    /// <summary>The first row of a query, if it has one, in the same way.</summary>
    public T? ReadRow<T>(string sql, Func<DbDataReader, T> read, params ReadOnlySpan<object?> values)
        where T : struct
    {
        try
        {
            using var connection = OpenConnection();
            using var command = connection.CreateCommand(sql, values.Length);
            using var reader = command.With(values).ExecuteReader();
            return reader.Read() ? read(reader) : null;
        }
        catch (Exception exception) when (FindOutage(exception) is { } cause)
        {
            throw new DatabaseUnavailableException(cause);
        }
    }

    /// <summary>The same without blocking a thread.</summary>
    public async Task<T?> ReadRowAsync<T>(string sql, Func<DbDataReader, T> read, params object?[] values)
        where T : class
    {
        try
        {
            await using var connection = await OpenConnectionAsync();
            await using var command = connection.CreateCommand(sql, values.Length);
            await using var reader = await command.With(values).ExecuteReaderAsync();
            return await reader.ReadAsync() ? read(reader) : null;
        }
        catch (Exception exception) when (FindOutage(exception) is { } cause)
        {
            throw new DatabaseUnavailableException(cause);
        }
    }

    /// <summary>One transaction without EF Core: a guard that runs once and, only if that changed a row, another statement.</summary>
    /// <returns>Whether it did.</returns>
    public async Task<bool> WriteIfAsync(Statement guard, Statement consequence)
    {
        await (WriteGate?.WaitAsync() ?? Task.CompletedTask);
        try
        {
            return await TransactAsync(guard, consequence);
        }
        catch (Exception exception) when (FindOutage(exception) is { } cause)
        {
            throw new DatabaseUnavailableException(cause);
        }
        finally
        {
            WriteGate?.Release();
        }
    }

    /// <inheritdoc cref="WriteIfAsync"/>
    protected abstract Task<bool> TransactAsync(Statement guard, Statement consequence);

    /// <summary>Takes a writer's turn, with no transaction.</summary>
    protected async Task<T> WriteAloneAsync<T>(Func<JobsContext, Task<T>> write)
    {
        await (WriteGate?.WaitAsync() ?? Task.CompletedTask);
        try
        {
            return await ReadAsync(write);
        }
        finally
        {
            WriteGate?.Release();
        }
    }

    protected abstract JobsContext CreateContext();

    protected abstract DbConnection OpenConnection();

    protected virtual ValueTask<DbConnection> OpenConnectionAsync() => new(OpenConnection());

    /// <summary>Whether the fault lies with the database or its disk, and not with the statement.</summary>
    protected abstract bool IsOutage(Exception exception);

    protected static async Task MigrateAsync(JobsContext tables, CancellationToken cancellationToken)
    {
        var known = tables.Database.GetMigrations().ToList();
        var applied = (await tables.Database.GetAppliedMigrationsAsync(cancellationToken)).ToList();
        if (applied.Except(known).Any())
        {
            throw new SettingException(
                "The database was written by a later version of LpService. Run that version, or use another database.");
        }

        if (known.Except(applied).Any())
        {
            // Indexing a large table takes as long as it takes. The context goes back to a pool, so its time-out is put back.
            var usual = tables.Database.GetCommandTimeout();
            tables.Database.SetCommandTimeout(0);
            await tables.Database.MigrateAsync(cancellationToken);
            tables.Database.SetCommandTimeout(usual);
        }
    }

    private Exception? FindOutage(Exception? exception) =>
        exception is null || IsOutage(exception) ? exception : FindOutage(exception.InnerException);
}
