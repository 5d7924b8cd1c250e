using System.Reflection;

namespace LpService.Api.Hosting;

/// <summary>The arguments that ask a question, and do not start the service.</summary>
internal static class CommandLine
{
    private const string Usage = """
        Usage: lpservice [--urls URL] [--SETTING=VALUE ...]

        Finds fixed points as jobs over HTTP. The page is at /, and the API is described at /swagger.

          --urls                               Where to listen. Default: http://127.0.0.1:5080
          --LpService:DataDirectory            The folder of the SQLite file. Default: in your local application data
          --ConnectionStrings:Postgres         Keep the jobs in PostgreSQL instead
          --LpService:Role                     all, or with PostgreSQL api or worker. Default: all
          --LpService:Workers                  How many jobs compute at once. Default: the number of cores
          --LpService:RetentionDays            How long an ended job is kept. Default: 30
          --LpService:ApiKeys                  Keys that /v1 then requires, separated by commas
          --LpService:AllowAnonymous           true to listen beyond loopback with no keys
          --LpService:Callbacks:AllowedHosts   The private hosts that a job may call, separated by commas
          --help, --version

        In the environment, write __ for the colon, as in LpService__Workers=4. docs/operating.md has the other settings.
        """;

    /// <summary>What to print, or null if the service is to run.</summary>
    public static string? Answer(string[] args) =>
        args.Any(argument => argument is "--help" or "-h" or "-?" or "/?") ? Usage
        : args.Contains("--version")
            ? typeof(CommandLine).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        : null;
}
