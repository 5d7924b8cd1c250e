using System.Globalization;

namespace LpService.Solver;

/// <summary>Numbers and points as they appear in messages.</summary>
internal static class Wording
{
    private const int MostCoordinatesShown = 8;

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Point(IReadOnlyList<double> point) =>
        $"[{string.Join(", ", point.Take(MostCoordinatesShown).Select(Number))}{(point.Count > MostCoordinatesShown ? ", …" : "")}]";

    /// <summary>A sentence that names the point and, if the map can tell, the part of it at fault.</summary>
    public static string NotFinite(IMap map, double[] point) =>
        $"f is NaN or infinite at x = {Point(point)}{(map.ExplainNonFinite(point) is { } cause ? $": {cause.TrimEnd('.')}" : "")}.";
}
