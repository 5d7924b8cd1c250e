namespace LpService.Api.Settings;

internal static class SettingList
{
    /// <summary>A setting given as an array or, as is easier in an environment variable, separated by commas.</summary>
    public static string[] GetList(this IConfiguration configuration, string key)
    {
        var section = configuration.GetSection(key);
        return
        [
            .. section.GetChildren().Select(child => child.Value).Prepend(section.Value)
                .SelectMany(value => value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? []),
        ];
    }
}
