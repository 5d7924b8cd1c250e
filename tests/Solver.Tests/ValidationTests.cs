namespace LpService.Solver.Tests;

public class ValidationTests
{
    private static readonly Problem Unsolvable = new(
        Map.From(_ => throw new InvalidOperationException("f was called.")), Domain.Box(2, 0, 1));

    [Fact]
    public void Every_fault_is_named_at_once()
    {
        var problem = Unsolvable with { Norm = new() { P = 0.5, Factor = 2, Weights = [1, 0] } };
        var options =
            new SolverOptions { Tolerance = 0, MaxEvaluations = 0, TimeLimit = TimeSpan.Zero, Start = [2, 0], DistanceTolerance = 1 };

        var refusal = Assert.Throws<InvalidProblemException>(() => FixedPoint.Solve(problem, options));

        Assert.Equal(
            ["distanceTolerance", "maxEvaluations", "norm.factor", "norm.p", "norm.weights", "start", "timeLimitSeconds", "tolerance"],
            refusal.Faults.Select(fault => fault.Field).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(2, 4, true)]
    [InlineData(0, 0, true)]
    [InlineData(0.1, 0.2, true)]
    [InlineData(2e-200, 3e-200, false)]
    public void A_singular_matrix_is_refused_and_a_badly_scaled_one_is_not(double left, double right, bool isSingular)
    {
        var faults = FixedPoint.Validate(Unsolvable with { Norm = new() { Matrix = [[1, 2], [left, right]] } }, new());

        Assert.Equal(isSingular,
            faults.Any(fault => fault is { Field: "norm.matrix" } && fault.Message.Contains("singular", StringComparison.Ordinal)));
    }

    [Fact]
    public void Too_many_coefficients_are_refused_unless_auto_can_do_without_cuts()
    {
        var large = Unsolvable with { Domain = Domain.Box(5000, 0, 1), Norm = new() { P = 32, UnknownMatrix = true } };

        Assert.Empty(FixedPoint.Validate(large, new()));
        Assert.Equal("method", Assert.Single(FixedPoint.Validate(large, new() { Method = SolverMethod.CuttingPlane })).Field);
        Assert.Equal("operators.degree",
            Assert.Single(FixedPoint.Validate(large with { Operators = OperatorSet.Polynomial(int.MaxValue) }, new())).Field);
    }

    [Fact]
    public void Separable_operators_need_a_box()
    {
        var problem =
            Unsolvable with
            {
                Domain = Domain.Simplex(2),
                Operators = OperatorSet.Separable(
                Unsolvable.Map, 2) with
                { Bound = 0, Decrease = 2 }
            };

        Assert.Equal(
            ["operators.bound", "operators.decrease", "operators.type"], FixedPoint.Validate(problem, new()).Select(fault => fault.Field));
    }

    [Fact]
    public void Evaluating_outside_the_domain_is_refused() =>
        Assert.Equal(
            "x", Assert.Throws<InvalidProblemException>(() => FixedPoint.Evaluate(Unsolvable, [0, 1.0000000000000002])).Faults[0].Field);
}
