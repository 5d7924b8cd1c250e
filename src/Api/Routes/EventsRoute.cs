using System.ComponentModel;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Mvc;

namespace LpService.Api.Routes;

internal static class EventsRoute
{
    /// <summary>The type of the last event, and its id.</summary>
    private const string Ended = "ended";

    // Proxies close a stream that stays silent.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(15);

    public static void Map(RouteGroupBuilder job) => job.MapGet("/events", GetAsync)
        .WithName("GetEvents")
        .WithSummary("Follow a job as server-sent events")
        .WithDescription(
            "A progress event at once and at each change, then one ended event whose data is the whole job. "
            + "The stream closes without that if the job is deleted or the service stops; connect again to go on.")
        .WithVectorHead()
        .ProducesValidationProblem()
        .Produces<ProgressEvent>(StatusCodes.Status200OK, "text/event-stream")
        .Produces(StatusCodes.Status204NoContent)
        .Explains(StatusCodes.Status204NoContent, "The caller has had the ended event. This stops an EventSource from reconnecting.");

    private static async Task<IResult> GetAsync(
        [AsParameters] JobAddress address,
        [AsParameters] VectorHead vectors,
        [FromHeader(Name = "Last-Event-ID"), Description("What an EventSource sends when it reconnects.")] string? lastEvent,
        Database database,
        JobWatcher watcher,
        TimeProvider clock)
    {
        var (head, problem) = vectors.Read();
        if (problem is not null)
        {
            return problem;
        }

        var reference = address.ToReference();
        if (await database.FindJobAsync(reference, head) is not { } job)
        {
            return JobProblems.NotFound();
        }

        if (lastEvent == Ended && job.EndedAt is not null)
        {
            return TypedResults.NoContent();
        }

        // nginx would otherwise hold the events back.
        address.Context.Response.Headers["X-Accel-Buffering"] = "no";
        var states = watcher.WatchAsync(reference.Owner, job, head, address.Context.RequestAborted);
        return TypedResults.ServerSentEvents(DescribeAsync(states, clock));
    }

    private static async IAsyncEnumerable<SseItem<object>> DescribeAsync(
        IAsyncEnumerable<Job?> states, TimeProvider clock, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        ProgressEvent? sent = null;
        var sentAt = 0L;
        await foreach (var job in states.OfType<Job>().WithCancellation(cancellationToken))
        {
            var (evaluations, residual, fraction) = job.Progress;
            var progress = new ProgressEvent(job.Status, evaluations, residual, fraction, job.LastFailure);
            if (progress != sent || clock.GetElapsedTime(sentAt) > LongestSilence)
            {
                (sent, sentAt) = (progress, clock.GetTimestamp());
                yield return new SseItem<object>(progress, "progress");
            }

            if (job.EndedAt is not null)
            {
                yield return new SseItem<object>(job, Ended) { EventId = Ended };
            }
        }
    }
}
