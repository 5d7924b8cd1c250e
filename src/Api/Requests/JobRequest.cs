using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Api.Admission;
using LpService.Api.Requests.Arrays;
using LpService.Solver;

namespace LpService.Api.Requests;

/// <summary>What is asked for.</summary>
internal enum JobTask
{
    FixedPoint,
    ExpectedFixedPoint,
    AllFixedPoints,
}

/// <summary>A problem to solve. It needs a map, and a domain or a start.</summary>
internal record JobRequest
{
    internal static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        AllowOutOfOrderMetadataProperties = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>Text in this format is hashed and the hash is stored, so a request must keep its text from version to version.</summary>
    private static readonly JsonSerializerOptions IdentityFormat = new(Format) { Converters = { new RequestArrayConverter.Untyped() } };

    /// <summary>Your label for the job.</summary>
    public string? Name { get; init; }

    /// <summary>The map f whose fixed point x = f(x) is wanted.</summary>
    [JsonRequired]
    public required MapRequest Map { get; init; }

    /// <summary>The convex set to search. f is never evaluated outside it. With a start it may be left out, for all of space.</summary>
    public DomainRequest Domain { get; init; } = new BoxDomain();

    /// <summary>The norm in which you promise that f does not expand. By default some even p-norm, unknown.</summary>
    public NormRequest? Norm { get; init; }

    /// <summary>Stop once ‖x − f(x)‖ ≤ this, in the declared norm, or the Euclidean one where that is unknown. Default 1e-10.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Also stop once every coordinate has |xᵢ − f(x)ᵢ| ≤ tolerance + this·|xᵢ|.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>Stop instead once the result's distanceBound ≤ this. Needs an expression, or a known norm with a factor below 1.</summary>
    public double? DistanceTolerance { get; init; }

    /// <summary>How points are chosen: auto (the default) mixes an accelerator with cuts; the others use cuts alone.</summary>
    public SolverMethod? Method { get; init; }

    /// <summary>Whether to go on looking for a fixed point (the default) or to stop once the promise is shown to be false.</summary>
    public ViolationPolicy? OnViolation { get; init; }

    /// <summary>
    /// The first point, inside the domain. By default a central point. If it is nested, it gives x its shape; for allFixedPoints it
    /// does only that.
    /// </summary>
    [JsonConverter(typeof(RequestArrayConverter.Untyped))]
    public RequestArray? Start { get; init; }

    /// <summary>The shape of x, such as [2, 3], where no nested start gives it. Results, traces and remote calls stay flat.</summary>
    public IReadOnlyList<int>? Shape { get; init; }

    /// <summary>
    /// Which of several fixed points is wanted. iteration (the default): the one that plain or damped iteration from the start would
    /// reach. nearest: one near the start, stable or not.
    /// </summary>
    public Preference? Prefer { get; init; }

    /// <summary>The most calls of f. Default 100,000.</summary>
    public int? MaxEvaluations { get; init; }

    /// <summary>The longest the search may run, not counting waits for a client. Default 3,600, or the operator's cap.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>The id of an ended job with the same map and domain, whose stored evaluations are reused.</summary>
    public string? ContinueFrom { get; init; }

    /// <summary>
    /// fixedPoint (the default). expectedFixedPoint: a distribution that withstands the given operators. allFixedPoints: every fixed
    /// point of an expression in a bounded box, each with a proof.
    /// </summary>
    public JobTask? Task { get; init; }

    /// <summary>The operators that an expected fixed point must withstand.</summary>
    public OperatorsRequest? Operators { get; init; }

    /// <summary>The shape of x, stated or implied.</summary>
    [JsonIgnore]
    public IReadOnlyList<int> Axes => Shape ?? (Start is { Shape: { Length: > 1 } nested } ? nested : [Domain.CountCoordinates()]);

    [JsonIgnore]
    public IEnumerable<UploadedArray> Uploads => ((Map as ExpressionMap)?.Parameters?.Values ?? []).Prepend(Start).OfType<UploadedArray>();

    [JsonIgnore]
    public bool IsRemoteMap => Map is RemoteMapRequest;

    [JsonIgnore]
    public bool IsClientMap => Map is ClientMap;

    /// <summary>Whether the values of f come from outside, and so are stored.</summary>
    [JsonIgnore]
    public bool IsJournalled => IsRemoteMap || IsClientMap;

    [JsonIgnore]
    public bool IsRemote => IsRemoteMap || Domain is OracleDomain;

    /// <summary>Reads what <see cref="ToJson"/> wrote. Users' text goes through <see cref="JobRequestReader"/>.</summary>
    public static JobRequest FromJson(string json) =>
        JsonSerializer.Deserialize<JobRequest>(json, Format) ?? throw new JsonException("The stored request is null.");

    /// <summary>The request as it is stored. Secrets are included.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, Format);

    /// <summary>The same text however the request was spelled. Secrets are included.</summary>
    public string ToIdentityJson() => JsonSerializer.Serialize(this, IdentityFormat);

    /// <summary>The request with header values and the credentials in URLs hidden.</summary>
    public JobRequest WithoutSecrets() => this with
    {
        Map = Map is RemoteMapRequest map ? map with { Url = Secrets.HideIn(map.Url), Headers = Secrets.HideIn(map.Headers) } : Map,
        Domain = Domain is OracleDomain oracle
            ? oracle with { Url = Secrets.HideIn(oracle.Url), Headers = Secrets.HideIn(oracle.Headers) }
            : Domain,
    };

    /// <summary>Equal for requests with the same map and domain, whatever their credentials and time-outs.</summary>
    public string MapAndDomainKey()
    {
        var identity = new JobRequest
        {
            Map = Map is RemoteMapRequest map ? map with { Url = Secrets.RemoveFrom(map.Url), Headers = null, TimeoutSeconds = null } : Map,
            Domain = Domain switch
            {
                OracleDomain oracle => oracle with { Url = Secrets.RemoveFrom(oracle.Url), Headers = null, TimeoutSeconds = null },
                BoxDomain box => box.Shortest(),
                _ => Domain,
            },
            Shape = Map is ExpressionMap && Axes.Count > 1 ? Axes : null,
        };
        return Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(identity, IdentityFormat)));
    }

    /// <summary>Whether both have the same norm, method, start, preference, task and operators, and so ask for the same points.</summary>
    public bool SearchesLike(JobRequest other) => DescribeSearch() == other.DescribeSearch();

    private string DescribeSearch() => JsonSerializer.Serialize(
        new
        {
            P = Norm?.P ?? new Numeric { Word = NormRequest.Auto },
            Norm?.Weights,
            Norm?.Matrix,
            Factor = Norm?.Factor ?? 1,
            Method = Method ?? SolverMethod.Auto,
            Start,
            Prefer = Prefer ?? Preference.Iteration,
            Task = Task ?? JobTask.FixedPoint,
            Operators,
        },
        IdentityFormat);
}
