namespace LpService.Solver;

/// <summary>Find x = f(x) in a convex set.</summary>
/// <param name="Map">The map f. It is only ever evaluated inside the domain.</param>
/// <param name="Domain">Where to look.</param>
public sealed record Problem(IMap Map, Domain Domain)
{
    /// <summary>A problem whose map is a plain function.</summary>
    public Problem(Func<double[], double[]> map, Domain domain)
        : this(Solver.Map.From(map), domain)
    {
    }

    /// <summary>A problem for <c>FixedPoint.Begin</c>, whose caller tells it each value of f.</summary>
    public Problem(Domain domain)
        : this(_ => throw new MapException("This problem has no map to call. Give it one, or use FixedPoint.Begin."), domain)
    {
    }

    /// <summary>The norm in which f is promised not to expand. By default some even p-norm, unknown.</summary>
    public NormPromise Norm { get; init; } = new();

    /// <summary>If set, the task is an expected fixed point against these operators.</summary>
    public OperatorSet? Operators { get; init; }
}
