namespace LpService.Solver.Numerics;

/// <summary>Deterministic pseudo-random numbers (SplitMix64), the same on every runtime.</summary>
internal sealed class Scatter
{
    private ulong _state;

    /// <summary>Uniform in [0, 1).</summary>
    public double Next()
    {
        var z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return ((z ^ (z >> 31)) >> 11) * (1.0 / (1UL << 53));
    }
}
