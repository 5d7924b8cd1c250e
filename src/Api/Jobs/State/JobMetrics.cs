using System.Diagnostics.Metrics;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;

namespace LpService.Api.Jobs.State;

/// <summary>What this process has done with jobs. No label holds a user's text.</summary>
internal sealed class JobMetrics
{
    public const string MeterName = "LpService";

    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.5, 2, 10, 60, 300, 1800, 7200, 86400] };

    private readonly Counter<long> _submitted;
    private readonly Counter<long> _ended;
    private readonly Counter<long> _evaluations;
    private readonly Counter<long> _reused;
    private readonly Counter<long> _replays;
    private readonly UpDownCounter<long> _running;
    private readonly Histogram<double> _wait;
    private readonly Histogram<double> _duration;

    public JobMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        _submitted = meter.CreateCounter<long>("lpservice.jobs.submitted", description: "Jobs accepted.");
        _ended = meter.CreateCounter<long>("lpservice.jobs.ended", description: "Jobs ended, by status and outcome.");
        _evaluations = meter.CreateCounter<long>("lpservice.evaluations", description: "Evaluations of f by ended jobs.");
        _reused = meter.CreateCounter<long>("lpservice.evaluations.reused", description: "Those that a journal answered.");
        _replays = meter.CreateCounter<long>("lpservice.sessions.replayed", description: "Client jobs rebuilt from their journals.");
        _running = meter.CreateUpDownCounter<long>("lpservice.jobs.running", description: "Jobs that this process is solving.");
        _wait = meter.CreateHistogram("lpservice.job.wait", "s", "From submission to the first start.", advice: Seconds);
        _duration = meter.CreateHistogram("lpservice.job.duration", "s", "From the first start to the end.", advice: Seconds);
        meter.CreateObservableGauge("lpservice.jobs.queued", () => Queued, description: "Queued jobs in the database, counted every 5 s.");
        meter.CreateObservableGauge("lpservice.jobs.waiting", () => Waiting, description: "Jobs with an open question, counted likewise.");
        meter.CreateObservableGauge("lpservice.sessions.memory", () => SessionBytes, "By", "Estimated, of the client jobs kept ready.");
    }

    public int Queued { get; set; }

    public int Waiting { get; set; }

    public long SessionBytes { get; set; }

    public void Submitted(JobRow job) => _submitted.Add(1, Lane(job));

    /// <summary>An attempt has begun.</summary>
    public void Started(JobRow job)
    {
        if (job is { Attempt: 1, StartedAt: { } start })
        {
            _wait.Record((start - job.CreatedAt).TotalSeconds, Lane(job));
        }

        if (job is { IsClient: true, Asked: > 0 })
        {
            _replays.Add(1);
        }
    }

    /// <summary>Counts the job as running until the answer is disposed.</summary>
    public IDisposable Running(JobRow job)
    {
        _running.Add(1, Lane(job));
        return new Run(_running, job);
    }

    public void Ended(JobRow job, JobResult result)
    {
        _ended.Add(1, Lane(job), new("status", WireJson.Name(job.Status)), new("outcome", WireJson.Name(result.Outcome)));
        _evaluations.Add(result.Evaluations, Lane(job));
        _reused.Add(result.ReusedEvaluations, Lane(job));
        if (job.EndedAt - job.StartedAt is { } time)
        {
            _duration.Record(time.TotalSeconds, Lane(job));
        }
    }

    private static KeyValuePair<string, object?> Lane(JobRow job) => new("lane", job switch
    {
        { IsClient: true } => "client",
        { IsRemote: true } => "calling",
        _ => "computing",
    });

    private sealed class Run(UpDownCounter<long> running, JobRow job) : IDisposable
    {
        public void Dispose() => running.Add(-1, Lane(job));
    }
}
