namespace LpService.Solver.Tests;

public class ParameterTests
{
    [Fact]
    public void A_parameter_keeps_its_own_copy()
    {
        double[] entries = [1, 2];
        var parameters = new Dictionary<string, Parameter> { ["v"] = entries, ["M"] = new[] { entries, entries } };
        var expression = Expression.Compile("v + M @ x", 2, parameters);

        entries[0] = 100;

        Assert.Equal([4, 5], expression.At(1, 1));
    }

    [Fact]
    public void A_malformed_parameter_is_refused_in_plain_words()
    {
        Assert.Equal("The value is not a finite number.", Refusal(() => double.NaN));
        Assert.Equal("Entry [1, 0] is not a finite number.", Refusal(() => Parameter.Matrix([[1, 2], [double.PositiveInfinity, 4]])));
        Assert.Equal("A vector needs at least one entry.", Refusal(() => Parameter.Vector([])));
        Assert.Equal("A matrix needs at least one row and one column.", Refusal(() => Parameter.Matrix([[]])));
        Assert.EndsWith("row 0 has 2 entries and row 1 has 1.", Refusal(() => Parameter.Matrix([[1, 2], [3]])));

        static string Refusal(Func<Parameter> make) => Assert.Throws<ArgumentException>(make).Message;
    }

    [Fact]
    public void A_parameter_hides_a_built_in_name() =>
        Assert.Equal([3], Expression.Compile("pi * x", 1, new Dictionary<string, Parameter> { ["pi"] = 3 }).At(1));

    [Fact]
    public void A_parameter_cannot_be_named_x()
    {
        var error = Assert.Throws<ExpressionException>(() => Expression.Compile("x", 1, new Dictionary<string, Parameter> { ["x"] = 1 }));

        Assert.Contains("cannot be named x", error.Reason);
    }
}
