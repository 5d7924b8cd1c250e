namespace LpService.Solver.Tests;

/// <summary>Maps on [−1, 1]ᵈ whose fixed points are known, and that defeat plain iteration or secants.</summary>
internal static class KnownMaps
{
    public static readonly double[] PaperAnswer = [0.43375536, 0.11232478, -0.16477999];

    public static Problem Paper { get; } = Make(
        "M @ tanh(x) + b",
        3,
        new() { P = 4, Factor = 0.94 },
        ("M", new double[][] { [0.44274663, -0.34622668, 0.05119011], [0.5948802, -0.12626562, 0.10124367], [-0.64535783, 0.10505465,
            0.0791849] }),
        ("b", new[] { 0.3, -0.1, 0.1 }));

    public static double[] Target(int dimension) => [.. Enumerable.Range(1, dimension).Select(i => 0.55 * Math.Sin(2.3 * i))];

    public static Problem Named(string kind, int dimension, int p) => Make(
        kind switch
        {
            "orbit" => "y = roll(x - z, 1); clip(z + y - clip(y, -1e-6, 1e-6), -1, 1)",
            "drift" => "x - clip(x - z, -2e-6, 2e-6)",
            "cycle" => "clip(z + where(arange(len(x)) == 0, -1, 1) * roll(x - z, 1), -1, 1)",
            "line" => "clip(z + roll(x - z, 1), -1, 1)",
            "corner" => "clip((x + roll(x, 1)) / 2 + 7e-6, -1, 1)",
            "face" => "x + 1e-4 * (clip(z + [2, 0, 0, 0] * (1 + x[1] / 10), -1, 1) - x)",
            "swirl" => $"y = x - z; {Swirl(p)}; clip(z + w, -1, 1)",
            _ => throw new ArgumentException(kind),
        },
        dimension,
        new() { P = p },
        ("z", Target(dimension)));

    /// <summary>Turns a 2-vector y along its p-sphere while shrinking it a little, into w. Only the p-th power decreases.</summary>
    public static string Swirl(int p) =>
        $"n = max(norm(y, {p}), 1e-300); u = y / n; w = y - 1e-3 * n * ([u[1], -u[0]]^{p - 1} + 0.03 * u)";

    public static Problem Make(string text, int dimension, NormPromise norm, params (string Name, Parameter Value)[] parameters) =>
        new(Expression.Compile(text, dimension, parameters.ToDictionary(pair => pair.Name, pair => pair.Value)),
            Domain.Box(dimension, -1, 1))
        {
            Norm = norm,
        };
}
