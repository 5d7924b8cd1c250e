using Xunit.Sdk;

namespace LpService.Solver.Tests;

public class ClaimsTests
{
    [Fact]
    public void A_short_vector_is_near_nothing() => Assert.ThrowsAny<XunitException>(() => Claims.IsNear([1, 2], [1], 1));

    [Fact]
    public void A_residual_is_recomputed_rather_than_believed()
    {
        var problem = KnownMaps.Make("x / 2 + 0.1", 1, new());
        var boast = FixedPoint.Solve(problem) with { Point = [0], Image = [0.1], Residual = 0 };

        Assert.ThrowsAny<XunitException>(() => Claims.IsSolved(problem, boast, 1e-10));
    }
}
