using System.Text.Json;

namespace LpService.Api.Requests;

/// <summary>The parts of a request that may hold secrets, which are stored apart. The JSON of a whole request reads as this too.</summary>
internal sealed record SecretAddresses(MapRequest? Map, DomainRequest? Domain)
{
    public static SecretAddresses Of(JobRequest request) => new(request.Map as RemoteMapRequest, request.Domain as OracleDomain);

    public static SecretAddresses FromJson(string json) => JsonSerializer.Deserialize<SecretAddresses>(json, JobRequest.Format)!;

    public string ToJson() => JsonSerializer.Serialize(this, JobRequest.Format);

    public JobRequest PutInto(JobRequest hidden) => hidden with { Map = Map ?? hidden.Map, Domain = Domain ?? hidden.Domain };
}
