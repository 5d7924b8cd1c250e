using System.Text.Json.Nodes;

namespace LpService.Solver.Tests;

/// <summary>A job request on a box, with every exact fixed point that an answer could be near.</summary>
internal sealed class ProofCase(JsonNode file)
{
    private readonly JsonNode _request = file["request"]!;

    public JsonNode Expected { get; } = file["expect"]!;

    public double[][] Exact => [.. Expected["exact"]!.AsArray().Select(Numbers)];

    public SolverOptions Options => new()
    {
        Start = _request["start"] is { } start ? Numbers(start) : null,
        Tolerance = (double?)_request["tolerance"] ?? 1e-10,
        RelativeTolerance = (double?)_request["relativeTolerance"],
    };

    public Problem Problem
    {
        get
        {
            var box = _request["domain"];
            var dimension = (int?)box?["dimension"] ?? Options.Start?.Count ?? box!["lower"]!.AsArray().Count;
            var parameters =
                _request["map"]!["parameters"]?.AsObject().ToDictionary(entry => entry.Key, entry => ParameterOf(entry.Value!));
            var map = Expression.Compile((string)_request["map"]!["expression"]!, dimension, parameters);
            var domain = Domain.Box(Sides(box?["lower"], double.NegativeInfinity), Sides(box?["upper"], double.PositiveInfinity));
            var norm = new NormPromise { P = (double?)_request["norm"]?["p"], Factor = (double?)_request["norm"]?["factor"] ?? 1 };
            return new(map, domain) { Norm = norm };

            double[] Sides(JsonNode? side, double open) =>
                [.. Enumerable.Range(0, dimension).Select(i => (double?)(side is JsonArray ? side[i] : side) ?? open)];
        }
    }

    public static IEnumerable<string> Named(string prefix) =>
        typeof(ProofCase).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal));

    public static ProofCase Load(string name) => new(JsonNode.Parse(typeof(ProofCase).Assembly.GetManifestResourceStream(name)!)!);

    /// <summary>Whether an enclosure holds a point that is itself rounded.</summary>
    public static bool Holds(Enclosure enclosure, IReadOnlyList<double> exact) => Enumerable.Range(0, exact.Count)
        .All(i => Math.BitDecrement(enclosure.Lower[i]) <= exact[i] && exact[i] <= Math.BitIncrement(enclosure.Upper[i]));

    public static double Width(Enclosure enclosure) => enclosure.Upper.Zip(enclosure.Lower, (upper, lower) => upper - lower).Max();

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(entry => (double)entry!)];

    private static Parameter ParameterOf(JsonNode value) => value switch
    {
        JsonArray rows when rows[0] is JsonArray => Parameter.Matrix([.. rows.Select(Numbers)]),
        JsonArray => Parameter.Vector(Numbers(value)),
        _ => Parameter.Number((double)value),
    };
}
