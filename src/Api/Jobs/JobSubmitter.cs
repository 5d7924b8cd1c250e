using System.Security.Cryptography;
using System.Text;
using LpService.Api.Admission;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Requests;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>The job that stands for a submission, or the problem that refuses it.</summary>
internal sealed record Submission(StoredJob? Job, IResult? Refusal = null);

/// <summary>
/// Stores a valid request as a job, and only then queues it. Whatever is large is read and written first, so that the transaction
/// which accepts the job is short.
/// </summary>
internal sealed partial class JobSubmitter(
    Database database,
    JobQueue queue,
    Handover handover,
    JobSignals signals,
    JobMetrics metrics,
    ServiceSettings settings,
    TimeProvider clock,
    ILogger<JobSubmitter> logger)
{
    private static readonly CompiledQuery<string, int> QueuedJobs =
        new((tables, owner) => tables.Jobs.Count(job => job.Status == JobStatus.Queued && job.Owner == owner));

    /// <param name="owner">Whose job it is.</param>
    /// <param name="admitted">What it is to solve.</param>
    /// <param name="idempotencyKey">The header, if one was sent.</param>
    public async Task<Submission> SubmitAsync(string owner, Admitted admitted, string? idempotencyKey)
    {
        var (request, parts, estimatedBytes) = admitted;
        var hidden = request.WithoutSecrets();
        var json = hidden.ToJson();
        var secrets = SecretAddresses.Of(request).ToJson();
        var hasSecrets = secrets != SecretAddresses.Of(hidden).ToJson();
        var job = new JobRow
        {
            Id = Guid.CreateVersion7(clock.GetUtcNow()),
            Owner = owner,
            Name = request.Name,
            IsRemote = request.IsRemote,
            IsClient = request.IsClientMap,
            Shape = string.Join(',', request.Axes),
            EstimatedBytes = estimatedBytes,
            CreatedAt = clock.Now(),
            IdempotencyKey = idempotencyKey is null ? null : Hash(idempotencyKey),
            RequestHash = idempotencyKey is null ? null : Fingerprint(idempotencyKey, request.ToIdentityJson(), hasSecrets),
        };
        var staging = new Staging(database, job);
        var draft = await DraftAsync(job, request, json, parts, staging);
        var submission = await database.WriteAsync(async tables =>
        {
            await database.LockOwnerAsync(tables, owner);
            return await FindRepeatAsync(tables, job)
                ?? await RefuseIfFullAsync(tables, owner)
                ?? await AddAsync(tables, job, draft, staging, hasSecrets ? secrets : null);
        });
        var isNew = submission.Job?.Row == job;
        if (isNew && !hasSecrets && (parts.Count > 0 || json.Length > LargeValues.PieceBytes))
        {
            handover.Offer(job.Id, request);
        }

        await (isNew ? QueueAsync(job) : staging.AbandonAsync());
        return submission;
    }

    private async Task<Draft> DraftAsync(JobRow job, JobRequest request, string json, IReadOnlyList<Part> parts, Staging staging)
    {
        EarlierJob? earlier = null;
        IReadOnlyList<double>? start = null;
        if (request.ContinueFrom is not null)
        {
            try
            {
                earlier = await EarlierJob.FindAsync(database, job.Owner, request.ContinueFrom);
                if ((earlier is null ? EarlierJob.Missing : earlier.FindObjection(request)) is { } objection)
                {
                    return new(null, Objection: objection);
                }

                start = await earlier!.ChooseStartAsync(database, request);
            }
            catch (ValueGoneException)
            {
                return new(null, Objection: EarlierJob.Missing);
            }
        }

        var known = earlier is not null && parts.Count > 0 ? await database.ListPartsAsync(earlier.Id) : [];
        foreach (var part in parts)
        {
            await staging.AddAsync(part, known.Values);
        }

        var row = new RequestRow
        {
            JobId = job.Id,
            Json = Encoding.UTF8.GetString(await staging.PackAsync(Encoding.UTF8.GetBytes(json))),
            InheritedStart = start is null ? null : await staging.PackAsync(VectorBytes.From([.. start])),
        };
        return new(row, earlier);
    }

    private static async Task<Submission?> FindRepeatAsync(JobsContext tables, JobRow job)
    {
        var (owner, key) = (job.Owner, job.IdempotencyKey);
        if (key is null || await tables.Jobs.Where(row => row.Owner == owner && row.IdempotencyKey == key).WithResults(tables)
            .SingleOrDefaultAsync() is not { } first)
        {
            return null;
        }

        return first.Row.RequestHash == job.RequestHash ? new(first) : new(null, JobProblems.KeyReused(first.Row.Id));
    }

    private async Task<Submission?> RefuseIfFullAsync(JobsContext tables, string owner) =>
        await QueuedJobs.RunAsync(tables, owner) >= settings.MaxQueuedJobs
            ? new(null, JobProblems.QueueFull(settings.MaxQueuedJobs))
            : null;

    private static async Task<Submission> AddAsync(JobsContext tables, JobRow job, Draft draft, Staging staging, string? secrets)
    {
        if (draft.Request is null || (draft.Earlier is { } earlier && !await earlier.BequeathAsync(tables, job.Id, staging.Lenders)))
        {
            return new(null, JobProblems.BadField("continueFrom", draft.Objection ?? EarlierJob.Missing));
        }

        job.Turn = await Turns.ChooseAsync(tables, job);
        job.DueAt = job.IsClient ? job.Turn : null;
        staging.Accept(tables);
        tables.Requests.Add(draft.Request);
        if (secrets is not null)
        {
            tables.Secrets.Add(SecretRow.Of(job.Id, secrets));
        }

        return new(new StoredJob(job, null));
    }

    private async Task QueueAsync(JobRow job)
    {
        using (logger.BeginJob(job.Id))
        {
            LogQueued(job.Name);
        }

        metrics.Submitted(job);
        if (job.IsClient)
        {
            signals.Publish(new Signal(SignalKind.Due, job.Id));
        }
        else
        {
            await queue.EnqueueAsync(job.Id, job.IsRemote, job.Turn);
        }
    }

    // A header can choose what is computed, so it counts. The digest outlives it, and so is keyed by text that is not stored.
    private static string Fingerprint(string key, string json, bool hasSecrets) => hasSecrets
        ? Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), Encoding.UTF8.GetBytes(json)))
        : Hash(json);

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [LoggerMessage(LogLevel.Information, "Queued (name: {Name})")]
    private partial void LogQueued(string? name);

    /// <summary>The request's row, or the objection to its continueFrom, which counts only if the submission is no repeat.</summary>
    private sealed record Draft(RequestRow? Request, EarlierJob? Earlier = null, string? Objection = null);
}
