using System.Diagnostics.Metrics;
using LpService.Api.Storage;

namespace LpService.Api.Jobs;

/// <summary>What this process has done with jobs. No label holds a user's text.</summary>
internal sealed class JobMetrics
{
    public const string MeterName = "LpService";

    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.005, 0.025, 0.1, 0.5, 2, 10, 60, 300, 1800, 7200, 86400] };

    private readonly Counter<long> submitted;
    private readonly Counter<long> ended;
    private readonly Counter<long> evaluations;
    private readonly Counter<long> reused;
    private readonly UpDownCounter<long> running;
    private readonly Histogram<double> wait;
    private readonly Histogram<double> duration;

    public JobMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        submitted = meter.CreateCounter<long>("lpservice.jobs.submitted", description: "Jobs accepted.");
        ended = meter.CreateCounter<long>("lpservice.jobs.ended", description: "Jobs ended, by status and outcome.");
        evaluations = meter.CreateCounter<long>("lpservice.evaluations", description: "Evaluations of f by ended jobs.");
        reused = meter.CreateCounter<long>("lpservice.evaluations.reused", description: "Those that a journal answered.");
        running = meter.CreateUpDownCounter<long>("lpservice.jobs.running", description: "Jobs that this process is solving.");
        wait = meter.CreateHistogram("lpservice.job.wait", "s", "From submission to the first start.", advice: Seconds);
        duration = meter.CreateHistogram("lpservice.job.duration", "s", "From the first start to the end.", advice: Seconds);
        meter.CreateObservableGauge("lpservice.jobs.queued", () => Queued, description: "Queued jobs in the database, counted every 5 s.");
    }

    public int Queued { get; set; }

    public void Submitted(JobRow job) => submitted.Add(1, Lane(job));

    /// <summary>Counts the job as running until the answer is disposed.</summary>
    public IDisposable Started(JobRow job)
    {
        if (job is { Attempt: 1, StartedAt: { } start })
        {
            wait.Record((start - job.CreatedAt).TotalSeconds, Lane(job));
        }

        running.Add(1, Lane(job));
        return new Run(running, job);
    }

    public void Ended(JobRow job, JobResult result)
    {
        ended.Add(1, Lane(job), new("status", WireJson.Name(job.Status)), new("outcome", WireJson.Name(result.Outcome)));
        evaluations.Add(result.Evaluations, Lane(job));
        reused.Add(result.ReusedEvaluations, Lane(job));
        if (job.EndedAt - job.StartedAt is { } time)
        {
            duration.Record(time.TotalSeconds, Lane(job));
        }
    }

    private static KeyValuePair<string, object?> Lane(JobRow job) => new("lane", job.IsRemote ? "calling" : "computing");

    private sealed class Run(UpDownCounter<long> running, JobRow job) : IDisposable
    {
        public void Dispose() => running.Add(-1, Lane(job));
    }
}
