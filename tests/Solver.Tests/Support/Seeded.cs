using CsCheck;

namespace LpService.Solver.Tests;

internal static class Seeded
{
    /// <summary>Evenly spread. CsCheck's own doubles are often 0 or 1e-80, which makes a model degenerate.</summary>
    public static Gen<double> Uniform(double low, double high) => Gen.Int[1, 999_999].Select(k => double.Lerp(low, high, k / 1e6));

    /// <summary>Checks the same cases on every run. CsCheck's own Sample seeds only its first case.</summary>
    public static void ForCases<T>(this Gen<T> generator, int count, Action<T> property)
    {
        var random = new PCG(1, 2026);
        Assert.All(Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _)), property);
    }
}
