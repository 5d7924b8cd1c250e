using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LpService.Api.Storage;

/// <summary>Ready means that a job could be stored now. A full disk still reads well, so the probe writes.</summary>
internal sealed class DatabaseHealthCheck(Database database, TimeProvider clock) : IHealthCheck
{
    // About what storing a small job writes, indexes included.
    private const int ProbeBytes = 48 * 1024;

    // Anyone may ask, so askers share one write.
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private Task<HealthCheckResult>? _latest;
    private long _latestStart;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        lock (_gate)
        {
            if (_latest is null || (_latest.IsCompleted && clock.GetElapsedTime(_latestStart) > Freshness))
            {
                _latestStart = clock.GetTimestamp();
                _latest = Task.Run(ProbeAsync, CancellationToken.None);
            }

            return _latest.WaitAsync(cancellationToken);
        }
    }

    private async Task<HealthCheckResult> ProbeAsync()
    {
        try
        {
            await database.WriteAsync(tables => tables.Database.ExecuteSqlAsync($"""
                INSERT INTO "Probe" ("Id", "Filler") VALUES (1, {RandomNumberGenerator.GetBytes(ProbeBytes)})
                ON CONFLICT ("Id") DO UPDATE SET "Filler" = excluded."Filler"
                """));
            return HealthCheckResult.Healthy();
        }
        catch (DatabaseUnavailableException exception)
        {
            return HealthCheckResult.Unhealthy(exception.Message);
        }
    }
}
