using Microsoft.EntityFrameworkCore;

namespace LpService.Api.Storage;

/// <summary>A file that comes with a request, under a name such as start or parameters.P.</summary>
internal sealed class Part(string name, ReadOnlyMemory<byte> content)
{
    public string Name => name;

    public ReadOnlyMemory<byte> Content => content;

    /// <summary>The SHA-256 of the content, in hexadecimal.</summary>
    public string Digest => field ??= ValueReference.To(Guid.Empty, content.Span).Digest;
}

/// <summary>Reads back the files of a job, in whichever process.</summary>
internal static class Parts
{
    /// <summary>Where each file is, by its name, among the <see cref="LargeValues"/>.</summary>
    public static Task<Dictionary<string, ValueReference>> ListPartsAsync(this Database database, Guid jobId) =>
        database.ReadAsync(tables => tables.Parts
            .Where(row => row.JobId == jobId)
            .ToDictionaryAsync(row => row.Name, row => ValueReference.Parse(row.Reference)));
}
