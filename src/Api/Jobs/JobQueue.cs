using LpService.Api.Jobs.Running;
using LpService.Api.Jobs.State;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Quartz;
using Quartz.Extensibility;

namespace LpService.Api.Jobs;

/// <summary>
/// All that the service knows of Quartz. Each lane is a scheduler of its own, so jobs that wait on another server never hold
/// the places of jobs that compute. The table of jobs is the truth: a firing only says "look at this job", may come twice,
/// and is made again by the <see cref="Housekeeper"/> if it is lost. So one process on SQLite keeps its schedule in memory,
/// while processes on PostgreSQL share theirs as a cluster.
/// </summary>
internal sealed partial class JobQueue(IServiceProvider services, JobSignals signals, TimeProvider clock, ILogger<JobQueue> logger)
{
    private const string ComputingLane = "computing";
    private const string CallingLane = "calling";

    private static readonly string[] Lanes = [ComputingLane, CallingLane];

    public static void AddTo(IServiceCollection services, ServiceSettings settings, PostgresAccess? postgres)
    {
        services.AddSingleton<JobQueue>();
        services.AddQuartz(ComputingLane, lane => Configure(lane, settings.Workers, postgres));
        services.AddQuartz(CallingLane, lane => Configure(lane, settings.CallbackWorkers, postgres));
        services.AddQuartzHostedService(options =>
        {
            options.AutoStart = settings.Role != Role.Api;
            options.WaitForJobsToComplete = true;
        });
    }

    /// <summary>Asks for a stored job to be run, when it has its turn in its lane. A failure is left to the housekeeper.</summary>
    public async Task EnqueueAsync(Guid id, bool isRemote, DateTime turn)
    {
        // A job must not wait because the clock has been set back since it was stored.
        var due = new[] { turn, clock.Now() }.Min();
        var job = JobBuilder.Create<Firing>().WithIdentity(id.ToString()).RequestRecovery().Build();
        var trigger = TriggerBuilder.Create()
            .WithIdentity(id.ToString())
            .StartAt(due)
            .WithSimpleSchedule(schedule => schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires))
            .Build();
        try
        {
            var scheduler = await GetSchedulerAsync(isRemote ? CallingLane : ComputingLane);
            await scheduler.ScheduleJob(job, trigger);
            signals.Publish(new Signal(SignalKind.Queued, id));
        }
        catch (ObjectAlreadyExistsException)
        {
            // The submitter and the housekeeper both got here.
        }
        catch (SchedulerException exception)
        {
            using var scope = logger.BeginJob(id);
            LogNotScheduled(exception.Message);
        }
    }

    /// <summary>The jobs that are waiting in a lane or running.</summary>
    public async Task<HashSet<Guid>> ListAsync(CancellationToken cancellationToken)
    {
        HashSet<Guid> ids = [];
        try
        {
            foreach (var lane in Lanes)
            {
                var scheduler = await GetSchedulerAsync(lane);
                var jobs = await scheduler.QueryJobs(new JobQuery { Take = PagedQuery.All }, cancellationToken);
                ids.UnionWith(jobs.Items.Select(job => Guid.Parse(job.Key.Name)));
            }
        }
        catch (SchedulerException exception)
        {
            throw new DatabaseUnavailableException(exception);
        }

        return ids;
    }

    /// <summary>Has the lanes look now for what another process queued, and not at the end of their idle second.</summary>
    public async Task WakeAsync()
    {
        foreach (var lane in Lanes)
        {
            await services.GetRequiredKeyedService<ISchedulerSignaler>(lane).SignalSchedulingChange(null);
        }
    }

    private static void Configure(IQuartzBuilder lane, int workers, PostgresAccess? postgres)
    {
        lane.UseDefaultThreadPool(workers);
        lane.ConfigureScheduler(options =>
        {
            options.IdleWaitTime = TimeSpan.FromSeconds(1);
            options.ShutdownJobInterruption = ShutdownJobInterruption.Always;
            options.PropagateTraceContext = false;
        });
        if (postgres is null)
        {
            lane.UseInMemoryStore();
            return;
        }

        lane.UsePersistentStore(store =>
        {
            store.UsePostgres(postgres.ConnectionString);
            store.ProvisionSchema();
            store.UseClustering(cluster =>
            {
                cluster.CheckinInterval = TimeSpan.FromSeconds(2);
                cluster.CheckinMisfireThreshold = TimeSpan.FromSeconds(8);
            });
            store.ConfigureStore(options =>
            {
                options.RecoverFiringsCancelledByShutdown = true;
                options.DbRetryInterval = TimeSpan.FromSeconds(2);
                options.MaxConsecutiveFireFailures = 0;
            });
        });
    }

    private ValueTask<IScheduler> GetSchedulerAsync(string lane) =>
        services.GetRequiredKeyedService<ISchedulerFactory>(lane).GetScheduler();

    [LoggerMessage(LogLevel.Warning, "Stored, but not yet scheduled: {Reason}")]
    private partial void LogNotScheduled(string reason);

    /// <summary>Quartz stores this type's full name with each waiting job, so it must keep its name and its namespace.</summary>
    internal sealed class Firing(JobRunner runner) : IJob
    {
        public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
            await runner.RunAsync(Guid.Parse(context.JobDetail.Key.Name), cancellationToken);
    }
}
