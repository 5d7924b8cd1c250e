using System.Runtime.InteropServices;
using System.Security.Cryptography;
using LpService.Api.Requests;
using LpService.Solver;
using Microsoft.Extensions.Caching.Memory;

namespace LpService.Api.Admission;

/// <summary>
/// Making a polytope solves two linear programs for each coordinate, which can take seconds. The recent ones are kept, so that
/// checking a request, running it, and further requests on the same set pay for that once.
/// </summary>
internal sealed class PolytopeCache : IDisposable
{
    private const long MostNumbers = 4_000_000;
    private const long NumbersOfOverhead = 1000;

    private readonly MemoryCache _recent = new(new MemoryCacheOptions { SizeLimit = MostNumbers });

    /// <exception cref="InvalidProblemException">The set is malformed, empty or unbounded.</exception>
    public Domain Get(PolytopeDomain request) => _recent.GetOrCreate(Fingerprint(request), entry =>
    {
        var domain = Domain.Polytope(request.A, request.B);
        entry.Size = NumbersOfOverhead + ((long)(request.A.Count + domain.Dimension) * domain.Dimension);
        entry.SlidingExpiration = TimeSpan.FromMinutes(10);
        return domain;
    })!;

    public void Dispose() => _recent.Dispose();

    private static string Fingerprint(PolytopeDomain request)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var row in request.A.Append(request.B))
        {
            hash.AppendData(MemoryMarshal.AsBytes<double>([row.Count, .. row]));
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }
}
