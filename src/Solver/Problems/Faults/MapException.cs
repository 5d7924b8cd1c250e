namespace LpService.Solver;

/// <summary>
/// Thrown by a map or a separation oracle that cannot answer. The solve ends with <see cref="StopReason.MapError"/>
/// and keeps its best point. Any other exception reaches the solver's caller.
/// </summary>
public sealed class MapException(string message, Exception? innerException = null) : Exception(message, innerException);
