using System.Security.Cryptography;
using System.Text;
using LpService.Api.Settings;

namespace LpService.Api.Security;

/// <summary>The keys that open /v1. Digests are compared, so the time taken tells nothing of a key, not even its length.</summary>
internal sealed class ApiKeys(IConfiguration configuration)
{
    public const string Setting = "LpService:ApiKeys";

    private readonly byte[][] _digests = [.. configuration.GetList(Setting).Select(Digest)];

    public bool AreRequired => _digests.Length > 0;

    /// <summary>An id for the key's holder, which stays the same when other keys come and go. Null for an unknown key.</summary>
    public string? FindOwner(string key)
    {
        var digest = Digest(key);
        var known = false;
        foreach (var candidate in _digests)
        {
            known |= CryptographicOperations.FixedTimeEquals(candidate, digest);
        }

        return known ? Convert.ToHexStringLower(digest.AsSpan(0, 16)) : null;
    }

    private static byte[] Digest(string key) => HMACSHA256.HashData("LpService API key"u8, Encoding.UTF8.GetBytes(key));
}
