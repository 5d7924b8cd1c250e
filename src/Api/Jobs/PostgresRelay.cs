using System.Threading.Channels;
using LpService.Api.Jobs.State;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Npgsql;

namespace LpService.Api.Jobs;

/// <summary>Carries signals between the processes that share a PostgreSQL database, by NOTIFY and LISTEN.</summary>
internal sealed partial class PostgresRelay(
    Database database, PostgresAccess access, JobSignals signals, JobQueue queue, ServiceSettings settings, ILogger<PostgresRelay> logger)
    : BackgroundService
{
    private const string ChannelName = "lpservice";

    private readonly NpgsqlDataSource _source = ((PostgresDatabase)database).Source;
    private readonly string _sender = Guid.NewGuid().ToString("N");
    private readonly Channel<Signal> _outbox =
        Channel.CreateBounded<Signal>(new BoundedChannelOptions(10_000) { FullMode = BoundedChannelFullMode.DropOldest });

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (access.MayLoseSignals)
        {
            LogPooled(PostgresAccess.SignalsSetting);
        }

        signals.Published += signal => _outbox.Writer.TryWrite(signal);
        return Task.WhenAll(RepeatAsync(SendAsync, stoppingToken), RepeatAsync(ListenAsync, stoppingToken));
    }

    private async Task RepeatAsync(Func<CancellationToken, Task> work, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await work(stopping);
            }
            catch (Exception exception) when (exception is not OperationCanceledException)
            {
                LogInterrupted(exception.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }
        }
    }

    private async Task SendAsync(CancellationToken stopping)
    {
        await _outbox.Reader.WaitToReadAsync(stopping);
        List<string> payloads = [];
        while (_outbox.Reader.TryRead(out var signal))
        {
            payloads.Add($"{_sender} {signal.Kind} {signal.JobId}");
        }

        await using var command = _source.CreateCommand($"SELECT pg_notify('{ChannelName}', payload) FROM unnest($1) AS payload");
        command.Parameters.Add(new NpgsqlParameter { Value = payloads });
        await command.ExecuteNonQueryAsync(stopping);
    }

    private async Task ListenAsync(CancellationToken stopping)
    {
        await using var connection = new NpgsqlConnection($"{access.ForSignals};Pooling=false");
        await connection.OpenAsync(stopping);
        await using var listen = connection.CreateCommand($"LISTEN {ChannelName}");
        connection.Notification += (_, notification) => Receive(notification.Payload);
        while (true)
        {
            // Saying it again after a quiet spell shows whether the connection is still there.
            await listen.ExecuteNonQueryAsync(stopping);
            while (await connection.WaitAsync(TimeSpan.FromSeconds(30), stopping))
            {
            }
        }
    }

    private void Receive(string payload)
    {
        if (payload.Split(' ') is [var from, var name, var id]
            && from != _sender && Enum.TryParse<SignalKind>(name, out var kind) && Guid.TryParse(id, out var jobId))
        {
            signals.Deliver(new Signal(kind, jobId));
            if (kind == SignalKind.Queued && settings.Role != Role.Api)
            {
                _ = queue.WakeAsync();
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "PostgreSQL is behind a pooler. If that pools transactions, processes hear of each other's work only by polling, up to a second "
        + "late. Set {Setting} to a connection that keeps its session")]
    private partial void LogPooled(string setting);

    [LoggerMessage(LogLevel.Debug, "Signals between processes are interrupted: {Reason}")]
    private partial void LogInterrupted(string reason);
}
