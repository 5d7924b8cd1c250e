using LpService.Solver.Acceleration;
using LpService.Solver.Certificates;
using LpService.Solver.Cuts;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Search;

/// <summary>What the driver, the task and the schedule of one solve share. A method gets only the parts that it needs.</summary>
internal sealed class SolveContext
{
    /// <summary>Up to this dimension, a low limit on the cuts shortens no wait.</summary>
    private const int AlwaysAwaited = 2000;

    public SolveContext(Problem problem, SolverOptions options, ConvexSet set, SecondCore cores, CancellationToken cancellation)
    {
        Problem = problem;
        Options = options;
        Set = set;
        Cancellation = cancellation;
        Planes = new PlaneFactory(cores, cancellation);
        SmallestMagnitude = Math.Min(1, set.Reach());
        Starts = new StartingPoints(set, options.Start);
        Norm = new Norm(problem.Norm, set.Dimension);
        Evaluator = new Evaluator(Norm, set.Dimension);
        Derivative = Derivative.Of(problem.Map, set.Dimension, cancellation);
        Violations = new ViolationWatch(set, problem.Operators is null ? Norm : null);
    }

    public Problem Problem { get; }

    /// <summary>
    /// For a black box, a tolerance or a limit may decide only when a search ends: a stored run is replayed under tighter ones.
    /// </summary>
    public SolverOptions Options { get; }

    public ConvexSet Set { get; }

    public int Dimension => Set.Dimension;

    /// <summary>
    /// The dimension as patience counts it. Cuts gain a bit in about d evaluations, but where none fit, nothing takes so long.
    /// </summary>
    public int AwaitedCoordinates =>
        Dimension <= Math.Max(Options.MaxCoefficients, AlwaysAwaited) ? Dimension : Waits.Coordinates(Dimension);

    /// <summary>The least size to assume for the numbers that f computes with, however near the origin a point is.</summary>
    public double SmallestMagnitude { get; }

    public StartingPoints Starts { get; }

    /// <summary>Where the cuts look. It is the ladder's to move and to grow.</summary>
    public SearchBox Box
    {
        get => field ??= SearchBox.Around(Set, Starts.First, Starts.Scale);
        set;
    }

    public Norm Norm { get; }

    public Evaluator Evaluator { get; }

    /// <summary>The map's own derivative, if it has one. It keeps its factors for whoever needs them after the search.</summary>
    public Derivative? Derivative { get; }

    public ViolationWatch Violations { get; }

    public PlaneFactory Planes { get; }

    /// <summary>Fires on cancellation and at the time limit. Long computations throw on it.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>The standard deviation of one coordinate of f, once it has proved noisy.</summary>
    public double? Noise { get; set; }

    public List<string> Warnings { get; } = [];

    /// <summary>How large a residual rounding in f could explain at a point.</summary>
    public double RoundingAt(ReadOnlySpan<double> point) =>
        Rounding.Allowance(Dimension, Math.Max(Vectors.Largest(point), SmallestMagnitude));

    public bool IsAtRounding(Evaluation evaluation) =>
        evaluation.IsFinite && Vectors.Largest(evaluation.Residual) <= RoundingAt(evaluation.Point);

    /// <summary>Whether the image is outside the domain. An oracle is not asked again until some image has been.</summary>
    public bool Escapes(Evaluation evaluation) => Violations.Feasibility is not null && Set.Escapes(evaluation.Point, evaluation.Image);
}
