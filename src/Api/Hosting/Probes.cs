using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using OpenTelemetry.Metrics;

namespace LpService.Api.Hosting;

/// <summary>What an orchestrator and Prometheus ask of every process, whatever its role.</summary>
internal static class Probes
{
    public static void AddProbes(this WebApplicationBuilder builder)
    {
        builder.Services.AddHealthChecks();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddAspNetCoreInstrumentation()
            .AddMeter("System.Runtime")
            .AddPrometheusExporter());
    }

    public static void MapProbes(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks("/health/ready", new HealthCheckOptions { ResponseWriter = WriteReadinessAsync });
        app.MapPrometheusScrapingEndpoint("/metrics");
    }

    private static Task WriteReadinessAsync(HttpContext context, HealthReport report) =>
        (report.Status == HealthStatus.Healthy
            ? Results.Text(nameof(HealthStatus.Healthy))
            : Results.Problem("The database cannot be written. The log has the cause.", statusCode: context.Response.StatusCode))
        .ExecuteAsync(context);
}
