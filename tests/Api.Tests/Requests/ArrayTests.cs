using LpService.Api.Requests;
using LpService.Api.Requests.Arrays;
using LpService.Solver;
using static LpService.Api.Tests.Requests.Intake;

namespace LpService.Api.Tests.Requests;

/// <summary>Shapes, and parameters of every rank and kind, as JSON gives them.</summary>
public class ArrayTests
{
    [Theory]
    [InlineData("3", "3", ParameterKind.Whole)]
    [InlineData("3.", "3.0", ParameterKind.Real)]
    [InlineData("[1e2, -0.0]", "[100.0,-0.0]", ParameterKind.Real)]
    [InlineData("[1, 2.0]", "[1.0,2.0]", ParameterKind.Real)]
    [InlineData("[9007199254740992]", "[9007199254740992]", ParameterKind.Whole)]
    [InlineData("[100000000000000000000]", "[1E+20]", ParameterKind.Real)]
    [InlineData("[0, -Infinity]", """[0.0,"-inf"]""", ParameterKind.Real)]
    [InlineData("[[True], [false]]", "[[true],[false]]", ParameterKind.Boolean)]
    [InlineData("[true, 2]", "[1,2]", ParameterKind.Whole)]
    [InlineData("[[[1, 2, 3]], [[4, 5, 6]]]", "[[[1,2,3]],[[4,5,6]]]", ParameterKind.Whole)]
    [InlineData("[[1], 2]", "[[1],[2]]", ParameterKind.Whole)]
    public void A_parameter_keeps_its_kind_and_shape_through_storage(string given, string stored, ParameterKind kind)
    {
        var json = Default.Accept(WithParameter(given)).ToJson();

        Assert.Contains($$"""{"a":{{stored}}}""", json);
        var back = JobRequest.FromJson(json);
        Assert.Equal(kind, Assert.IsType<DenseArray>(((ExpressionMap)back.Map).Parameters!["a"]).Kind);
        Assert.Equal(json, back.ToJson());
    }

    [Fact]
    public void A_request_is_the_same_whether_its_whole_numbers_have_points() =>
        Assert.Contains("""{"a":[1,2.5,1E+20]}""", Default.Accept(WithParameter("[1.0, 2.5, 1e20]")).ToIdentityJson());

    [Fact]
    public void Triplets_are_a_sparse_matrix_whose_repeats_are_summed()
    {
        const string Matrix = """{"shape": [2, 2], "row": [0, 1, 0], "col": [1, 0, 1], "data": [1, 2, 4]}""";

        var (problem, _) = Default.Build(Default.Accept(WithParameter(Matrix, "a @ x")).ToJson());

        Assert.Equal([5, 1], FixedPoint.Evaluate(problem, [0.5, 1]).Image);
    }

    [Theory]
    [InlineData("[[1, 2], [3]]", "", "[0] has length 2, but [1] has length 1")]
    [InlineData("[[[1, 2], [3, 4]], [[5, 6], 7]]", "", "[0][0] has length 2, but [1][1] is not an array")]
    [InlineData("[1, [2]]", "", "[0] is a number, but [1] has length 1")]
    [InlineData("[[1, null]]", "", "At [0][1]: Expected a number")]
    [InlineData("[[]]", "", "at least one")]
    [InlineData("1e999", "", "finite")]
    [InlineData("""{"shape": [2, 2], "row": [2], "col": [0], "data": [1]}""", "", "outside")]
    [InlineData("""{"shape": [2, 2], "row": [0, 1], "col": [0], "data": [1]}""", "", "equally many")]
    [InlineData("""{"shape": [2, 2], "row": [0.5], "col": [0], "data": [1]}""", ".row", "whole number")]
    [InlineData("""{"shape": [2], "row": [], "col": [], "data": []}""", ".shape", "two numbers")]
    [InlineData("""{"shape": [2000000000, 2], "row": [], "col": [], "data": []}""", "", "LpService:Limits:UnpackedBytes")]
    public void A_bad_parameter_is_the_only_fault(string given, string inner, string expected) =>
        Assert.Contains(expected, Default.OnlyFault(WithParameter(given, "a * x"), $"map.parameters.a{inner}"));

    [Theory]
    [InlineData(""" "start": [[1, 2, 3], [4, 5, 6]] """)]
    [InlineData(""" "start": [1, 2, 3, 4, 5, 6], "shape": [2, 3] """)]
    [InlineData(""" "start": [[1, 2, 3], [4, 5, 6]], "domain": {"type": "box", "lower": [[0, 0, null], [0, 0, 0]], "upper": 9} """)]
    [InlineData(""" "domain": {"type": "box", "lower": [0, 0, 0, 0, 0, 0], "upper": [[1, 1, 1], [1, 1, 1]]} """)]
    [InlineData(""" "domain": {"type": "box", "lower": 0, "upper": 1}, "shape": [2, 3] """)]
    [InlineData(""" "domain": {"type": "ball", "center": [[0, 0, 0], [0, 0, 0]], "radius": 1} """)]
    public void Any_nested_field_gives_x_its_shape_and_storage_keeps_it(string fields)
    {
        var stored = Default.Accept(Shaped(fields)).ToJson();

        Assert.Equal([2, 3], JobRequest.FromJson(stored).Axes);
        Assert.Equal(stored, Default.Accept(stored).ToJson());
    }

    [Theory]
    [InlineData(""" "start": [[1, 2, 3], [4, 5]] """, "start", "ragged")]
    [InlineData(""" "start": [[1, 2, 3], [4, 5, 6]], "shape": [3, 2] """, "shape", "start gives x the shape [2, 3]")]
    [InlineData(""" "shape": [2, 3], "domain": {"type": "box", "lower": [[0, 0], [0, 0], [0, 0]]} """, "domain.lower", "[3, 2]")]
    [InlineData(""" "start": [[1, 2, 3], [4, 5, 6]], "domain": {"type": "simplex", "dimension": 5} """, "start", "domain has 5")]
    [InlineData(""" "start": [1], "shape": [0] """, "shape", "at least 1")]
    [InlineData(""" "domain": {"type": "box"}, "shape": [100000, 100000] """, "shape", "LpService:Limits:Dimension")]
    public void A_shape_that_does_not_fit_is_the_only_fault(string fields, string path, string expected) =>
        Assert.Contains(expected, Default.OnlyFault(Shaped(fields), path));

    [Theory]
    [InlineData("x / 2", 100_000, "domain")]
    [InlineData("outer(x, x)[::-1].T @ x", 5000, "map")]
    public void A_job_that_needs_too_much_memory_is_refused(string expression, int dimension, string path)
    {
        using var strict = new Intake(settings: "LpService:Limits:MemoryMegabytes=50");
        var request = $$"""
            {"map": {"type": "expression", "expression": "{{expression}}"}, "domain": {"type": "box", "dimension": {{dimension}} } }
            """;

        Default.Accept(request);
        Assert.Contains("LpService:Limits:MemoryMegabytes", strict.OnlyFault(request, path));
    }

    [Fact]
    public void The_default_limits_admit_two_million_variables_with_a_sparse_matrix() => Assert.Equal([2_000_000], Default.Accept("""
        {"map": {"type": "expression", "expression": "0.95 * (A @ tanh(x)) + 0.05",
                 "parameters": {"A": {"shape": [2000000, 2000000], "row": [0], "col": [1], "data": [1]}}},
         "domain": {"type": "box", "dimension": 2000000}}
        """).Axes);

    private static string Shaped(string fields) =>
        $$"""{"map": {"type": "expression", "expression": "x / 2 + x[1, 2] * ones((2, 3)) / 4"}, {{fields}}}""";

    private static string WithParameter(string value, string expression = "x") =>
        $$"""{"map": {"type": "expression", "expression": "{{expression}}", "parameters": {"a": {{value}} } }, {{Box}}}""";
}
