using E = LpService.Solver.Numerics.Intervals.Exponentials;
using G = LpService.Solver.Numerics.Intervals.GammaRanges;
using N = LpService.Solver.Numerics.Intervals.ErrorIntegrals;
using T = LpService.Solver.Numerics.Intervals.Trigonometry;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// The range and the slopes of each function that works entry by entry. In a slope, a and b are the arguments and y the range.
/// </summary>
internal static class IntervalRules
{
    // The effort of two calls of the mathematical library, and of a series summed in interval arithmetic.
    private const double LibraryCost = 8, SeriesCost = 200;

    public static readonly IntervalRule Add = new((a, b) => a + b, (_, _, _) => 1, (_, _, _) => 1) { CompensatedRange = (a, b) => a + b };

    public static readonly IntervalRule Subtract =
        new((a, b) => a - b, (_, _, _) => 1, (_, _, _) => -1) { CompensatedRange = (a, b) => a - b };

    public static readonly IntervalRule Multiply =
        new((a, b) => a * b, (_, b, _) => b, (a, _, _) => a) { CompensatedRange = (a, b) => a * b };

    public static readonly IntervalRule Divide = new((a, b) => a / b, (_, b, _) => 1 / b, (_, b, y) => -y / b)
    {
        CompensatedRange = (a, b) => a / b,
        Pieces = (a, b, _) => b.Lower < 0 && b.Upper > 0 ? (a / (b with { Upper = 0 }), a / (b with { Lower = 0 })) : null,
    };

    public static readonly IntervalRule Square = new((a, _) => a.Square(), (a, _, _) => 2 * a) { CompensatedRange = (a, _) => a.Square() };
    public static readonly IntervalRule Negate = new((a, _) => -a, (_, _, _) => -1) { CompensatedRange = (a, _) => -a };
    public static readonly IntervalRule Abs = new((a, _) => a.Abs(), (a, _, _) => AbsSlope(a));

    public static readonly IntervalRule Maximum =
        new(Interval.Max, (a, b, _) => Share(a, b), (a, b, _) => 1 - Share(a, b)) { CompensatedRange = Compensated.Max, Selects = true };

    public static readonly IntervalRule Minimum =
        new(Interval.Min, (a, b, _) => Share(b, a), (a, b, _) => 1 - Share(b, a)) { CompensatedRange = Compensated.Min, Selects = true };

    /// <summary>where(a &gt; b, a, b) and where(a &lt; b, a, b). They differ from an extreme only in being b where a is NaN.</summary>
    public static readonly IntervalRule FirstIfLarger = UnlessFirstIsNaN(Maximum), FirstIfSmaller = UnlessFirstIsNaN(Minimum);

    /// <summary>a where the condition b is proved, and otherwise anything: for an identity that has a hypothesis.</summary>
    public static readonly IntervalRule Provided = new((a, b) => b == 1 ? a : Interval.Unknown, (_, _, _) => 1, (_, _, _) => 0);

    public static readonly IntervalRule Less = Comparison(Jumps.Less);
    public static readonly IntervalRule LessOrEqual = Comparison(Jumps.LessOrEqual);
    public static readonly IntervalRule Equal = Comparison(Jumps.Equal);
    public static readonly IntervalRule IsNaN = Jump((a, _) => Jumps.IsNaN(a));
    public static readonly IntervalRule Sign = Jump((a, _) => Jumps.Sign(a));
    public static readonly IntervalRule Floor = Jump((a, _) => Jumps.Floor(a)) with { Refined = (a, _) => Jumps.RefinedFloor(a) };
    public static readonly IntervalRule Truncate =
        Jump((a, _) => Jumps.Truncate(a)) with { Refined = (a, _) => Jumps.RefinedTruncate(a) };
    public static readonly IntervalRule Round = Jump((a, _) => Jumps.Round(a));
    public static readonly IntervalRule FloorDivide = Jump(Jumps.FloorDivide) with { Refined = (a, b) => Jumps.RefinedFloor(a / b) };

    public static readonly IntervalRule Remainder = new(
        Jumps.Remainder,
        (a, b, _) => Jumps.FloorDivide(a, b).IsPoint ? 1 : Interval.Entire,
        (a, b, _) => Jumps.FloorDivide(a, b) is { IsPoint: true } quotient ? -quotient : Interval.Entire)
    { IsDiscontinuous = true, Pieces = (a, b, _) => Jumps.RemainderPieces(a, b), Refined = Jumps.RefinedRemainder };

    /// <summary>One number in place of the argument, for a formula that is the same whichever it is.</summary>
    public static readonly IntervalRule AnyNumber =
        new((a, _) => ((Interval)(a.IsBounded ? a.Middle : 0)).PartialIf(a.IsPartial), (_, _, _) => 0);

    public static readonly IntervalRule Sqrt = Smooth(Powers.Sqrt, (_, y) => 0.5 / y);
    public static readonly IntervalRule Cbrt = Smooth(Powers.Cbrt, (_, y) => 1 / (3 * y.Square()));
    public static readonly IntervalRule Exp = Smooth(E.Exp, (_, y) => y);
    public static readonly IntervalRule Expm1 = Smooth(E.Expm1, (a, _) => E.Exp(a));
    public static readonly IntervalRule Log = Smooth(E.Log, (a, _) => 1 / a);
    public static readonly IntervalRule Log1p = Smooth(E.Log1p, (a, _) => 1 / (1 + a));
    public static readonly IntervalRule Log2 = Smooth(E.Log2, (a, _) => 1 / (a * E.Log(2)));
    public static readonly IntervalRule Log10 = Smooth(E.Log10, (a, _) => 1 / (a * E.Log(10)));
    public static readonly IntervalRule Sin = Smooth(T.Sin, (a, _) => T.Cos(a));
    public static readonly IntervalRule Cos = Smooth(T.Cos, (a, _) => -T.Sin(a));

    public static readonly IntervalRule Tan =
        Smooth(T.Tan, (_, y) => 1 + y.Square()) with { Pieces = (a, _, y) => y.IsBounded ? null : T.TanPieces(a) };

    public static readonly IntervalRule Arcsin = Smooth(T.Arcsin, (a, _) => 1 / Powers.Sqrt((1 - a) * (1 + a)));
    public static readonly IntervalRule Arccos = Smooth(T.Arccos, (a, _) => -1 / Powers.Sqrt((1 - a) * (1 + a)));
    public static readonly IntervalRule Arctan = Smooth(T.Arctan, (a, _) => 1 / (1 + a.Square()));
    public static readonly IntervalRule Sinh = Smooth(E.Sinh, (a, _) => E.Cosh(a));
    public static readonly IntervalRule Cosh = Smooth(E.Cosh, (a, _) => E.Sinh(a));
    public static readonly IntervalRule Tanh = Smooth(E.Tanh, (a, _) => 1 / E.Cosh(a).Square());
    public static readonly IntervalRule Logistic = Smooth(E.Logistic, (a, _) => 0.25 / E.Cosh(0.5 * a).Square());
    public static readonly IntervalRule Arcsinh = Smooth(E.Arcsinh, (a, _) => 1 / Powers.Hypot(a, 1));
    public static readonly IntervalRule Arccosh = Smooth(E.Arccosh, (a, _) => 1 / Powers.Sqrt((a - 1) * (a + 1)));
    public static readonly IntervalRule Arctanh = Smooth(E.Arctanh, (a, _) => 1 / ((1 - a) * (1 + a)));

    public static readonly IntervalRule Erf = Summed(N.Erf, (a, _) => N.Gaussian(a));
    public static readonly IntervalRule Erfc = Summed(N.Erfc, (a, _) => -N.Gaussian(a));
    public static readonly IntervalRule Erfcx = Summed(N.Erfcx, (a, y) => (2 * a * y) - N.SlopeAtZero);
    public static readonly IntervalRule Erfinv = Summed(N.Erfinv, (_, y) => 1 / N.Gaussian(y));
    public static readonly IntervalRule Erfcinv = Summed(N.Erfcinv, (_, y) => -1 / N.Gaussian(y));
    public static readonly IntervalRule LogNdtr = Summed(N.LogNdtr, (a, _) => N.SlopeAtZero / N.RootTwo / N.Erfcx(-a / N.RootTwo));
    public static readonly IntervalRule Gamma = Summed(G.Gamma, (a, y) => y * G.Digamma(a));
    public static readonly IntervalRule Gammaln = Summed(G.LogGamma, (a, _) => G.Digamma(a));
    public static readonly IntervalRule Digamma = Summed(G.Digamma, (a, _) => G.Trigamma(a));

    public static readonly IntervalRule Power = new(Powers.Power, (a, b, _) => b * Powers.Power(a, b - 1), (a, _, y) => y * E.Log(a))
    {
        Cost = LibraryCost,
        Pieces = (a, b, _) => Powers.PowerPieces(a, b),
    };

    public static readonly IntervalRule Hypot =
        Smooth(Powers.Hypot, (a, _, y) => (a / y).Intersect(Interval.Within(1)), (_, b, y) => (b / y).Intersect(Interval.Within(1)));

    public static readonly IntervalRule LogAddExp =
        Smooth(E.LogAddExp, (a, b, _) => 1 / (1 + E.Exp(b - a)), (a, b, _) => 1 / (1 + E.Exp(a - b)));

    public static readonly IntervalRule Arctan2 =
        Smooth(T.Arctan2, (a, b, _) => AngleSlope(b, a, b), (a, b, _) => AngleSlope(-a, a, b)) with
        {
            IsDiscontinuous = true,
            Pieces = (a, b, _) => T.Arctan2Pieces(a, b),
        };

    public static Interval AbsSlope(Interval a) => a.Lower >= 0 ? 1 : new Interval(-1, a.Upper <= 0 ? -1 : 1);

    // The share of a in a change of max(a, b).
    private static Interval Share(Interval a, Interval b) => a.Lower >= b.Upper ? 1 : new Interval(0, a.Upper <= b.Lower ? 0 : 1);

    private static Interval AngleSlope(Interval across, Interval a, Interval b) =>
        T.MeetsCut(a, b) ? Interval.Entire : across / (a.Square() + b.Square());

    private static IntervalRule UnlessFirstIsNaN(IntervalRule extreme)
    {
        return extreme with
        {
            Range = Range,
            ByA = (a, b, y) => a.IsEmpty ? 0 : extreme.ByA(a, b, y),
            ByB = (a, b, y) => a.IsEmpty ? 1 : extreme.ByB!(a, b, y),
            CompensatedRange = (a, b) => a.Tail.IsPartial ? Compensated.Of(Range(a.Rounded, b.Rounded)) : extreme.CompensatedRange!(a, b),
        };

        Interval Range(Interval a, Interval b) => a switch
        {
            { IsEmpty: true } => b,
            { IsPartial: true } => Interval.Hull(extreme.Range(a, b), b),
            _ => extreme.Range(a, b),
        };
    }

    private static IntervalRule Comparison(Func<Interval, Interval, Interval> range) =>
        Jump(range) with { Refined = (a, b) => range((a - b).Rounded, 0) };

    private static IntervalRule Jump(Func<Interval, Interval, Interval> range) =>
        new(range, (_, _, _) => Interval.Entire, (_, _, _) => Interval.Entire)
        {
            IsDiscontinuous = true,
            Pieces = (_, _, y) => Jumps.WholePieces(y),
        };

    private static IntervalRule Smooth(Func<Interval, Interval> range, Func<Interval, Interval, Interval> slope) =>
        new((a, _) => range(a), (a, _, y) => slope(a, y)) { Cost = LibraryCost };

    private static IntervalRule Smooth(Func<Interval, Interval, Interval> range, SlopeRule byA, SlopeRule byB) =>
        new(range, byA, byB) { Cost = LibraryCost };

    private static IntervalRule Summed(Func<Interval, Interval> range, Func<Interval, Interval, Interval> slope) =>
        Smooth(range, slope) with { Cost = SeriesCost };
}
