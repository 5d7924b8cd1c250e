using LpService.Api.Hosting;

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

    public static void MapJobs(this IEndpointRouteBuilder app)
    {
        var jobs = app.MapGroup("/v1/jobs").WithTags("Jobs").ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        SubmitRoute.Map(jobs);
        ListRoute.Map(jobs);
        var job = jobs.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        JobRoutes.Map(job);
        ResultRoutes.Map(job);
        TraceRoute.Map(job);
        EventsRoute.Map(job);
    }
}
