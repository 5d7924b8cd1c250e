using System.Text;
using LpService.Api.Requests;
using LpService.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Jobs.State;

/// <summary>A job's request as its rows hold it.</summary>
/// <param name="Row">The request with its secrets hidden.</param>
/// <param name="Secrets">The JSON of its <see cref="SecretAddresses"/>, if it has any and they are wanted.</param>
internal sealed record StoredRequest(RequestRow Row, string? Secrets = null)
{
    /// <summary>The request without its secrets. Null if the job is gone.</summary>
    public static async Task<StoredRequest?> FindAsync(Database database, Guid jobId) =>
        await database.ReadAsync(tables => tables.Requests.SingleOrDefaultAsync(row => row.JobId == jobId)) is { } found
            ? new(found)
            : null;

    /// <summary>The UTF-8 JSON, with secrets hidden.</summary>
    public Task<byte[]> ReadJsonAsync(Database database) => database.UnpackAsync(Encoding.UTF8.GetBytes(Row.Json));

    public async Task<JobRequest> ReadAsync(Database database)
    {
        var request = JobRequest.FromJson(Encoding.UTF8.GetString(await ReadJsonAsync(database)));
        return Secrets is null ? request : SecretAddresses.FromJson(Secrets).PutInto(request);
    }

    /// <summary>The first point, if it comes from an earlier job.</summary>
    public async Task<double[]?> ReadInheritedStartAsync(Database database) =>
        Row.InheritedStart is { } start ? await database.UnpackVectorAsync(start) : null;
}
