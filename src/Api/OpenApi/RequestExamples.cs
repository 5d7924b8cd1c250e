using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace LpService.Api.OpenApi;

/// <summary>The files of examples/requests, which are embedded in the assembly. Each one's name is its summary.</summary>
internal static class RequestExamples
{
    private const string Prefix = "examples/";

    // In the order in which a newcomer should meet them.
    private static readonly (string Id, string Description)[] Catalogue =
    [
        ("paper-figure",
            "The paper's own map, a contraction in the 4-norm but not in the 2-norm. The factor turns the residual into a distance bound."),
        ("em",
            "One EM step for a mixture of two Poisson laws, fitted to Hasselblad's counts of death notices. x is a share and two means."),
        ("bellman",
            "When to replace an ageing machine. x is the value of each of 8 ages; the discount of 0.999 makes plain iteration crawl."),
        ("sparse-bellman",
            "When to serve a queue faster, at a cost. x is the cost to come of each of 5 lengths, and the chances are a sparse matrix."),
        ("riccati",
            "The cost matrix of the best linear feedback for an unstable plant. x has the shape of its start, and needs no domain."),
        ("hard-orbit",
            "Coordinates shift round and shrink by only 1e-6 a step, so extrapolation learns nothing. Cuts find the answer all the same."),
        ("cutting-plane", "Cuts alone on a slow spiral in the plane, to watch the region that holds the fixed point shrink."),
        ("pagerank", "The ranks of four pages, sought among the probability vectors."),
        ("game-equilibria", "Three equilibria of a battle of the sexes with noisy choices, and a proof that there are no more."),
        ("violation", "A step has no fixed point. The answer is two points that prove that the map breaks its promise."),
        ("expected-game", "Best replies in a game of matching pennies chase each other, but a distribution over them is fixed on average."),
    ];

    public static IEnumerable<string> Ids => Catalogue.Select(example => example.Id);

    public static JsonNode Load(string id)
    {
        using var file = typeof(RequestExamples).Assembly.GetManifestResourceStream($"{Prefix}{id}.json");
        return JsonNode.Parse(file ?? throw new FileNotFoundException($"The example {id} is not embedded."))!;
    }

    public static Dictionary<string, IOpenApiExample> ForJobs() =>
        Catalogue.ToDictionary(example => example.Id, IOpenApiExample (example) => Describe(Load(example.Id), example.Description));

    public static Dictionary<string, IOpenApiExample> ForEvaluation()
    {
        var id = Catalogue[0].Id;
        var request = Load(id);
        request["x"] = new JsonArray(0.43375536, 0.11232478, -0.16477999);
        return new() { [id] = Describe(request, "The paper's map at its fixed point, given to eight digits.") };
    }

    public static Dictionary<string, IOpenApiExample> ForAnswer() => new()
    {
        ["first"] = new OpenApiExample { Summary = "The first answer", Value = JsonNode.Parse("""{"evaluation": 1, "fx": [0.54]}""") },
    };

    private static OpenApiExample Describe(JsonNode request, string description) =>
        new() { Summary = request["name"]!.GetValue<string>(), Description = description, Value = request };
}
