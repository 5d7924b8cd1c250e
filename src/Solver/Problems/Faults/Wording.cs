using System.Globalization;

namespace LpService.Solver.Problems.Faults;

/// <summary>Numbers and points as they appear in messages.</summary>
internal static class Wording
{
    private const int MostCoordinatesShown = 8;

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Two digits.</summary>
    public static string Rough(double value) =>
        value.ToString(Math.Abs(value) is 0 or (>= 0.01 and < 99.5) ? "G2" : "0.#e0", CultureInfo.InvariantCulture);

    /// <summary>Two digits, rounded up, so that a bound stays a bound.</summary>
    public static string RoughlyAbove(double value)
    {
        var shown = value;
        while (double.Parse(Rough(shown), CultureInfo.InvariantCulture) < value)
        {
            shown = Math.BitIncrement(shown + (0.004 * Math.Abs(shown)));
        }

        return Rough(shown);
    }

    public static string Count(int count, string noun) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {noun}{(count == 1 ? "" : "s")}";

    public static string Point(IReadOnlyList<double> point) =>
        $"[{string.Join(", ", point.Take(MostCoordinatesShown).Select(Number))}{(point.Count > MostCoordinatesShown ? ", …" : "")}]";
}
