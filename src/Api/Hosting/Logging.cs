using System.Data.Common;
using LpService.Api.Jobs.State;
using LpService.Api.Settings;
using Serilog;
using Serilog.Events;
using Serilog.Filters;
using Serilog.Formatting;
using Serilog.Formatting.Compact;

namespace LpService.Api.Hosting;

/// <summary>Serilog to the console. The Serilog section of the settings overrides the levels and may add sinks.</summary>
internal static class Logging
{
    private static readonly Func<LogEvent, bool> FromQuartz = Matching.FromSource("Quartz");

    public static void AddLogging(this WebApplicationBuilder builder, ServiceSettings settings)
    {
        ITextFormatter format = settings.LogFormat == LogFormat.Json ? new RenderedCompactJsonFormatter() : new LogLineFormatter();
        builder.Logging.ClearProviders();
        builder.Services.AddSerilog(
            (services, log) => log
                .MinimumLevel.Information()
                .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
                .MinimumLevel.Override("Microsoft.Hosting.Lifetime", LogEventLevel.Information)
                // What EF Core logs, it also throws, and the code that catches it knows what it means.
                .MinimumLevel.Override("Microsoft.EntityFrameworkCore", LogEventLevel.Fatal)
                .MinimumLevel.Override("Npgsql", LogEventLevel.Fatal)
                .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
                .MinimumLevel.Override("System", LogEventLevel.Warning)
                .ReadFrom.Configuration(builder.Configuration)
                .ReadFrom.Services(services)
                .Filter.ByExcluding(IsFailureToStart)
                .Filter.ByExcluding(line => FromQuartz(line) && IsPassingOutage(line.Exception))
                .Enrich.FromLogContext()
                .WriteTo.Conditional(_ => settings.LogFormat != LogFormat.None, sink => sink.Console(format)),
            preserveStaticLogger: true);
    }

    /// <summary>A line for each request, at Debug unless it failed: polling would drown the rest.</summary>
    public static void UseRequestLog(this WebApplication app) => app.UseSerilogRequestLogging(options =>
    {
        options.Logger = app.Services.GetRequiredService<Serilog.ILogger>();
        options.GetLevel = (context, _, exception) =>
            exception is not null || context.Response.StatusCode == StatusCodes.Status500InternalServerError ? LogEventLevel.Error
            : context.Response.StatusCode > StatusCodes.Status500InternalServerError ? LogEventLevel.Warning
            : LogEventLevel.Debug;
        options.EnrichDiagnosticContext = (line, context) =>
        {
            if (Guid.TryParse(context.GetRouteValue("id") as string, out var id))
            {
                line.Set(JobLog.IdProperty, id);
            }
        };
    });

    /// <summary>Quartz logs a hundred lines of stack a second through an outage, which the housekeeper reports in one.</summary>
    private static bool IsPassingOutage(Exception? exception) =>
        exception is not null && (exception is DbException { IsTransient: true } || IsPassingOutage(exception.InnerException));

    /// <summary>The host logs a stack trace for what <see cref="ServiceHost"/> then says in one sentence.</summary>
    private static bool IsFailureToStart(LogEvent line) => line.MessageTemplate.Text == "Hosting failed to start";
}
