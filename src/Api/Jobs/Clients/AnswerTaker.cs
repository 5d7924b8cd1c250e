using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Requests;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.Clients;

/// <summary>Stores a client's answer, in whichever process it arrives, and tells the job's worker.</summary>
internal sealed class AnswerTaker(Database database, JobSignals signals, JobWatcher watcher, TimeProvider clock)
{
    /// <summary>Most next questions come well within this, and are then fetched by one plain query.</summary>
    private static readonly TimeSpan QuickWait = TimeSpan.FromMilliseconds(100);

    /// <param name="reference">The job.</param>
    /// <param name="answer">The answer.</param>
    /// <param name="wait">How long to wait for the next question or the end.</param>
    /// <param name="aborted">The client has gone.</param>
    /// <returns>The job once the answer is stored, now or earlier, or the problem that refuses it.</returns>
    public async Task<(Job? Job, IResult? Refusal)> TakeAsync(
        JobReference reference, Answer answer, TimeSpan wait, CancellationToken aborted)
    {
        using var changes = signals.Subscribe(new Signal(SignalKind.Changed, reference.Id));
        var (job, refusal) = await StoreAsync(reference, answer);
        if (job is not { IsAtRest: false } || wait <= TimeSpan.Zero)
        {
            return (job, refusal);
        }

        var next = await changes.WaitAsync(wait < QuickWait ? wait : QuickWait, aborted) ? await FindWaitingAsync(reference) : null;
        next ??= await watcher.WaitAsync(reference.Owner, job, wait, aborted);
        return (next, next is null ? JobProblems.NotFound() : null);
    }

    private async Task<Job?> FindWaitingAsync(JobReference reference) =>
        await RoundTrip.FindWaitingAsync(database, reference) is { } row ? await new StoredJob(row, null).ToJobAsync(database) : null;

    private async Task<(Job? Job, IResult? Refusal)> StoreAsync(JobReference reference, Answer answer)
    {
        if (await RoundTrip.FindWaitingAsync(database, reference) is not { } job || job.Asked != answer.Evaluation)
        {
            return await CompareAsync(reference, answer);
        }

        if (RefuseLength(answer, job.Question!) is { } refusal)
        {
            return (null, refusal);
        }

        var image = await database.PackAsync(job.Id, VectorBytes.From([.. answer.Fx]));
        if (!await RoundTrip.AnswerAsync(database, job, image, clock.Now()))
        {
            return await CompareAsync(reference, answer);
        }

        signals.Publish(new Signal(SignalKind.Answered, job.Id));
        return (Job.From(job), null);
    }

    private static ValidationProblem? RefuseLength(Answer answer, byte[] vector) =>
        ValueReference.Measure(vector) / sizeof(double) is var dimension && answer.Fx.Count != dimension
            ? JobProblems.BadField("fx", $"Has {answer.Fx.Count} numbers where {dimension} were expected.")
            : null;

    private static string DescribeState(JobRow job) => job switch
    {
        { HasEnded: true } => "The job has ended.",
        { AskedAt: not null } => $"The open question is number {job.Asked}.",
        _ => "No question is open: poll the job for its next one.",
    };

    /// <summary>Judges an answer to a question that is not open.</summary>
    private async Task<(Job? Job, IResult? Refusal)> CompareAsync(JobReference reference, Answer answer)
    {
        if (await database.FindRowAsync(reference) is not { } job)
        {
            return (null, JobProblems.NotFound());
        }

        if (!job.IsClient)
        {
            return (null, JobProblems.AnswerRefused("""The job asks no questions, since its map is not {"type": "client"}."""));
        }

        var id = job.Id;
        var number = answer.Evaluation;
        var stored = await database.ReadAsync(tables => tables.Journal
            .Where(row => row.JobId == id && row.Question == number)
            .Select(row => row.Image)
            .FirstOrDefaultAsync());
        if (stored is null)
        {
            return (null, JobProblems.AnswerRefused($"The job does not wait for evaluation {number}. {DescribeState(job)}"));
        }

        if (RefuseLength(answer, stored) is { } refusal)
        {
            return (null, refusal);
        }

        // Equals, unlike ==, holds between two NaNs.
        if (!answer.Fx.SequenceEqual(await database.UnpackVectorAsync(stored)))
        {
            return (null, JobProblems.AnswerRefused($"Evaluation {number} already has another value, which stands. {DescribeState(job)}"));
        }

        return await database.FindJobAsync(reference) is { } found ? (found, null) : (null, JobProblems.NotFound());
    }
}
