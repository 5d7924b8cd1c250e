using LpService.Api.Settings;

namespace LpService.Api.Hosting;

/// <summary>The life of the process, from its arguments to its exit code.</summary>
internal static partial class ServiceHost
{
    private const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>Runs the service. Whatever keeps it from starting is told in a sentence, and the exit code is then 1.</summary>
    public static async Task<int> RunAsync(string[] args, Func<WebApplicationBuilder, ServiceSettings, WebApplication> wire)
    {
        if (CommandLine.Answer(args) is { } answer)
        {
            Console.WriteLine(answer);
            return 0;
        }

        WebApplication? app = null;
        try
        {
            var builder = CreateBuilder(args);
            var settings = new ServiceSettings(builder.Configuration);
            builder.Services.AddSingleton(settings).AddSingleton(TimeProvider.System);
            app = wire(builder, settings);
            foreach (var (key, nearest) in UnknownSettings.Find(app.Configuration, args))
            {
                LogUnknownSetting(app.Logger, key, nearest);
            }

            await app.StartAsync();
        }
        catch (Exception exception) when (exception is not HostAbortedException)
        {
            await Console.Error.WriteLineAsync($"LpService cannot start. {Explain(exception)}");
            await (app?.DisposeAsync() ?? ValueTask.CompletedTask);
            return 1;
        }

        await using (app)
        {
            await app.WaitForShutdownAsync();
        }

        return 0;
    }

    private static WebApplicationBuilder CreateBuilder(string[] args)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            // Settings are read once, and watching their file can fail where the system has run out of watchers.
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
            ContentRootPath = AppContext.BaseDirectory,
        });
        string[] addressKeys = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (addressKeys.All(key => string.IsNullOrWhiteSpace(builder.Configuration[key]))
            && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        return builder;
    }

    private static string Explain(Exception exception) => exception switch
    {
        IOException { InnerException: Microsoft.AspNetCore.Connections.AddressInUseException } =>
            $"{exception.Message} Choose another with --urls, such as --urls http://127.0.0.1:5081.",
        System.Net.Sockets.SocketException => $"The address in --urls cannot be listened on: {exception.Message}.",
        { InnerException: { } cause } when !exception.Message.Contains(cause.Message, StringComparison.Ordinal) =>
            $"{exception.Message} {Explain(cause)}",
        _ => exception.Message,
    };

    [LoggerMessage(LogLevel.Warning, "The setting {Key} is unknown, and has no effect. The nearest known one is {Nearest}")]
    private static partial void LogUnknownSetting(ILogger logger, string key, string nearest);
}
