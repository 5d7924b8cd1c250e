using LpService.Solver.Numerics.Intervals;
using PeterO.Numbers;

namespace LpService.Solver.Tests;

/// <summary>Holds rounding to exact rational arithmetic.</summary>
public class ArithmeticTests
{
    private static readonly double[] Edges =
    [
        0, double.Epsilon, 3 * double.Epsilon, 1e-310, Directed.Underflow, 1e-290, 1.1e-289, 1e-162, 1e-145, 0.1, 1, 3,
        1 + 2e-16, 1e17, 1.4e154, Math.ScaleB(3, 970), Math.BitDecrement(double.MaxValue), double.MaxValue,
    ];

    private static readonly double[] Numbers = [.. Edges, .. Edges.Select(x => -x), .. Seeded(new Random(1), 24)];

    [Theory]
    [InlineData('+')]
    [InlineData('*')]
    [InlineData('/')]
    public void Each_operation_is_rounded_outwards_and_no_further_than_it_must_be(char operation)
    {
        foreach (var (a, b) in Numbers.SelectMany(a => Numbers.Where(b => b != 0 || operation != '/').Select(b => (a, b))))
        {
            var (range, exact) = operation switch
            {
                '+' => ((Interval)a + b, Exact(a).Add(Exact(b))),
                '*' => ((Interval)a * b, Exact(a).Multiply(Exact(b))),
                _ => ((Interval)a / b, Exact(a).Divide(Exact(b))),
            };

            Assert.True(Holds(range, exact) && !range.IsPartial, $"{a} {operation} {b} gave {range.Lower}, {range.Upper}");
            if (new[] { a, b, range.Lower }.All(x => Math.Abs(x) is > 1e-280 and < 1e300))
            {
                var isDouble = Exact(exact.ToDouble()).CompareToValue(exact) == 0;
                Assert.Equal(isDouble ? range.Lower : Math.BitIncrement(range.Lower), range.Upper);
            }
        }
    }

    [Fact]
    public void Operations_on_wide_intervals_hold_their_corners()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 400; trial++)
        {
            var (a, b) = (Between(random), Between(random));
            foreach (var (x, y) in new[] { (a.Lower, b.Lower), (a.Lower, b.Upper), (a.Upper, b.Lower), (a.Upper, b.Upper) })
            {
                Assert.True(Holds(a - b, Exact(x).Subtract(Exact(y))));
                Assert.True(Holds(a * b, Exact(x).Multiply(Exact(y))));
                Assert.True(y == 0 || Holds(a / b, Exact(x).Divide(Exact(y))));
            }

            Assert.Equal(b.Contains(0), (a / b).IsPartial);
        }
    }

    [Fact]
    public void Compensated_arithmetic_holds_the_exact_value_of_a_chain_of_operations()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 600; trial++)
        {
            var numbers = trial % 2 == 0 ? Numbers : Numbers[^24..];
            List<(Compensated Range, ERational Exact)> values = [.. random.GetItems(numbers, 3).Select(x => ((Compensated)x, Exact(x)))];
            while (values.Count < 8)
            {
                var (a, b) = (values[^1], values[random.Next(values.Count)]);
                values.Add(random.Next(b.Exact.IsZero ? 5 : 6) switch
                {
                    0 => (a.Range + b.Range, a.Exact.Add(b.Exact)),
                    1 => (a.Range - b.Range, a.Exact.Subtract(b.Exact)),
                    2 => (a.Range * b.Range, a.Exact.Multiply(b.Exact)),
                    3 => (Compensated.Max(a.Range, b.Range), ERational.Max(a.Exact, b.Exact)),
                    4 => (Compensated.Min(a.Range, b.Range), ERational.Min(a.Exact, b.Exact)),
                    _ => (a.Range / b.Range, a.Exact.Divide(b.Exact)),
                });
                Assert.True(Holds(values[^1].Range.Tail, values[^1].Exact.Subtract(Exact(values[^1].Range.Head))));
            }
        }
    }

    [Fact]
    public void Compensated_arithmetic_keeps_what_doubles_cancel() =>
        Assert.Equal(1, ((Compensated)1e17 + 1 - 1e17).Rounded);

    [Fact]
    public void Infinity_is_exact_and_what_makes_nan_is_partial()
    {
        Interval infinity = double.PositiveInfinity;

        Assert.Equal(infinity, infinity + new Interval(1, 2));
        Assert.Equal(0, 1 / infinity);
        Assert.All([infinity - infinity, infinity * new Interval(0, 1), infinity / infinity], range => Assert.True(range.IsPartial));
        Assert.All([Interval.Empty + 1, 0 * Interval.Empty, 1 / Interval.Empty], range => Assert.True(range.IsEmpty));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(11)]
    public void A_verified_solve_holds_the_solution_of_a_system_of_hilbert(int order)
    {
        // Scaled by the least common multiple of 1 to 21, every entry and every row sum is exact.
        const double Multiple = 232_792_560;
        var rows =
            Enumerable.Range(0, order).Select(i => Enumerable.Range(0, order).Select(j => Multiple / (i + j + 1)).ToArray()).ToArray();

        var solution = Precondition([.. rows.Select(row => row.Select(entry => (Interval)entry).ToArray())])!
            .Solve([.. rows.Select(row => (Interval)row.Sum())]);

        Assert.True(solution is not null || order > 10);
        Assert.All(solution ?? [], entry => Assert.True(entry.Contains(1)));
    }

    [Fact]
    public void A_matrix_that_may_be_singular_is_not_called_regular()
    {
        Assert.False(Precondition([[2, 1], [new(1, 2), 1]])!.IsRegular);
        Assert.True(Precondition([[2, 1], [new(1, 1.9), 1]])!.IsRegular);
        Assert.NotEqual(true, Precondition([[1, 2, 3], [4, 5, 6], [7, 8, 9]])?.IsRegular);
    }

    [Fact]
    public void Vectorised_sums_of_rows_hold_the_exact_sums()
    {
        const int Width = 19;
        var random = new Random(4);
        var builder = new RowBuilder(Width, new Effort(1e9, default));
        var units = Enumerable.Range(0, Width).Select(builder.Unit).ToList();
        for (var trial = 0; trial < 40; trial++)
        {
            var numbers = trial % 2 == 0 ? Numbers : Numbers[^24..];
            var terms = random.GetItems(numbers, 3).Select(factor => (Factor: factor, Entries: random.GetItems(numbers, Width))).ToList();
            var rows = terms.ConvertAll(term =>
            {
                units.Zip(term.Entries).ToList().ForEach(pair => builder.Add(pair.Second, pair.First));
                return builder.Build();
            });

            rows.Zip(terms).ToList().ForEach(pair => builder.Add(pair.Second.Factor, pair.First));
            var sum = builder.Build();

            Assert.All(
                Enumerable.Range(0, Width),
                k => Assert.True(Holds(sum.Entry(k), Dot(terms.Select(term => (term.Factor, term.Entries[k]))))));
        }
    }

    [Fact]
    public void A_product_in_midpoint_radius_form_holds_the_exact_one_at_a_corner()
    {
        var random = new Random(7);
        for (var trial = 0; trial < 200; trial++)
        {
            var numbers = trial % 2 == 0 ? Numbers : Numbers[^24..];
            var (row, corner) = (random.GetItems(numbers, 5), random.GetItems(numbers, 5));
            var vector = IntervalArray.Of(5, k => trial % 4 < 2 ? corner[k] : Interval.Hull(corner[k], corner[k] * 0.999));

            var product = BallVector.Of(vector)!.Dot(row, stride: 1);

            var exact = Dot(row.Zip(corner));
            Assert.True(Holds(product.Tail, exact.Subtract(Exact(product.Head))));
        }
    }

    private static PreconditionedMatrix? Precondition(Interval[][] rows) =>
        PreconditionedMatrix.Of(rows.Length, (i, row) => rows[i].CopyTo(row), new Effort(1e9, default));

    private static IEnumerable<double> Seeded(Random random, int count) =>
        Enumerable.Range(0, count).Select(_ => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-8, 8)));

    private static Interval Between(Random random)
    {
        var ends = random.GetItems(Numbers, 2);
        return new(ends.Min(), ends.Max());
    }

    private static ERational Exact(double value) => ERational.FromDouble(value);

    private static ERational Dot(IEnumerable<(double A, double B)> pairs) =>
        pairs.Aggregate(ERational.Zero, (sum, pair) => sum.Add(Exact(pair.A).Multiply(Exact(pair.B))));

    private static bool Holds(Interval range, ERational exact) =>
        !range.IsEmpty && Exact(range.Lower).CompareToValue(exact) <= 0 && exact.CompareToValue(Exact(range.Upper)) <= 0;
}
