using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Tests;

/// <summary>
/// Holds every rule to itself at poles, infinities and NaN, where a table of true values has no entry: what it says of a rectangle must
/// agree with what it says of each point in it.
/// </summary>
public class SpecialValueTests
{
    private static readonly double[] Values = [double.NegativeInfinity, -3, -1, -0.5, 0, 0.5, 1, 2, double.PositiveInfinity];

    private static readonly Interval[] Sides =
    [
        .. from lower in Values
           from upper in Values
           where lower <= upper
           from isPartial in new[] { false, true }
           select new Interval(lower, upper, isPartial),
    ];

    // A shift is by design a different number for each range.
    public static TheoryData<string> Names =>
        [.. typeof(IntervalRules).GetFields().Select(rule => rule.Name).Where(name => name != nameof(IntervalRules.AnyNumber))];

    [Theory, MemberData(nameof(Names))]
    public void A_range_holds_the_value_at_each_of_its_points(string name)
    {
        var rule = (IntervalRule)typeof(IntervalRules).GetField(name)!.GetValue(null)!;
        var isBinary = rule.ByB is not null;
        var rectangles = Sides.SelectMany(a => (isBinary ? Sides : [a]).Select(b => (a, b)));
        Dictionary<(double, double), Interval> values = [];
        foreach (var (a, b) in rectangles)
        {
            var range = rule.Range(a, b);
            var (before, after) = rule.Pieces?.Invoke(a, b, range) ?? (range, range);
            foreach (var point in PointsOf(a).SelectMany(p => (isBinary ? PointsOf(b) : [p]).Select(q => (p, q))))
            {
                var value = values.TryGetValue(point, out var known) ? known : values[point] = rule.Range(point.p, point.q);
                var agrees = value.IsPartial ? range.IsPartial : range.Meets(value) && (before.Meets(value) || after.Meets(value));
                if (!agrees)
                {
                    Assert.Fail($"{Text(range)} over {Text(a)} × {Text(b)}, but {Text(value)} at {point}");
                }
            }
        }
    }

    private static IEnumerable<double> PointsOf(Interval side) => Values.Where(side.Contains).Concat(side.IsPartial ? [double.NaN] : []);

    private static string Text(Interval a) => $"[{a.Lower}, {a.Upper}]{(a.IsPartial ? " or NaN" : "")}";
}
