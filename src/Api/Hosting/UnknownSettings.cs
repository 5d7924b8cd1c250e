using LpService.Api.Parsing;
using LpService.Api.Settings;
using LpService.Solver.Numerics;

namespace LpService.Api.Hosting;

/// <summary>
/// Finds settings that were meant for the service and that nothing reads. A misspelt ApiKeys or Postgres would otherwise leave it
/// open, or on SQLite, without a word.
/// </summary>
internal static class UnknownSettings
{
    private const int LongestCompared = 60;

    private static readonly string[] Known =
    [
        "urls", "ConnectionStrings:Postgres", "LpService:DataDirectory", "LpService:Role", "LpService:Workers", "LpService:CallbackWorkers",
        "LpService:RetentionDays", "LpService:MaxAttempts", "LpService:LogFormat", "LpService:ApiKeys", "LpService:AllowAnonymous",
        "LpService:TrustedHosts", "LpService:Callbacks:AllowedHosts", "LpService:Limits:QueuedJobs", "LpService:SessionMegabytes",
        "ConnectionStrings:PostgresSignals", "LpService:WorkerMegabytes",
        .. KeysOf<RequestLimits>(RequestLimits.Section),
        .. KeysOf<CallbackOptions>(CallbackOptions.Section),
    ];

    private static readonly string[] OfTheFramework = ["environment", "contentRoot", "applicationName", "http_ports", "https_ports"];

    /// <summary>Each unknown key with the nearest known one. Values are left out, since they may be secrets.</summary>
    public static IEnumerable<(string Key, string Nearest)> Find(IConfiguration configuration, string[] args) =>
        Keys(configuration.GetSection("LpService"))
            .Concat(Keys(configuration.GetSection("ConnectionStrings")))
            .Concat(Keys(new ConfigurationBuilder().AddCommandLine(args).Build()).Where(key => !key.Contains(':')))
            .Except(OfTheFramework, StringComparer.OrdinalIgnoreCase)
            .Where(key => !Known.Any(known => $"{key}:".StartsWith($"{known}:", StringComparison.OrdinalIgnoreCase)))
            .Select(key => (key, Nearest(key)));

    private static IEnumerable<string> Keys(IConfiguration section) =>
        section.AsEnumerable().Where(setting => !string.IsNullOrEmpty(setting.Value)).Select(setting => setting.Key);

    private static IEnumerable<string> KeysOf<T>(string section) =>
        typeof(T).GetProperties().Select(property => $"{section}:{property.Name}");

    // A key in the wrong section is as common as a misspelt one, so the last word counts for most.
    private static string Nearest(string key)
    {
        var wrong = Spelling.Shorten(key, LongestCompared);
        return Known.MinBy(known => EditDistance.Between(wrong, known)
            + (3 * EditDistance.Between(ConfigurationPath.GetSectionKey(wrong), ConfigurationPath.GetSectionKey(known))))!;
    }
}
