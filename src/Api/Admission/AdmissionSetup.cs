using System.ComponentModel.DataAnnotations;
using System.Reflection;
using LpService.Api.Admission.Binding;
using LpService.Api.RemoteMaps;
using LpService.Api.Settings;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace LpService.Api.Admission;

internal static class AdmissionSetup
{
    public static WebApplicationBuilder AddAdmission(this WebApplicationBuilder builder)
    {
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder.Services
            .AddSettings<RequestLimits>(RequestLimits.Section)
            .AddSettings<CallbackOptions>(CallbackOptions.Section)
            .AddSingleton<INetwork, SocketNetwork>()
            .AddSingleton<GuardedConnector>()
            .AddSingleton<RemoteClients>()
            .AddSingleton<PolytopeCache>()
            .AddSingleton<ProblemFactory>()
            .AddSingleton<OwnThreads>()
            .AddSingleton<RequestBinder>()
            .AddSingleton<RequestValidator>()
            .AddSingleton<BodyReader>()
            .AddSingleton<AnswerReader>()
            .AddSingleton<JobRequestReader>();
        return builder;
    }

    private static IServiceCollection AddSettings<T>(this IServiceCollection services, string section)
        where T : class =>
        services.AddOptions<T>().BindConfiguration(section).PostConfigure(settings => CheckRanges(settings, section))
            .ValidateOnStart().Services;

    private static void CheckRanges(object settings, string section)
    {
        foreach (var property in settings.GetType().GetProperties())
        {
            if (property.GetCustomAttribute<RangeAttribute>() is { } range && !range.IsValid(property.GetValue(settings)))
            {
                throw new SettingException($"{section}:{property.Name} must be from {range.Minimum} to {range.Maximum}.");
            }
        }
    }
}
