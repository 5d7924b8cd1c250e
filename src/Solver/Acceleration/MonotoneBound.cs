namespace LpService.Solver.Acceleration;

/// <summary>
/// A lower bound b on the least fixed point above a start, for an iteration that rises. A falling one is the mirror image.
/// </summary>
/// <remarks>
/// The bound is sound if f preserves order and is nonexpansive in the max norm. Where x exceeds the least fixed point by most, f cannot
/// rise. So that excess is at most the largest xᵢ − bᵢ among the coordinates that do not rise, and f(x) less that much is a new bound.
/// </remarks>
/// <param name="start">A point that the iteration has passed through.</param>
/// <param name="sign">1 if it rises, and −1 if it falls.</param>
internal sealed class MonotoneBound(Sample start, int sign)
{
    /// <summary>A residual of this many roundings is taken for zero.</summary>
    public const double Roundings = 4;

    /// <summary>A sample gives a new bound once the possible excess is below this share of the rise.</summary>
    private const double SmallExcess = 0.2;

    public double[] Point { get; } = [.. start.Point];

    /// <summary>False if the sample may be too far above the answer to help.</summary>
    public bool TryRaise(Sample sample)
    {
        var bound = Point;
        var rounding = Roundings * sample.RoundingError;
        double rise = 0, excess = 0;
        for (var i = 0; i < bound.Length; i++)
        {
            rise = Math.Max(rise, sign * (sample.Image(i) - bound[i]));
            if (-sign * sample.Residual[i] <= rounding)
            {
                excess = Math.Max(excess, sign * (sample.Point[i] - bound[i]));
            }
        }

        if (excess > SmallExcess * rise)
        {
            return false;
        }

        for (var i = 0; i < bound.Length; i++)
        {
            bound[i] += sign * Math.Max(0, (sign * (sample.Image(i) - bound[i])) - excess);
        }

        return true;
    }
}
