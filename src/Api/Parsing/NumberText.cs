using System.Globalization;

namespace LpService.Api.Parsing;

/// <summary>Numbers as people and their languages write them: −1, +.5, 1., NaN, -inf, Infinity.</summary>
internal static class NumberText
{
    public static double? Parse(string text)
    {
        // The minus sign, and the dashes that word processors put for it.
        var plain = text.Trim().Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u2010', '-').Replace('\u2011', '-');
        return plain.ToLowerInvariant() switch
        {
            "inf" or "+inf" or "∞" => double.PositiveInfinity,
            "-inf" or "-∞" => double.NegativeInfinity,
            _ when !plain.Contains('\0')
                && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
            _ => null,
        };
    }
}
