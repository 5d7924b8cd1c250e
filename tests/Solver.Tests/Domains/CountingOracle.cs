using LpService.Solver.Numerics;

namespace LpService.Solver.Tests.Domains;

/// <summary>An oracle from a function that gives a normal, or null inside.</summary>
internal sealed class CountingOracle(Func<double[], double[]?> separate) : ISeparationOracle
{
    public int Calls { get; private set; }

    public static CountingOracle Ball(double[] centre, double radius) =>
        new(x => Vectors.Length(x.Minus(centre)) <= radius ? null : x.Minus(centre));

    public bool Accepts(double[] x) => separate(x) is null;

    public bool Contains(ReadOnlySpan<double> x, Span<double> normal, CancellationToken cancellationToken)
    {
        Calls++;
        var answer = separate(x.ToArray());
        answer?.CopyTo(normal);
        return answer is null;
    }
}
