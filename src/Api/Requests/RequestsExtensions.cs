using LpService.Api.RemoteMaps;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace LpService.Api.Requests;

internal static class RequestsExtensions
{
    public static WebApplicationBuilder AddRequests(this WebApplicationBuilder builder)
    {
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder.Services
            .AddSettings<RequestLimits>(RequestLimits.Section)
            .AddSettings<CallbackOptions>(CallbackOptions.Section)
            .AddSingleton<INetwork, SocketNetwork>()
            .AddSingleton<GuardedConnector>()
            .AddSingleton<RemoteClients>()
            .AddSingleton<ProblemFactory>()
            .AddSingleton<OwnThreads>()
            .AddSingleton<RequestBinder>()
            .AddSingleton<RequestValidator>()
            .AddSingleton<JobRequestReader>();
        return builder;
    }

    private static IServiceCollection AddSettings<T>(this IServiceCollection services, string section)
        where T : class =>
        services.AddOptions<T>().BindConfiguration(section).ValidateDataAnnotations().ValidateOnStart().Services;
}
