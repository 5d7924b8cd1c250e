using static LpService.Solver.Tests.Formulas;

namespace LpService.Solver.Tests;

/// <summary>Equations F(x) = 0 posed as x = x − F(x), whose iteration diverges however it is damped, or crawls.</summary>
public class FarStartTests
{
    [Theory]
    [InlineData("concatenate((2 - x[0], 8 * (x[1:] - x[:-1] ^ 2 / 2)))", 7, -1.5, 1500)]
    [InlineData("concatenate((x[:-1] + 2 * sum(x) - 2 * len(x) - 1, prod(x) - 1))", 25, 0.4, 600)]
    [InlineData("[mean(x), mean(x ^ 2) - 0.3, mean(x ^ 3), mean(x ^ 4) - 0.15]", 4, 0.5, 600)]
    [InlineData("roll(x, 1) - 3 * x + arange(len(x))", 6, 1, 60)]
    [InlineData("1 - exp(x)", 1, 0.7, 150)]
    public void A_root_is_found_from_near_and_far(string equations, int dimension, double size, int most)
    {
        foreach (var multiple in new[] { 1, 10, 100 })
        {
            double[] start = [.. Enumerable.Range(0, dimension).Select(i => multiple * size * (1 + (0.3 * Math.Sin(i))))];

            var (result, _) = Solved(On($"x - ({equations})", Domain.Unbounded(dimension)), new() { Start = start });

            Assert.InRange(result.Evaluations, 1, most);
        }
    }

    [Fact]
    public void A_repelling_point_is_found_where_no_dense_jacobian_is_affordable()
    {
        var (result, _) = Solved(On("3 * x + roll(x, 1) / 2 - 5", Domain.Unbounded(1000)));

        Claims.IsNear([.. Enumerable.Repeat(2.0, 1000)], result.Point, 1e-9);
        Assert.InRange(result.Evaluations, 1, 100);
    }
}
