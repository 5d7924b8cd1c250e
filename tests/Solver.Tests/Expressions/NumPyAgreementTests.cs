using System.Text.Json;
using System.Text.Json.Serialization;
using LpService.Solver.Numerics;

namespace LpService.Solver.Tests;

/// <summary>Compares with the values that numpy_values.py recorded from NumPy and SciPy for the very same text.</summary>
public class NumPyAgreementTests
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private static readonly Recording NumPy = JsonSerializer.Deserialize<Recording>(
        typeof(NumPyAgreementTests).Assembly.GetManifestResourceStream("numpy-values.json")!, Json)!;

    public static TheoryData<string> Texts => [.. NumPy.Values.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void An_expression_means_what_it_does_in_NumPy(string text)
    {
        var parameters = NumPy.Parameters.ToDictionary(pair => pair.Key, pair => Read(pair.Value));
        var expected = NumPy.Values[text];

        var actual = Expression.CompileFeatures($"ravel({text})", NumPy.X.Length, parameters).At(NumPy.X);

        // Sums may cancel, and NumPy adds in another order. Everything else must be right in relative terms.
        var mayCancel = text.Split('(', ' ', '.').Intersect(["@", "dot", "sum", "mean", "cumsum", "logsumexp"]).Any();
        var leastScale = mayCancel ? 1 : 1e-307;
        Assert.Equal(expected, actual, (wanted, got) => double.IsFinite(wanted)
            ? Math.Abs(wanted - got) <= 8 * Rounding.Epsilon * Math.Max(Math.Abs(wanted), leastScale)
            : wanted.Equals(got));
    }

    private static Parameter Read(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number ? Parameter.Number(value.GetDouble())
        : value[0].ValueKind == JsonValueKind.Number ? Parameter.Vector(value.Deserialize<double[]>()!)
        : Parameter.Matrix(value.Deserialize<double[][]>()!);

    private sealed record Recording(double[] X, Dictionary<string, JsonElement> Parameters, Dictionary<string, double[]> Values);
}
