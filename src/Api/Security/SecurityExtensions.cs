using System.Net;
using LpService.Api.Settings;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace LpService.Api.Security;

/// <summary>Decides who gets in: holders of a key or, with no keys, programs and the service's own pages.</summary>
internal static class SecurityExtensions
{
    private const string AllowAnonymous = "LpService:AllowAnonymous";
    private const string Bearer = "Bearer ";

    private static readonly object OwnerKey = new();

    public static WebApplicationBuilder AddSecurity(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<ApiKeys>().AddSingleton<Listening>().AddSingleton<BrowserGuard>().AddSingleton<CallbackPolicy>();

        // Kestrel also binds endpoints that are added to its settings later, long after the check at start-up.
        builder.Services.AddOptions<SocketTransportOptions>().Configure<Listening>((options, listening) =>
            options.CreateBoundListenSocket = endpoint =>
                listening.IsLoopbackOnly && endpoint is IPEndPoint { Address: var address } && !IPAddress.IsLoopback(address)
                    ? throw new SettingException($"The service started on loopback alone. Restart it to listen on {endpoint}.")
                    : SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint));
        return builder;
    }

    /// <exception cref="SettingException">A setting is malformed, or would open the service to everyone by accident.</exception>
    public static WebApplication UseSecurity(this WebApplication app)
    {
        var keys = app.Services.GetRequiredService<ApiKeys>();
        var guard = app.Services.GetRequiredService<BrowserGuard>();
        _ = app.Services.GetRequiredService<CallbackPolicy>();
        if (!keys.AreRequired)
        {
            RefuseAccidentalExposure(app.Configuration, app.Services.GetRequiredService<Listening>());
        }

        app.Use((context, next) =>
            (keys.AreRequired ? CheckKey(context, keys) : CheckBrowser(context, guard))?.ExecuteAsync(context) ?? next(context));
        return app;
    }

    /// <summary>A stable id of the caller's API key that does not give the key away. Empty if the service has no keys.</summary>
    public static string GetOwner(this HttpContext context) => context.Items[OwnerKey] as string ?? "";

    private static void RefuseAccidentalExposure(IConfiguration configuration, Listening listening)
    {
        if (!listening.IsLoopbackOnly && !(bool.TryParse(configuration[AllowAnonymous], out var allowed) && allowed))
        {
            throw new SettingException(
                $"Refusing to listen on {string.Join(", ", listening.Exposed)} with no API keys: anyone who can reach it could run jobs. "
                + $"Set {ApiKeys.Setting}, or set {AllowAnonymous} to true, or listen on loopback with --urls http://127.0.0.1:5080.");
        }
    }

    private static IResult? CheckBrowser(HttpContext context, BrowserGuard guard) =>
        guard.FindObjection(context.Request) is { } objection
            ? Results.Problem(objection, statusCode: StatusCodes.Status403Forbidden, title: "The request comes from a foreign site.")
            : null;

    private static IResult? CheckKey(HttpContext context, ApiKeys keys)
    {
        if (!context.Request.Path.StartsWithSegments("/v1"))
        {
            return null;
        }

        var header = context.Request.Headers.Authorization.ToString();
        var hasKey = header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase);
        if (hasKey && keys.FindOwner(header[Bearer.Length..].Trim()) is { } owner)
        {
            context.Items[OwnerKey] = owner;
            return null;
        }

        context.Response.Headers.WWWAuthenticate = hasKey ? "Bearer error=\"invalid_token\"" : "Bearer";
        return Results.Problem(
            $"Send the header 'Authorization: Bearer KEY', with a key from the setting {ApiKeys.Setting}.",
            statusCode: StatusCodes.Status401Unauthorized,
            title: hasKey ? "The API key is not known." : "An API key is needed.");
    }
}
