using System.Globalization;
using System.Numerics;

namespace LpService.Api.Settings;

/// <summary>What a process does.</summary>
internal enum Role
{
    /// <summary>It serves the routes and solves jobs.</summary>
    All,

    /// <summary>It serves the routes.</summary>
    Api,

    /// <summary>It solves jobs, and serves only the probes and metrics.</summary>
    Worker,
}

/// <summary>How the log is written to the console.</summary>
internal enum LogFormat
{
    Text,
    Json,
    None,
}

/// <summary>The settings of storage, the queue and the log, checked once as the process starts.</summary>
internal sealed class ServiceSettings
{
    private readonly IConfiguration _configuration;
    private readonly List<string> _faults = [];

    /// <exception cref="SettingException">It names every setting at fault.</exception>
    public ServiceSettings(IConfiguration configuration)
    {
        _configuration = configuration;
        Postgres = Text("ConnectionStrings:Postgres");
        PostgresSignals = Text("ConnectionStrings:PostgresSignals");
        DataDirectory = Path.GetFullPath(Text("LpService:DataDirectory") ?? DefaultDataDirectory());
        Role = Choice("LpService:Role", Role.All);
        LogFormat = Choice("LpService:LogFormat", LogFormat.Text);
        Workers = Number("LpService:Workers", Environment.ProcessorCount, 1, 1024);
        CallbackWorkers = Number("LpService:CallbackWorkers", 64, 1, 4096);
        WorkerMegabytes = Number("LpService:WorkerMegabytes", DefaultWorkerMegabytes(), 1, int.MaxValue);
        SessionBytes = (long)Number("LpService:SessionMegabytes", 1024, 0, int.MaxValue) << 20;
        Retention = TimeSpan.FromDays(Number("LpService:RetentionDays", 30.0, 0.00001, 36500));
        MaxAttempts = Number("LpService:MaxAttempts", 3, 1, 1000);
        MaxQueuedJobs = Number("LpService:Limits:QueuedJobs", 10_000, 1, int.MaxValue);
        if (Role != Role.All && Postgres is null)
        {
            _faults.Add("An LpService:Role of api or worker needs ConnectionStrings:Postgres, since processes cannot share a SQLite file.");
        }

        if (_faults.Count > 0)
        {
            throw new SettingException(string.Join(Environment.NewLine, _faults));
        }
    }

    /// <summary>The connection string, or null for SQLite.</summary>
    public string? Postgres { get; }

    /// <summary>The connection string for LISTEN, where that must go round a pooler.</summary>
    public string? PostgresSignals { get; }

    public string DataDirectory { get; }

    public Role Role { get; }

    public LogFormat LogFormat { get; }

    /// <summary>How many jobs that only compute run at once.</summary>
    public int Workers { get; }

    /// <summary>How many jobs that call another server run at once, and how many client jobs work out a question at once.</summary>
    public int CallbackWorkers { get; }

    /// <summary>The memory, as estimated, that the large jobs which this process runs at once may need together.</summary>
    public int WorkerMegabytes { get; }

    /// <summary>The memory, as estimated, in which waiting client jobs are kept ready.</summary>
    public long SessionBytes { get; }

    /// <summary>How long a job is kept after it ends, and how long a question may go unanswered.</summary>
    public TimeSpan Retention { get; }

    /// <summary>A job fails once this many of its attempts have vanished with their process.</summary>
    public int MaxAttempts { get; }

    /// <summary>The most queued jobs of one owner.</summary>
    public int MaxQueuedJobs { get; }

    /// <summary>Half of what the machine or container allows. The rest is for requests, waiting sessions and garbage.</summary>
    private static int DefaultWorkerMegabytes() => (int)Math.Max(1, (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20) / 2);

    private static string DefaultDataDirectory() => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "LpService");

    private string? Text(string key) => string.IsNullOrWhiteSpace(_configuration[key]) ? null : _configuration[key]!.Trim();

    private T Choice<T>(string key, T fallback)
        where T : struct, Enum
    {
        var text = Text(key) ?? fallback.ToString();
        if (text.All(char.IsLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var choice))
        {
            return choice;
        }

        _faults.Add($"{key} must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}, but is \"{text}\".");
        return fallback;
    }

    private T Number<T>(string key, T fallback, T least, T most)
        where T : INumber<T>
    {
        if (Text(key) is not { } text)
        {
            return fallback;
        }

        if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most)
        {
            return value;
        }

        var kind = fallback is int ? "a whole number" : "a number";
        _faults.Add(FormattableString.Invariant($"{key} must be {kind} from {least:0.#####} to {most}, but is \"{text}\"."));
        return fallback;
    }
}
