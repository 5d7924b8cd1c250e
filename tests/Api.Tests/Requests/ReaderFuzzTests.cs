using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using LpService.Api.OpenApi;
using LpService.Api.Requests;

namespace LpService.Api.Tests.Requests;

/// <summary>Whatever is sent is either refused with a 400 that can be written, or accepted and can be stored and built.</summary>
public class ReaderFuzzTests
{
    private const int Rounds = 3000;

    private static readonly string[] Seeds =
    [
        .. RequestExamples.Ids.Select(id => RequestExamples.Load(id).ToJsonString()),
        """
        {"map": {"type": "umbridge", "url": "http://u:p@localhost:1/?token=t", "model": "m",
        "config": {"a": [1, {"b": "c"}]}, "headers": {"A": "b"}},
         "domain": {"type": "oracle", "url": "http://[::1]:1", "dimension": 2, "radius": 1, "timeoutSeconds": 1},
         "norm": {"matrix": [[1, 0], [1, 1]]}}
        """,
        """
        {"map": {"type": "callback", "url": "http://localhost:1"},
        "domain": {"type": "polytope", "a": [[1, 1], [-1, 0], [0, -1]], "b": [1, 0, 0]},
         "task": "expectedFixedPoint",
         "operators": {"type": "features", "features": "[c, x[0], x[1]]", "parameters": {"c": 1}, "bound": 2, "decrease": 0.5}}
        """,
        """
        {"map": {"type": "expression", "expression": "x"}, "domain": {"type": "ball", "center": [0, 1], "radius": 2},
        "start": [0, 1], "method": "ellipsoid",
         "norm": {"p": 8, "weights": [1, 2]}, "maxEvaluations": 9, "timeLimitSeconds": 9, "onViolation": "stop", "continueFrom": "a"}
        """,
        """
        {"map": {"type": "expression", "expression": "S @ x * a[0]",
         "parameters": {"S": {"shape": [2, 2], "row": [0, 1], "col": [1, 0], "data": [1, 2]}, "a": [[[true]], [[false]]]}},
         "start": [[0], [1]], "shape": [2, 1], "domain": {"type": "box", "lower": [[0], [-1]], "upper": 2}, "task": "allFixedPoints"}
        """,
    ];

    private static readonly string[] Values =
    [
        "null", "true", "0", "-1", "1", "2", "33", "0.5", "1e308", "-1e308", "5e-324", "1e999",
        "2147483647", "-2147483648", "NaN", "-inf", "−1",
        "\"\"", "\" \"", "\"auto\"", "\"unknown\"", "\"inf\"", "\"\\ud800\"", "\"\\u0000\"", "\"😀\"",
        "\"separable\"", "\"box\"", "\"http://\"",
        "\"http://é\u200D.:1\"", "[]", "[[]]", "[1]", "[0, 0]", "[[0, 0], [0, 0]]", "[[1e308, 1e308], [1e-308, 1]]",
        "[[[1]]]", "[1, [2]]", "[[1], 2]",
        "{}", "{\"\": 1}", "{\"\\udc00\": 1}", "{\"x\": 1}", "{\"a\": 1, \"a\": 2}", "{\"type\": \"constant\"}",
    ];

    [Fact]
    public void Any_value_may_stand_in_any_place()
    {
        var random = new Random(1);
        var accepted = Enumerable.Range(0, Rounds).Count(_ => Survives(Encoding.UTF8.GetBytes(Transplant(random))));
        Assert.InRange(accepted, Rounds / 50, Rounds - (Rounds / 50));
    }

    [Fact]
    public void Any_bytes_may_be_changed()
    {
        var random = new Random(2);
        var accepted = Enumerable.Range(0, Rounds).Count(_ => Survives(Damage(random)));
        Assert.InRange(accepted, Rounds / 100, Rounds - (Rounds / 100));
    }

    private static string Transplant(Random random)
    {
        var root = JsonNode.Parse(Seeds[random.Next(Seeds.Length)])!;
        foreach (var node in random.GetItems(Descendants(root).ToArray(), random.Next(1, 3)).Distinct())
        {
            node.ReplaceWith($"@{random.Next(Values.Length)}@");
        }

        return Values.Index().Aggregate(root.ToJsonString(), (text, value) => text.Replace($"\"@{value.Index}@\"", value.Item));
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (node as JsonArray ?? (node as JsonObject)?.Select(field => field.Value) ?? [])
            .SelectMany(child => Descendants(child!).Append(child!));

    private static byte[] Damage(Random random)
    {
        var bytes = (random.Next(8) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(Seeds[random.Next(Seeds.Length)]).ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count + 1);
            bytes.RemoveRange(at, Math.Min(random.Next(20) == 0 ? int.MaxValue : random.Next(3), bytes.Count - at));
            bytes.InsertRange(at, random.Next(3) switch
            {
                0 => [(byte)random.Next(256)],
                1 => random.GetItems("{}[]\",:\\/*#\n-.e0"u8, random.Next(3)),
                _ => Encoding.UTF8.GetBytes(Values[random.Next(Values.Length)]),
            });
        }

        return [.. bytes];
    }

    private static bool Survives(byte[] body)
    {
        try
        {
            var read = Intake.Default.Read(body);
            if (read.IsValid)
            {
                var stored = read.Request.ToJson();
                Assert.Equal(read.Request.MapAndDomainKey(), JobRequest.FromJson(read.Request.WithoutSecrets().ToJson()).MapAndDomainKey());
                Assert.Equal(stored, JobRequest.FromJson(stored).ToJson());
                Intake.Default.Build(stored);
            }
            else
            {
                Assert.Contains("\"status\":400", JsonSerializer.Serialize<object>(read.Problem.ProblemDetails));
            }

            return read.IsValid;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"On the body {Encoding.UTF8.GetString(body)}", error);
        }
    }
}
