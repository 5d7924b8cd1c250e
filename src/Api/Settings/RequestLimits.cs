using System.ComponentModel.DataAnnotations;

namespace LpService.Api.Settings;

/// <summary>The most that a request may ask for.</summary>
internal sealed class RequestLimits
{
    public const string Section = "LpService:Limits";

    [Range(1, 1 << 30)]
    public int BodyBytes { get; set; } = 256 << 20;

    /// <summary>What the files and sparse matrices of one request may unpack to, at 8 bytes a number.</summary>
    [Range(1, 2_000_000_000)]
    public int UnpackedBytes { get; set; } = 512 << 20;

    /// <summary>The most memory, as estimated, that one job may need.</summary>
    [Range(1, int.MaxValue)]
    public int MemoryMegabytes { get; set; } = 4096;

    [Range(1, int.MaxValue)]
    public int ExpressionLength { get; set; } = 1 << 20;

    [Range(1, 1000)]
    public int ExpressionNesting { get; set; } = 200;

    /// <summary>How many values one evaluation of an expression may compute.</summary>
    [Range(1, int.MaxValue)]
    public int ExpressionValues { get; set; } = 1_000_000_000;

    /// <summary>How many steps compiling an expression may take, with its loops and calls unrolled.</summary>
    [Range(1, int.MaxValue)]
    public int ExpressionSteps { get; set; } = 2_000_000;

    [Range(1, int.MaxValue)]
    public int Dimension { get; set; } = 2_000_000;

    /// <summary>How many unknowns a cutting plane may have.</summary>
    [Range(1, int.MaxValue)]
    public int Coefficients { get; set; } = 2000;

    [Range(1, int.MaxValue)]
    public int NameLength { get; set; } = 1000;

    /// <summary>The longest reply that is read from a callback or an oracle.</summary>
    [Range(1, 1 << 30)]
    public int ReplyBytes { get; set; } = 64 << 20;

    /// <summary>The longest time limit that a job may have. Null for no cap.</summary>
    [Range(0.001, 1e9)]
    public double? TimeLimitSeconds { get; set; }

    /// <summary>The words with which a refusal names its setting.</summary>
    public static string Setting(string name) => $"the setting {Section}:{name}";
}
