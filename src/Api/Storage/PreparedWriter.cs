using System.Data.Common;

namespace LpService.Api.Storage;

/// <summary>
/// A SQLite connection that stays open, and so keeps its statements compiled: compiling one takes longer than running it.
/// It serves one writer at a time.
/// </summary>
internal sealed class PreparedWriter(DbConnection connection) : IDisposable
{
    private static readonly Statement Begin = new("BEGIN IMMEDIATE", [[]]), Commit = new("COMMIT", [[]]), Rollback = new("ROLLBACK", [[]]);

    private readonly Dictionary<string, DbCommand> _commands = [];

    /// <inheritdoc cref="Database.WriteIfAsync"/>
    public bool WriteIf(Statement guard, Statement consequence)
    {
        Run(Begin);
        try
        {
            var holds = Run(guard) > 0;
            if (holds)
            {
                Run(consequence);
            }

            Run(Commit);
            return holds;
        }
        catch
        {
            RollBack();
            throw;
        }
    }

    public void Dispose()
    {
        foreach (var command in _commands.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    private void RollBack()
    {
        try
        {
            Run(Rollback);
        }
        catch (DbException)
        {
            // After some errors, such as a full disk, SQLite has rolled back already.
        }
    }

    private int Run(Statement statement)
    {
        var changed = 0;
        foreach (var row in statement.Rows)
        {
            if (!_commands.TryGetValue(statement.Sql, out var command))
            {
                _commands[statement.Sql] = command = connection.CreateCommand(statement.Sql, row.Length);
            }

            changed += command.With(row).ExecuteNonQuery();
        }

        return changed;
    }
}
