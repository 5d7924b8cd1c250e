using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>One of the things between the commas of an index: None, ..., a slice or an array.</summary>
internal readonly record struct Subscript(Value Value, TextSpan Span);

/// <summary>start:stop:step, of whole numbers. The step is not 0.</summary>
internal sealed class SliceValue(double? start, double? stop, double step = 1) : Value
{
    public static SliceValue All { get; } = new(null, null);

    public bool IsAll => start is null && stop is null && step == 1;

    /// <summary>What it takes from an axis of this length.</summary>
    public (int Start, int Count, int Step) Of(int length)
    {
        // Going backwards, a slice runs from the last entry to just before the first.
        var (low, high) = step > 0 ? (0, length) : (-1, length - 1);
        var first = Clamp(start) ?? (step > 0 ? low : high);
        var end = Clamp(stop) ?? (step > 0 ? high : low);
        var count = (int)Math.Max(0, Math.Ceiling((end - first) / step));
        return (count > 0 ? (int)first : 0, count, count > 1 ? (int)step : 1);

        double? Clamp(double? bound) => bound is { } value ? Math.Clamp(value < 0 ? value + length : value, low, high) : null;
    }

    public override string ToString() => "a slice";
}
