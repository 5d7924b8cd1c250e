namespace LpService.Api.Settings;

/// <summary>The service will not start with these settings. The message is all that the operator needs to see.</summary>
internal sealed class SettingException(string message) : Exception(message);
