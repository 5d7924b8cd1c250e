using System.ComponentModel.DataAnnotations;

namespace LpService.Api.Settings;

internal sealed class CallbackOptions
{
    public const string Section = "LpService:Callbacks";

    /// <summary>For how long after its first failure a call is tried again.</summary>
    [Range(0, 86_400.0)]
    public double RetrySeconds { get; set; } = 60;

    /// <summary>How many calls one process has in flight to one scheme, host and port.</summary>
    [Range(1, 100_000)]
    public int CallsPerServer { get; set; } = 8;
}
