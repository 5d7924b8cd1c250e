using LpService.Api.Settings;
using static LpService.Api.Tests.Requests.Intake;

namespace LpService.Api.Tests.Requests;

public class FaultTests
{
    [Theory]
    [InlineData(""" "tolerence": 1 """, "tolerence", "nearest known one is 'tolerance'")]
    [InlineData(""" "tol": 1 """, "tol", "nearest known one is 'tolerance'")]
    [InlineData(""" "max_evaluations": 1 """, "max_evaluations", "nearest known one is 'maxEvaluations'")]
    [InlineData(""" "x0": [0, 0] """, "x0", "nearest known one is 'start'")]
    [InlineData(""" "p": 4 """, "p", "inside 'norm'")]
    [InlineData(""" "norm": {"weight": [1, 1]} """, "norm.weight", "nearest known one is 'weights'")]
    [InlineData(""" "tolerance": 1, "Tolerance": 2 """, "tolerance", "repeated")]
    [InlineData(""" "tolerance": NaN """, "tolerance", "not NaN")]
    [InlineData(""" "tolerance": -Infinity """, "tolerance", "finite")]
    [InlineData(""" "tolerance": 1e999 """, "tolerance", "finite")]
    [InlineData(""" "tolerance": "0,5" """, "tolerance", "decimal point")]
    [InlineData(""" "tolerance": true """, "tolerance", "Expected a number, but found true.")]
    [InlineData(""" "tolerance": [1] """, "tolerance", "auto_unbox")]
    [InlineData(""" "tolerance": -1 """, "tolerance", "above 0")]
    [InlineData(""" "timeLimitSeconds": -1e300 """, "timeLimitSeconds", "above 0")]
    [InlineData(""" "maxEvaluations": 1.5 """, "maxEvaluations", "whole")]
    [InlineData(""" "maxEvaluations": 1e12 """, "maxEvaluations", "2147483647")]
    [InlineData(""" "method": "cutting-plane" """, "method", "Did you mean 'cuttingPlane'?")]
    [InlineData(""" "method": 1 """, "method", "one of auto, cuttingPlane, ellipsoid")]
    [InlineData(""" "name": "\ud800" """, "name", "surrogate")]
    [InlineData(""" "name": "a\u0000b" """, "name", "NUL")]
    [InlineData(""" "norm": {"\udc00": 1} """, "norm", "surrogate")]
    [InlineData(""" "start": [0, null] """, "start", "At [1]: Expected a number, but found null.")]
    [InlineData(""" "start": [] """, "start", "at least one")]
    [InlineData(""" "start": [0, 2] """, "start", "outside the domain")]
    [InlineData(""" "norm": {"matrix": [[1, 0], [0, nan]]} """, "norm.matrix", "At [1][1]: Must be a finite number")]
    [InlineData(""" "norm": {"matrix": [[1, 0], [1]]} """, "norm.matrix", "row 1 has 1")]
    [InlineData(""" "norm": {"p": "four"} """, "norm.p", "a number or \"auto\" or \"inf\"")]
    [InlineData(""" "norm": {"p": 4, "factor": "half"}, "distanceTolerance": 1e-6 """, "norm.factor", "Expected a number")]
    [InlineData(""" "task": "expectedFixedPoint" """, "operators", "Required")]
    [InlineData(""" "operators": {"type": "constant"} """, "operators", "expectedFixedPoint")]
    [InlineData(""" "task": "expectedFixedPoint", "operators": {"type": "polynomial"} """, "operators.degree", "Required")]
    [InlineData(
        """ "task": "expectedFixedPoint", "operators": {"type": "features", "features": "[1, y]"} """,
        "operators.features", "column 5")]
    public void A_bad_option_is_the_only_fault(string option, string path, string expected) =>
        Assert.Contains(expected, Default.OnlyFault($"{{{Halving}, {Box}, {option}}}", path));

    [Theory]
    [InlineData("""{"lower": 0, "upper": 1}""", "domain.type", "one of box, ball")]
    [InlineData("""{"type": "bal"}""", "domain.type", "Did you mean 'ball'?")]
    [InlineData("""{"type": "box", "lower": NaN}""", "domain.lower", "not NaN")]
    [InlineData("""{"type": "box", "lower": [0, 0], "upper": [1, 1, 1]}""", "domain.upper", "Has 3 numbers")]
    [InlineData("""{"type": "box", "dimension": 2, "lower": [0], "upper": 1}""", "domain.lower", "the dimension 2")]
    [InlineData("""{"type": "box", "dimension": 2000000000, "lower": 0, "upper": 1}""", "domain.dimension", "LpService:Limits:Dimension")]
    [InlineData("""{"type": "simplex", "dimension": 1e300}""", "domain.dimension", "limit of 2000000")]
    [InlineData("""{"type": "simplex", "dimension": 0}""", "domain.dimension", "at least 1")]
    [InlineData("""{"type": "ball", "center": [0, 0], "radius": -1}""", "domain.radius", "radius")]
    [InlineData("""{"type": "simplex", "dimension": 2, "lower": 0}""", "domain.lower", "Unknown field")]
    public void A_bad_domain_is_not_blamed_on_the_fields_that_depend_on_it(string domain, string path, string expected)
    {
        const string Others = """
            "map": {"type": "expression", "expression": "M @ x + x[1]", "parameters": {"M": [[0, 1], [1, 0]]}},
            "start": [0.5, 0.5], "norm": {"p": 4, "weights": [1, 2]}, "method": "ellipsoid"
            """;
        Assert.Contains(expected, Default.OnlyFault($$"""{{{Others}}, "domain": {{domain}}}""", path));
    }

    [Theory]
    [InlineData("""{"type": "box", "lower": "low", "upper": 1}""", "domain.lower")]
    [InlineData("""{"type": "ball", "center": [0], "radius": -1}""", "domain.radius")]
    public void All_faults_come_at_once(string domain, string path)
    {
        var errors = Default.Refuse($$"""
            {"map": {"type": "expression", "expression": "x +", "parameters": {"a": NaN} }, "domain": {{domain}},
             "norm": {"p": 0.5, "factor": 2}, "tolerance": -1, "method": "newton", "nme": "x"}
            """);
        Assert.Equal(
            [path, "map.expression", "map.parameters.a", "method", "nme", "norm.factor", "norm.p", "tolerance"], errors.Keys.Order());
    }

    [Fact]
    public void An_unreadable_parameter_is_not_also_called_unknown() => Assert.Contains("NaN", Default.OnlyFault(
        $$$"""{"map": {"type": "expression", "expression": "a * x", "parameters": {"a": NaN}}, {{{Box}}}}""", "map.parameters.a"));

    [Fact]
    public void A_flood_of_faults_in_one_place_does_not_hide_the_others()
    {
        var flood = string.Join(",", Enumerable.Range(0, 10_000).Select(i => $"\"junk{i}\": 0"));
        var errors = Default.Refuse($$"""{{{Halving}}, {{Box}}, "norm": { {{flood}} }, {{flood}}, "tolerance": -1}""");
        Assert.InRange(errors.Count, 2, 120);
        Assert.Contains("tolerance", errors);
    }

    [Theory]
    [InlineData("Dimension=1", "domain.dimension")]
    [InlineData("NameLength=3", "name")]
    [InlineData("ExpressionLength=10", "map.expression")]
    [InlineData("ExpressionNesting=2", "map.expression")]
    [InlineData("ExpressionValues=3", "map.expression")]
    [InlineData("ExpressionSteps=3", "map.expression")]
    [InlineData("Coefficients=5", "method")]
    public void Each_limit_is_a_setting(string setting, string path)
    {
        const string Request = $$"""
            {"name": "four", "map": {"type": "expression", "expression": "sin(sin(sin(sin(x))))"}, {{Box}},
            "norm": {"p": 4}, "method": "ellipsoid"}
            """;
        using var strict = new Intake(settings: $"LpService:Limits:{setting}");
        Default.Accept(Request);
        Assert.Contains($"LpService:Limits:{setting.Split('=')[0]}", strict.OnlyFault(Request, path));
    }

    [Fact]
    public void A_fault_that_only_quotes_the_word_limit_names_no_setting() => Assert.DoesNotContain(
        "LpService:Limits",
        Default.OnlyFault($$"""{"map": {"type": "expression", "expression": "(x # the limit\n)(1)"}, {{Box}}}""", "map.expression"));

    [Fact]
    public void A_limit_out_of_range_is_named()
    {
        using var broken = new Intake(settings: "LpService:Limits:Dimension=0");
        var refusal = Assert.Throws<SettingException>(() => broken.Accept($"{{{Halving}, {Box}}}"));
        Assert.StartsWith("LpService:Limits:Dimension must be from 1", refusal.Message);
    }

    [Theory]
    [InlineData(""" "url": "localhost:8000/f" """, "map.url", "http or https")]
    [InlineData(""" "url": "file:///tmp/f" """, "map.url", "http or https")]
    [InlineData(""" "url": "http://***@127.0.0.1/f" """, "map.url", "hidden secret")]
    [InlineData(""" "url": "http://127.0.0.1", "timeoutSeconds": 0 """, "map.timeoutSeconds", "above 0")]
    [InlineData(""" "url": "http://127.0.0.1", "headers": {"A": "s3cret\r\nB: 1"} """, "map.headers.A", "line break")]
    [InlineData(""" "url": "http://127.0.0.1", "headers": {"A: s3cret": ""} """, "map.headers", "name")]
    [InlineData(""" "url": "http://127.0.0.1", "headers": "A: s3cret" """, "map.headers", "Expected an object")]
    [InlineData(""" "url": "http://127.0.0.1", "headers": {"A": "***"} """, "map.headers.A", "hidden secret")]
    [InlineData(""" "url": "http://127.0.0.1", "headers": {"content-length": "1"} """, "map.headers.content-length", "itself")]
    [InlineData(""" "url": "http://127.0.0.1", "config": {"a": [{"b": "\ud800"}]} """, "map.config.a.b", "surrogate")]
    public void A_bad_remote_map_is_refused_without_quoting_it(string fields, string path, string expected)
    {
        var message = Default.OnlyFault($$"""{"map": {"type": "umbridge", {{fields}}}, {{Box}}}""", path);
        Assert.Contains(expected, message);
        Assert.DoesNotContain("s3cret", message);
    }
}
