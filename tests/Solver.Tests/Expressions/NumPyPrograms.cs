using System.Text.Json;
using System.Text.Json.Serialization;

namespace LpService.Solver.Tests;

/// <summary>The programs that numpy_programs.py recorded, with NumPy's values at one point.</summary>
internal sealed record NumPyPrograms(double[] X, Dictionary<string, JsonElement> Parameters, Recorded[] Corpus, Recorded[] Random)
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static NumPyPrograms Instance { get; } = JsonSerializer.Deserialize<NumPyPrograms>(
        Environment.GetEnvironmentVariable("NUMPY_PROGRAMS") is { } path
            ? File.OpenRead(path)
            : typeof(NumPyPrograms).Assembly.GetManifestResourceStream("numpy-programs.json")!,
        Json)!;

    /// <summary>A parameter of the kind that NumPy gives to such JSON.</summary>
    public static Parameter Read(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Object)
        {
            var size = Part<int>("shape");
            return Parameter.Sparse(size[0], size[1], Part<int>("row"), Part<int>("col"), Part<double>("data"));
        }

        List<int> shape = [];
        List<JsonElement> leaves = [value];
        while (leaves[0].ValueKind == JsonValueKind.Array)
        {
            shape.Add(leaves[0].GetArrayLength());
            leaves = [.. leaves.SelectMany(row => row.EnumerateArray())];
        }

        var kind = leaves.TrueForAll(leaf => leaf.GetRawText().All(digit => digit is '-' or (>= '0' and <= '9')))
            ? ParameterKind.Whole
            : ParameterKind.Real;
        return leaves[0].ValueKind == JsonValueKind.Number
            ? Parameter.FromArray([.. leaves.Select(leaf => leaf.GetDouble())], [.. shape], kind)
            : Parameter.FromArray([.. leaves.Select(leaf => leaf.GetBoolean() ? 1.0 : 0)], [.. shape], ParameterKind.Boolean);

        T[] Part<T>(string name) => value.GetProperty(name).Deserialize<T[]>()!;
    }

    public Expression Compile(string text) =>
        Expression.CompileFeatures(text, X.Length, Parameters.ToDictionary(pair => pair.Key, pair => Read(pair.Value)));
}

internal sealed record Recorded(string Text, double[] Values)
{
    /// <summary>Where these values differ from NumPy's by more than rounding, or null if nowhere.</summary>
    public string? Disagreement(double[] actual, double tolerance)
    {
        if (actual.Length != Values.Length)
        {
            return $"{Text}\ngives {actual.Length} entries, not {Values.Length}";
        }

        return Enumerable.Range(0, actual.Length)
            .Where(
                i => !Values[i].Equals(actual[i])
                    && !(double.IsFinite(Values[i]) && Math.Abs(Values[i] - actual[i]) <= tolerance * (1 + Math.Abs(Values[i]))))
            .Select(i => $"{Text}\ngives {actual[i]} at entry {i}, not {Values[i]}")
            .FirstOrDefault();
    }
}
