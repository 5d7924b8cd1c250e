using System.Security.Cryptography;
using System.Text;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Requests;
using LpService.Api.Settings;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs;

/// <summary>The job that stands for a submission, or the problem that refuses it.</summary>
internal sealed record Submission(Job? Job, IResult? Refusal = null);

/// <summary>Stores a valid request as a job, with all that it takes from an earlier one, and only then queues it.</summary>
internal sealed partial class JobSubmitter(
    Database database, JobQueue queue, JobMetrics metrics, ServiceSettings settings, TimeProvider clock, ILogger<JobSubmitter> logger)
{
    public async Task<Submission> SubmitAsync(string owner, JobRequest request, string? idempotencyKey)
    {
        var json = request.WithoutSecrets().ToJson();
        var whole = request.IsRemote ? request.ToJson() : json;
        var job = new JobRow
        {
            Id = Guid.CreateVersion7(clock.GetUtcNow()),
            Owner = owner,
            Name = request.Name,
            IsRemote = request.IsRemote,
            CreatedAt = clock.Now(),
            IdempotencyKey = idempotencyKey is null ? null : Hash(idempotencyKey),
            RequestHash = idempotencyKey is null ? null : Fingerprint(idempotencyKey, json, whole),
        };
        var submission = await database.WriteAsync(async tables =>
        {
            await database.LockOwnerAsync(tables, owner);
            return await FindRepeatAsync(tables, job)
                ?? await RefuseIfFullAsync(tables, owner)
                ?? await AddAsync(tables, job, request, json, whole);
        });
        if (submission.Job?.Id == job.Id)
        {
            using (logger.BeginJob(job.Id))
            {
                LogQueued(job.Name);
            }

            metrics.Submitted(job);
            await queue.EnqueueAsync(job.Id, job.IsRemote, job.CreatedAt);
        }

        return submission;
    }

    private static async Task<Submission?> FindRepeatAsync(JobsContext tables, JobRow job)
    {
        var (owner, key) = (job.Owner, job.IdempotencyKey);
        if (key is null || await tables.Jobs.Where(row => row.Owner == owner && row.IdempotencyKey == key).WithResults(tables)
            .SingleOrDefaultAsync() is not { } first)
        {
            return null;
        }

        return first.Row.RequestHash == job.RequestHash ? new(first.ToJob()) : new(null, JobProblems.KeyReused(first.Row.Id));
    }

    private async Task<Submission?> RefuseIfFullAsync(JobsContext tables, string owner) =>
        await tables.Jobs.CountAsync(job => job.Status == JobStatus.Queued && job.Owner == owner) >= settings.MaxQueuedJobs
            ? new(null, JobProblems.QueueFull(settings.MaxQueuedJobs))
            : null;

    private static async Task<Submission> AddAsync(JobsContext tables, JobRow job, JobRequest request, string json, string whole)
    {
        EarlierJob? earlier = null;
        if (request.ContinueFrom is not null)
        {
            earlier = await EarlierJob.FindAsync(tables, job.Owner, request.ContinueFrom);
            var objection = earlier is null ? "There is no such job. It may have been deleted or expired." : earlier.FindObjection(request);
            if (objection is not null)
            {
                return new(null, JobProblems.BadField("continueFrom", objection));
            }
        }

        tables.Jobs.Add(job);
        tables.Requests.Add(new RequestRow { JobId = job.Id, Json = json, InheritedStart = earlier?.ChooseStart(request) });
        if (whole != json)
        {
            tables.Secrets.Add(SecretRow.Of(job.Id, whole));
        }

        if (earlier is not null)
        {
            await tables.SaveChangesAsync();
            await Journal.CopyAsync(tables, earlier.Id, job.Id);
        }

        return new(Job.From(job));
    }

    // A header can choose what is computed, so it counts. The digest outlives it, and so is keyed by text that is not stored.
    private static string Fingerprint(string key, string json, string whole) => whole == json
        ? Hash(json)
        : Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), Encoding.UTF8.GetBytes(whole)));

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [LoggerMessage(LogLevel.Information, "Queued (name: {Name})")]
    private partial void LogQueued(string? name);
}
