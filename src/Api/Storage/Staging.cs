using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Storage;

/// <summary>
/// Writes the large values of a job ahead of the short transaction that accepts it. Until then they belong to a row that no query
/// sees, which is removed with them if the job is refused or the process dies.
/// </summary>
internal sealed class Staging(Database database, JobRow job)
{
    /// <summary>Far longer than writing the largest request takes.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    private readonly List<PartRow> _parts = [];
    private bool _hasRow;

    /// <summary>The earlier jobs that hold files of this one.</summary>
    public HashSet<Guid> Lenders { get; } = [];

    /// <inheritdoc cref="LargeValues.PackAsync"/>
    public async Task<byte[]> PackAsync(byte[] value)
    {
        if (value.Length > LargeValues.PieceBytes)
        {
            await AddHiddenRowAsync();
        }

        return await database.PackAsync(job.Id, value);
    }

    /// <summary>Stores a file, unless one of <paramref name="known"/> has the same bytes.</summary>
    public async Task AddAsync(Part part, IEnumerable<ValueReference> known)
    {
        var own = new ValueReference(job.Id, part.Digest, part.Content.Length);
        var reference = known.FirstOrDefault(candidate => candidate.Digest == own.Digest, own);
        if (reference == own)
        {
            await AddHiddenRowAsync();
            await database.WritePiecesAsync(own, part.Content);
        }
        else
        {
            Lenders.Add(reference.Holder);
        }

        _parts.Add(new PartRow { JobId = job.Id, Name = part.Name, Reference = reference.ToString() });
    }

    /// <summary>Adds the job and its files to the transaction.</summary>
    public void Accept(JobsContext tables)
    {
        tables.Entry(job).State = _hasRow ? EntityState.Modified : EntityState.Added;
        tables.Parts.AddRange(_parts);
    }

    /// <summary>Has what was written removed without waiting out its lifetime.</summary>
    public async Task AbandonAsync()
    {
        if (_hasRow)
        {
            await database.WriteAsync(tables => tables.Jobs.IgnoreQueryFilters()
                .Where(row => row.Id == job.Id && row.RemoveAt != null)
                .ExecuteUpdateAsync(set => set.SetProperty(row => row.RemoveAt, job.CreatedAt)));
        }
    }

    private async Task AddHiddenRowAsync()
    {
        if (!_hasRow)
        {
            await database.WriteAsync(tables => Task.FromResult(tables.Jobs.Add(new JobRow
            {
                Id = job.Id,
                Owner = job.Owner,
                Status = JobStatus.Cancelled,
                CreatedAt = job.CreatedAt,
                Turn = job.CreatedAt,
                EndedAt = job.CreatedAt,
                RemoveAt = job.CreatedAt + Lifetime,
            })));
            _hasRow = true;
        }
    }
}
