using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Tests;

/// <summary>
/// Holds each rule, and with it this platform's mathematical library, to the values that interval_values.py took from mpmath.
/// </summary>
public class IntervalRuleTests
{
    private static readonly JsonSerializerOptions Json = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private static readonly Dictionary<string, Sample[]> Table = JsonSerializer
        .Deserialize<Dictionary<string, double[][]>>(
            typeof(IntervalRuleTests).Assembly.GetManifestResourceStream("interval-values.json")!, Json)!
        .ToDictionary(entry => entry.Key, entry => Array.ConvertAll(entry.Value, Sample.From));

    public static TheoryData<string> Names => [.. Table.Keys];

    [Theory, MemberData(nameof(Names))]
    public void The_range_at_a_point_holds_the_true_value_and_is_narrow(string name) => Assert.All(Table[name], sample =>
    {
        var range = Rule(name).Range(sample.A, sample.B);

        Assert.True(range.Contains(sample.Value) && !range.IsPartial, $"[{range.Lower}, {range.Upper}]");
        if (sample.Value.Magnitude < 1e300 && Math.Abs(sample.A) > 1e-300)
        {
            var floor = name is "Gammaln" or "Digamma" or "LogAddExp" ? 1 : 1e-290;
            Assert.InRange(range.Width, 0, 1e-11 * Math.Max(sample.Value.Magnitude, floor));
        }
    });

    [Theory, MemberData(nameof(Names))]
    public void The_range_and_slopes_between_two_points_hold_those_of_every_point_between(string name)
    {
        var (rule, samples) = (Rule(name), Table[name]);
        var checkedSlopes = 0;
        var pairs = samples.SelectMany((one, i) => samples.Skip(i).Where((_, k) => k < 5 || k % 7 == 0).Select(other => (one, other)));
        foreach (var (one, other) in pairs)
        {
            var (a, b) = (Interval.Hull(one.A, other.A), Interval.Hull(one.B, other.B));
            var range = rule.Range(a, b);
            var isSmooth = range is { IsPartial: false, IsBounded: true };
            var (byA, byB) = isSmooth ? (rule.ByA(a, b, range), rule.ByB?.Invoke(a, b, range)) : default;
            foreach (var sample in samples.Where(sample => a.Contains(sample.A) && b.Contains(sample.B)))
            {
                Assert.True(range.Contains(sample.Value), $"{sample} is outside the range from {one} to {other}");
                Assert.True(!isSmooth || HoldsSlope(byA, sample.ByA), $"{sample} is outside the slope from {one} to {other}");
                Assert.True(byB is not { IsEmpty: false, IsPartial: false } slope || HoldsSlope(slope, sample.ByB), $"{sample}, in b");
                checkedSlopes += isSmooth && byA.IsBounded ? 1 : 0;
            }
        }

        Assert.True(checkedSlopes > samples.Length / 2);
    }

    [Theory]
    [InlineData("Tan", 1.5, 1.6)]
    [InlineData("Tan", 1.5707963267948966, 1.5707963267948968)]
    [InlineData("Tan", 0, 6.3)]
    [InlineData("Gamma", -1.1, -0.9)]
    [InlineData("Digamma", -1e-300, 1)]
    [InlineData("Sqrt", -5e-324, 1)]
    [InlineData("Log", -5e-324, 1)]
    [InlineData("Log1p", -1.0000000000000002, 0)]
    [InlineData("Arcsin", 0, 1.0000000000000002)]
    [InlineData("Arccosh", 0.9999999999999999, 2)]
    [InlineData("Arctanh", 0, 2)]
    [InlineData("Erfinv", -2, 0)]
    [InlineData("Erfcinv", 1, 2.1)]
    [InlineData("Sin", 0, double.PositiveInfinity)]
    public void A_pole_or_a_step_outside_the_domain_makes_the_range_partial(string name, double lower, double upper) =>
        Assert.True(Rule(name).Range(new(lower, upper), new(lower, upper)).IsPartial);

    [Theory]
    [InlineData("Sin", 1.5707963267948966, 1.5707963267948968, 1)]
    [InlineData("Sin", 4.7, 4.8, -1)]
    [InlineData("Sin", 1e16, 1.0000000000000008e16, -1)]
    [InlineData("Cos", -1e-300, 1, 1)]
    [InlineData("Cos", 0.1, 5.9, -1)]
    [InlineData("Cosh", -1, 2, 1)]
    [InlineData("Gammaln", 1, 2, -0.12148629053584961)]
    public void A_turning_point_is_in_the_range(string name, double lower, double upper, double extreme) =>
        Assert.True(Rule(name).Range(new(lower, upper), default).Contains(extreme));

    [Theory]
    [InlineData("Exp", 0, 1)]
    [InlineData("Exp", double.NegativeInfinity, 0)]
    [InlineData("Log", 1, 0)]
    [InlineData("Log", 0, double.NegativeInfinity)]
    [InlineData("Log2", 8, 3)]
    [InlineData("Log10", 1000, 3)]
    [InlineData("Sqrt", 49, 7)]
    [InlineData("Cbrt", -8, -2)]
    [InlineData("Tanh", 0, 0)]
    [InlineData("Erf", 0, 0)]
    [InlineData("Gamma", 6, 120)]
    public void An_identity_is_exact(string name, double a, double value) => Assert.Equal(value, Rule(name).Range(a, a));

    [Fact]
    public void A_negative_base_is_defined_only_for_a_whole_exponent()
    {
        Assert.Equal(new Interval(-8, 1), Powers.Power(new(-2, 1), 3));
        Assert.True(Powers.Power(-2, 0.5).IsEmpty);
        Assert.True(Powers.Power(-2, new(1.9, 2.1)) is { IsPartial: true } range && range.Contains(4));
    }

    private static IntervalRule Rule(string name) => (IntervalRule)typeof(IntervalRules).GetField(name)!.GetValue(null)!;

    // The table's slope is rounded to nearest, and to the largest double if it overflows.
    private static bool HoldsSlope(Interval slopes, double slope) => slopes.Meets(new(Math.BitDecrement(slope), Math.BitIncrement(slope)));

    private sealed record Sample(double A, double B, Interval Value, double ByA, double ByB)
    {
        public static Sample From(double[] row) =>
            new(row[0], row[1], new(row[2], row[3] == 1 ? row[2] : Math.BitIncrement(row[2])), row[4], row[5]);

        public override string ToString() => $"({A}, {B})";
    }
}
