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
    public void A_malformed_array_or_sparse_matrix_is_refused_in_plain_words()
    {
        Assert.Equal("3 entries cannot fill a 2×2 matrix.", Refusal(() => Parameter.FromArray([1, 2, 3], [2, 2])));
        Assert.Equal(
            "Entry [0, 1, 0] is not a whole number.", Refusal(() => Parameter.FromArray([1, 2.5], [1, 2, 1], ParameterKind.Whole)));
        Assert.StartsWith("Entry 1 is at [2, 0], outside", Refusal(() => Parameter.Sparse(2, 2, [0, 2], [0, 0], [1, 1])));
        Assert.Contains("equally many", Refusal(() => Parameter.Sparse(2, 2, [0], [0, 0], [1, 1])));
        Assert.Contains("not a finite", Refusal(() => Parameter.Sparse(2, 2, [0, 0], [0, 0], [1e308, 1e308])));

        static string Refusal(Func<Parameter> make) => Assert.Throws<ArgumentException>(make).Message;
    }

    [Theory]
    [InlineData("y = k.copy(); y[0] = x[0]; y", 2.5)]
    [InlineData("def f(x): y = k.copy(); y[0] = x[0]; return y", 2)]
    public void Whole_entries_are_integers_only_in_Python_text(string text, double expected) => Assert.Equal(
        [expected],
        Expression.Compile(
            text, 1, new Dictionary<string, Parameter> { ["k"] = Parameter.FromArray([1], [1], ParameterKind.Whole) }).At(2.5));

    [Fact]
    public void A_parameter_may_be_named_x_if_the_point_is_not() =>
        Assert.Equal([6], Expression.Compile("def f(v): return x * v", 1, new Dictionary<string, Parameter> { ["x"] = 2 }).At(3));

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
