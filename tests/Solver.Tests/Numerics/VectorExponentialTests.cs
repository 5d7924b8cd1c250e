using System.Numerics;
using LpService.Solver.Numerics.Dense;

namespace LpService.Solver.Tests;

public class VectorExponentialTests
{
    [Fact]
    public void It_is_within_two_ulps_from_underflow_to_overflow()
    {
        var random = new Random(1);
        for (var i = 0; i < 200_000; i++)
        {
            var a = (random.NextDouble() - 0.5) * (i % 2 == 0 ? 1500 : 3);

            var ulps = BitConverter.DoubleToInt64Bits(Exp(a)) - BitConverter.DoubleToInt64Bits(Math.Exp(a));

            Assert.InRange(ulps, -2, 2);
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-1e300, 0)]
    [InlineData(double.NegativeInfinity, 0)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN)]
    public void Its_edges_are_exact(double a, double expected) => Assert.Equal(expected, Exp(a));

    private static double Exp(double a) => VectorExponential.Of(new Vector<double>(a))[0];
}
