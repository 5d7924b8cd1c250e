namespace LpService.Solver;

/// <summary>What the parts of one solve share.</summary>
internal sealed class SolveContext
{
    public SolveContext(Problem problem, SolverOptions options, ConvexSet set, SecondCore cores, CancellationToken cancellation)
    {
        (Problem, Options, Set, Cores, Cancellation) = (problem, options, set, cores, cancellation);
        Norm = new Norm(problem.Norm, set.Dimension);
        Evaluator = new Evaluator(problem.Map, Norm, set.Dimension, cancellation);
        Violations = new ViolationWatch(set, problem.Operators is null ? Norm : null);
    }

    public Problem Problem { get; }

    /// <summary>No choice of a point may depend on a tolerance or a limit: a stored run is replayed under tighter ones.</summary>
    public SolverOptions Options { get; }

    public ConvexSet Set { get; }

    public int Dimension => Set.Dimension;

    public Norm Norm { get; }

    public Evaluator Evaluator { get; }

    public ViolationWatch Violations { get; }

    public SecondCore Cores { get; }

    /// <summary>Fires on cancellation and at the time limit. Long computations throw on it.</summary>
    public CancellationToken Cancellation { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>How large a residual rounding in f could explain at a point, by the standard that violations are held to.</summary>
    public double RoundingAt(ReadOnlySpan<double> point) =>
        Rounding.Allowance(Dimension, Math.Max(Vectors.Largest(point), Violations.SmallestMagnitude));

    public bool IsAtRounding(Evaluation evaluation) =>
        evaluation.IsFinite && Vectors.Largest(evaluation.Residual) <= RoundingAt(evaluation.Point);

    public ICuttingPlane OpenPlane(PointSource source, ICoefficientSpace space) =>
        source == PointSource.Ellipsoid ? new Ellipsoid(space, Cancellation) : new AnalyticCentre(space, Cores, Cancellation);
}
