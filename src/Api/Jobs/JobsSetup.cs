using LpService.Api.Jobs.Clients;
using LpService.Api.Jobs.Running;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Settings;
using LpService.Api.Storage;

namespace LpService.Api.Jobs;

internal static class JobsSetup
{
    public static void AddJobs(this WebApplicationBuilder builder, ServiceSettings settings, PostgresAccess? postgres)
    {
        builder.Services.ConfigureHttpJsonOptions(options => WireJson.Configure(options.SerializerOptions));
        builder.Services
            .AddSingleton<JobSignals>()
            .AddSingleton<JobMetrics>()
            .AddSingleton<JobSubmitter>()
            .AddSingleton<JobWatcher>()
            .AddSingleton<Handover>()
            .AddSingleton<MemoryBudget>()
            .AddSingleton<JobRunner>()
            .AddSingleton<JobSolver>()
            .AddSingleton<JobEnder>()
            .AddSingleton<JobStopper>()
            .AddSingleton<AnswerTaker>()
            .AddSingleton<Sweeper>();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(JobMetrics.MeterName));
        JobQueue.AddTo(builder.Services, settings, postgres);
        builder.Services.AddHostedService<Housekeeper>().AddHostedService(services => services.GetRequiredService<Sweeper>());
        if (settings.Role != Role.Api)
        {
            builder.Services.AddSingleton<SessionCache>().AddSingleton<ClientStepper>().AddHostedService<ClientWorker>();
        }

        if (postgres is not null)
        {
            builder.Services.AddSingleton(postgres).AddHostedService<PostgresRelay>();
        }
    }
}
