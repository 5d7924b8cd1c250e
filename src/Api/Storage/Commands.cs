using System.Data.Common;

namespace LpService.Api.Storage;

/// <summary>A statement, with the values for each time that it is to run.</summary>
internal readonly record struct Statement(string Sql, params object?[][] Rows);

/// <summary>Plain statements whose parameters are named @p0, @p1 and so on.</summary>
internal static class Commands
{
    private const int MostInBatch = 1000;

    public static DbCommand CreateCommand(this DbConnection connection, string sql, int parameters = 0)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < parameters; i++)
        {
            command.Parameters.Add(command.CreateParameter().Numbered(i));
        }

        return command;
    }

    public static DbCommand With(this DbCommand command, params ReadOnlySpan<object?> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }

    /// <summary>Runs a statement once for each row of values. A server gets them in batches, which spares a round trip for each.</summary>
    public static async Task ExecuteForEachAsync(this DbConnection connection, Statement statement)
    {
        var (sql, rows) = statement;
        if (connection.CanCreateBatch)
        {
            foreach (var chunk in rows.Chunk(MostInBatch))
            {
                await using var batch = connection.CreateBatch(sql, chunk);
                await batch.ExecuteNonQueryAsync();
            }
        }
        else if (rows.Length > 0)
        {
            await using var command = connection.CreateCommand(sql, rows[0].Length);
            foreach (var row in rows)
            {
                await command.With(row).ExecuteNonQueryAsync();
            }
        }
    }

    private static DbBatch CreateBatch(this DbConnection connection, string sql, object?[][] rows)
    {
        var batch = connection.CreateBatch();
        foreach (var row in rows)
        {
            var command = batch.CreateBatchCommand();
            command.CommandText = sql;
            foreach (var (index, value) in row.Index())
            {
                command.Parameters.Add(command.CreateParameter().Numbered(index, value));
            }

            batch.BatchCommands.Add(command);
        }

        return batch;
    }

    private static DbParameter Numbered(this DbParameter parameter, int index, object? value = null)
    {
        (parameter.ParameterName, parameter.Value) = ($"@p{index}", value ?? DBNull.Value);
        return parameter;
    }
}
