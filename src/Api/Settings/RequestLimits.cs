using System.ComponentModel.DataAnnotations;

namespace LpService.Api.Settings;

/// <summary>The most that a request may ask for.</summary>
internal sealed class RequestLimits
{
    public const string Section = "LpService:Limits";

    [Range(1, 1 << 30)]
    public int BodyBytes { get; set; } = 32 << 20;

    [Range(1, int.MaxValue)]
    public int ExpressionLength { get; set; } = 1 << 20;

    [Range(1, 1000)]
    public int ExpressionNesting { get; set; } = 200;

    /// <summary>How many values one evaluation of an expression may compute.</summary>
    [Range(1, int.MaxValue)]
    public int ExpressionValues { get; set; } = 100_000_000;

    [Range(1, int.MaxValue)]
    public int Dimension { get; set; } = 5000;

    /// <summary>How many unknowns a cutting plane may have.</summary>
    [Range(1, int.MaxValue)]
    public int Coefficients { get; set; } = 2000;

    [Range(1, int.MaxValue)]
    public int NameLength { get; set; } = 1000;

    /// <summary>The longest reply that is read from a callback or an oracle.</summary>
    [Range(1, 1 << 30)]
    public int ReplyBytes { get; set; } = 4 << 20;

    /// <summary>The longest time limit that a job may have. Null for no cap.</summary>
    [Range(0.001, 1e9)]
    public double? TimeLimitSeconds { get; set; }

    /// <summary>The words with which a refusal names its setting.</summary>
    public static string Setting(string name) => $"the setting {Section}:{name}";
}
