using LpService.Api.Jobs.Running;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Settings;

namespace LpService.Api.Jobs;

internal static class JobsSetup
{
    public static void AddJobs(this WebApplicationBuilder builder, ServiceSettings settings)
    {
        builder.Services.ConfigureHttpJsonOptions(options => WireJson.Configure(options.SerializerOptions));
        builder.Services
            .AddSingleton<JobSignals>()
            .AddSingleton<JobMetrics>()
            .AddSingleton<JobSubmitter>()
            .AddSingleton<JobWatcher>()
            .AddSingleton<JobRunner>()
            .AddSingleton<JobSolver>()
            .AddSingleton<JobEnder>();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(JobMetrics.MeterName));
        JobQueue.AddTo(builder.Services, settings);
        builder.Services.AddHostedService<Housekeeper>();
        if (settings.Postgres is not null)
        {
            builder.Services.AddHostedService<PostgresRelay>();
        }
    }
}
