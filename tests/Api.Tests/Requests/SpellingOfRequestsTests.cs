using System.Text;
using static LpService.Api.Tests.Requests.Intake;

namespace LpService.Api.Tests.Requests;

/// <summary>However a request is saved or typed, it is read as the same one, or the message names the cause.</summary>
public class SpellingOfRequestsTests
{
    private const string Plain = """
        {"name":"Größe","map":{"type":"expression","expression":"M * x","parameters":{"M":-0.5,"m":[1,2]}},
        """ + """
        "domain":{"type":"box","dimension":2,"lower":-1,"upper":1},"method":"cuttingPlane"}
        """;

    [Fact]
    public void A_plain_request_is_stored_as_it_was_sent() => Assert.Equal(Plain, Default.Accept(Plain).ToJson());

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Unicode_is_read_with_or_without_a_byte_order_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(Plain, Default.Accept(encoding.GetBytes(Plain)).ToJson());
        Assert.Equal(Plain, Default.Accept([.. encoding.GetPreamble(), .. encoding.GetBytes(Plain + "\r\n")]).ToJson());
    }

    [Fact]
    public void A_legacy_code_page_is_read_only_if_declared()
    {
        var body = Encoding.Latin1.GetBytes(Plain);
        Assert.Equal(Plain, Default.Accept(body, "application/json; charset=windows-1252").ToJson());
        Assert.Contains("not UTF-8: see the byte 0xF6 at line 1, column 12", Default.Refuse(body)["$"][0]);
    }

    [Theory]
    [InlineData("\"type\":\"box\",\"dimension\":2", "\"dimension\":2,\"type\":\"box\"")]
    [InlineData("\"M\":-0.5,\"m\":[1,2]", "\"m\":[1,2],\"M\":-0.5")]
    [InlineData("\"type\":\"box\"", "\"TYPE\":\" Box\"")]
    [InlineData("\"method\":\"cuttingPlane\"", "\"Method\":\"CUTTINGPLANE\"")]
    [InlineData("\"upper\":1", "\"upper\":1, /* it's \"1\" */ // and so on\n")]
    [InlineData("\"upper\":1", "\"upper\":1 # as in Python\r\n")]
    [InlineData("[1,2]", "[\"1\", \" 2.0 \",]")]
    [InlineData("[1,2]", "[+1,\u00A02.]")]
    [InlineData("\"dimension\":2", "\"dimension\":2e0")]
    [InlineData("\"dimension\":2", "\"dimension\":\"2\"")]
    [InlineData("-0.5", "\u22120.5")]
    [InlineData("-0.5", "\"\u22125e\u22121\"")]
    [InlineData("-0.5", "-.5")]
    [InlineData("\"method\"", "\"norm\":null,\"start\":None,\"tolerance\":null,\"method\"")]
    public void Other_spellings_give_the_same_request(string plain, string other)
    {
        Assert.Contains(plain, Plain);
        Assert.Equal(Plain, Default.Accept(Plain.Replace(plain, other)).ToIdentityJson());
    }

    [Fact]
    public void Strings_keep_what_would_be_respelled_outside_them()
    {
        var request = Default.Accept($$"""{"name": "NaN \" −1 // # None{{"\n\t"}}\\", {{Halving}}, {{Box}}, "tolerance": .5}""");
        Assert.Equal("NaN \" −1 // # None\n\t\\", request.Name);
    }

    [Fact]
    public void A_models_config_keeps_its_numbers_as_they_were_written() => Assert.Contains(
        """{"a":1.0,"b":123456789012345678901,"c":true}""",
        Default.Accept($$"""
            {"map": {"type": "umbridge", "url": "http://localhost", "config": {"a": 1.0, "b": 123456789012345678901, "c": True} }, {{Box}}}
            """).ToJson());

    [Theory]
    [InlineData("Infinity")]
    [InlineData("\"Inf\"")]
    [InlineData("\"infinity\"")]
    public void The_maximum_norm_has_several_names(string p) =>
        Assert.Equal(double.PositiveInfinity, Default.Build($$$"""{{{{Halving}}}, {{{Box}}}, "norm": {"p": {{{p}}}}}""").Problem.Norm.P);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("@job.json", "--data-binary @FILE")]
    [InlineData("map=type&domain=type", "json=")]
    [InlineData("{'map': 1}", "line 1, column 2. Names and strings need double quotes")]
    [InlineData("{map:{type:expression}}", "shell")]
    [InlineData("{“map”: 1}", "typographic quotes")]
    [InlineData("{\"a\": NaN, \"é\": −1 \"c\": 2}", "line 1, column 20. Look for a missing comma")]
    [InlineData("{\n\"a\": \"two\nlines\",\n  \"b\": 1/2}", "line 4, column 9")]
    [InlineData("{\"start\": [1,000]}", "thousands separator")]
    [InlineData("{\"tolerance\": 0,5}", "decimal comma")]
    [InlineData("{  // sent with curl -d  \"map\": {}}", "use --data-binary")]
    [InlineData("{\"map\": {", "ends before")]
    [InlineData("{} {}", "one request at a time")]
    [InlineData("{\"name\": \"C:\\data\"}", "bad escape")]
    [InlineData("{\"name\": \0}", "control character")]
    [InlineData("```json\n{}\n```", "Markdown fence")]
    [InlineData("{ /* /* /* }", "column 3. This comment is never closed")]
    [InlineData("[]", "Expected an object")]
    [InlineData("\"{\\\"map\\\": 1}\"", "encoded twice")]
    public void What_is_not_a_json_object_gets_its_cause(string body, string expected) =>
        Assert.Contains(expected, Default.OnlyFault(body, "$"));

    [Fact]
    public void Deep_brackets_are_refused() =>
        Assert.Contains("nested more than 64", Default.OnlyFault($"{{\"start\": {new string('[', 100_000)}", "$"));

    [Fact]
    public void Damaged_utf16_is_named() => Assert.Contains("UTF-16", Default.Refuse(Encoding.Unicode.GetBytes(Plain)[..^1])["$"][0]);
}
