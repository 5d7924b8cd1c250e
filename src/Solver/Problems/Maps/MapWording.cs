using LpService.Solver.Problems.Faults;

namespace LpService.Solver.Problems.Maps;

/// <summary>Sentences about a map.</summary>
internal static class MapWording
{
    /// <summary>Names the point and, if the map can tell, the part of it at fault.</summary>
    public static string NotFinite(IMap? map, double[] point, string subject = "f") =>
        $"{subject} is NaN or infinite at x = {Wording.Point(point)}"
        + $"{(map?.ExplainNonFinite(point) is { } cause ? $": {cause.TrimEnd('.')}" : "")}.";
}
