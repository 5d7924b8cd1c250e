namespace LpService.Solver;

/// <summary>What a solve showed.</summary>
public enum Outcome
{
    /// <summary>The point meets the tolerance.</summary>
    FixedPoint,

    /// <summary>No fixed point was found, and two points refute the promise.</summary>
    ContractionViolation,

    /// <summary>No fixed point was found, and f takes a point out of the domain.</summary>
    FeasibilityViolation,

    /// <summary>The distribution's gap meets the tolerance.</summary>
    ExpectedFixedPoint,

    /// <summary>None of these. The point is the best seen.</summary>
    Inconclusive,

    /// <summary>Every fixed point in the box is in one of the enclosures listed. An empty list is a proof that there is none.</summary>
    AllFixedPoints,
}

/// <summary>Why a solve ended.</summary>
public enum StopReason
{
    /// <summary>The tolerance was met.</summary>
    Converged,

    /// <summary>A violation was met, under <see cref="ViolationPolicy.Stop"/>.</summary>
    Violation,

    /// <summary>The search and its fallbacks have nowhere left to look.</summary>
    Exhausted,

    /// <summary>Rounding, or noise in f, keeps the residual above the tolerance.</summary>
    PrecisionLimit,

    /// <summary>The most evaluations allowed were made.</summary>
    EvaluationLimit,

    /// <summary>Time ran out.</summary>
    TimeLimit,

    /// <summary>The caller cancelled.</summary>
    Cancelled,

    /// <summary>The map or the domain's oracle could not answer; <see cref="SolverResult.Error"/> says why.</summary>
    MapError,
}

/// <summary>The end of a solve. It holds no NaN or infinity.</summary>
public sealed record SolverResult
{
    internal SolverResult()
    {
    }

    /// <summary>What was shown.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>Why the solve ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The answer in plain words, with what to try next.</summary>
    public string Summary { get; internal init; } = "";

    /// <summary>The best point, or the mean of an expected fixed point. Null if f was never finite, and for all fixed points.</summary>
    public IReadOnlyList<double>? Point { get; internal init; }

    /// <summary>f of the point, or null if that is not known.</summary>
    public IReadOnlyList<double>? Image { get; internal init; }

    /// <summary>‖point − image‖.</summary>
    public double? Residual { get; internal init; }

    /// <summary>How many times f was called.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>How many exact derivatives of f the search and its proof took. They are not among the <see cref="Evaluations"/>.</summary>
    public int Jacobians { get; internal init; }

    /// <summary>For an expression, a box proved to hold a fixed point. Null if no proof was found, and then a warning says why.</summary>
    public Enclosure? Enclosure { get; internal init; }

    /// <summary>
    /// A bound on the distance from the point to a fixed point. It follows from the <see cref="Enclosure"/>, or else from a declared
    /// factor below 1 in a fully known norm, if no violation was met. For an expression it allows for all rounding in f. For any other
    /// map it assumes that f is computed to within 4 ulps of the point.
    /// </summary>
    public double? DistanceBound { get; internal init; }

    /// <summary>What <c>FixedPoint.FindAll</c> found, in rising order of their coordinates. Null for other tasks.</summary>
    public IReadOnlyList<ProvedFixedPoint>? FixedPoints { get; internal init; }

    /// <summary>The boxes that <c>FixedPoint.FindAll</c> could not decide. Null for other tasks.</summary>
    public IReadOnlyList<UndecidedBox>? Undecided { get; internal init; }

    /// <summary>What plain iteration does near the point, or null where the evaluations or derivatives cannot tell.</summary>
    public Stability? Stability { get; internal init; }

    /// <summary>Null unless f proved noisy: then the estimated standard deviation of one coordinate of its values.</summary>
    public double? Noise { get; internal init; }

    /// <summary>gap/γ, which bounds Q at the point, where <see cref="OperatorSet.Decrease"/> was given.</summary>
    public double? PotentialBound { get; internal init; }

    /// <summary>What a reader of the answer should know.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>A pair that refutes the promise, if one was met.</summary>
    public ContractionViolation? ContractionViolation { get; internal init; }

    /// <summary>A point that f takes out of the domain, if one was met.</summary>
    public FeasibilityViolation? FeasibilityViolation { get; internal init; }

    /// <summary>The support distribution. Null if f never gave a finite value.</summary>
    public Distribution? Distribution { get; internal init; }

    /// <summary>What went wrong, for <see cref="StopReason.MapError"/>.</summary>
    public string? Error { get; internal init; }
}
