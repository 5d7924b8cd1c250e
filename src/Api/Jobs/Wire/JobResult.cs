using LpService.Solver;

namespace LpService.Api.Jobs.Wire;

/// <summary>What a job found.</summary>
internal sealed record JobResult
{
    /// <summary>
    /// fixedPoint: the point meets the tolerance. contractionViolation or feasibilityViolation: no fixed point was found, and a
    /// certificate refutes the promise. expectedFixedPoint: the distribution's gap meets the tolerance. allFixedPoints: the box holds
    /// the fixed points listed and no others. inconclusive: none of these.
    /// </summary>
    public required Outcome Outcome { get; init; }

    /// <summary>Why the search ended. Null if the job failed for a reason outside the search, which its error gives.</summary>
    public required StopReason? StopReason { get; init; }

    /// <summary>The answer in plain words, with what to try next.</summary>
    public required string Summary { get; init; }

    /// <summary>The best point, or the mean of an expected fixed point. Null if f was never finite, and for allFixedPoints.</summary>
    public IReadOnlyList<double>? Point { get; init; }

    /// <summary>f of the point, or null if that is not known.</summary>
    public IReadOnlyList<double>? Image { get; init; }

    /// <summary>‖point − image‖, in the norm of the tolerance.</summary>
    public double? Residual { get; init; }

    /// <summary>How many times the search evaluated f, reused evaluations included.</summary>
    public int Evaluations { get; init; }

    /// <summary>How many of those were stored answers: from continueFrom or, for a remote map, from before a restart.</summary>
    public int ReusedEvaluations { get; init; }

    /// <summary>How many exact derivatives of an expression the search took. They are not among the evaluations.</summary>
    public int Jacobians { get; init; }

    /// <summary>For an expression, a box proved to hold a fixed point. Null if no proof was found, and a warning says why.</summary>
    public Enclosure? Enclosure { get; init; }

    /// <summary>For allFixedPoints, those that were found and proved. Null for other tasks.</summary>
    public IReadOnlyList<ProvedFixedPoint>? FixedPoints { get; init; }

    /// <summary>For allFixedPoints, the boxes that may hold more. Null for other tasks.</summary>
    public IReadOnlyList<UndecidedBox>? Undecided { get; init; }

    /// <summary>
    /// A bound on the distance from the point to a fixed point. It follows from the enclosure, or else from a factor below 1 in a fully
    /// known norm, if no violation was met. For a map that is not an expression, it assumes that f is computed to within 4 ulps.
    /// </summary>
    public double? DistanceBound { get; init; }

    /// <summary>gap/decrease, which bounds the potential Q at the point. Null unless operators.decrease was given.</summary>
    public double? PotentialBound { get; init; }

    /// <summary>What plain iteration does near the point, as an estimate from f's Jacobian. Null where that cannot be told.</summary>
    public Stability? Stability { get; init; }

    /// <summary>Null unless f proved noisy: then the estimated standard deviation of one coordinate of f.</summary>
    public double? Noise { get; init; }

    /// <summary>What a reader of the answer should know.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The violations met on the way, whatever the outcome.</summary>
    public Certificates Certificates { get; init; } = new(null, null);

    public static JobResult From(SolverResult result, int reusedEvaluations) => new()
    {
        Outcome = result.Outcome,
        StopReason = result.StopReason,
        Summary = result.Summary,
        Point = result.Point,
        Image = result.Image,
        Residual = result.Residual,
        Evaluations = result.Evaluations,
        ReusedEvaluations = reusedEvaluations,
        Jacobians = result.Jacobians,
        Enclosure = result.Enclosure,
        FixedPoints = result.FixedPoints,
        Undecided = result.Undecided,
        DistanceBound = result.DistanceBound,
        PotentialBound = result.PotentialBound,
        Stability = result.Stability,
        Noise = result.Noise,
        Warnings = result.Warnings,
        Certificates = new(result.ContractionViolation, result.FeasibilityViolation),
    };

    /// <summary>The result of a job that ends with no word from the solver.</summary>
    /// <param name="best">The best evaluation in its trace, if that has one with a point.</param>
    /// <param name="evaluations">How many it made.</param>
    /// <param name="cancelled">Whether it was cancelled, and did not fail.</param>
    public static JobResult FromTrace(TraceEntry? best, int evaluations, bool cancelled) => new()
    {
        Outcome = Outcome.Inconclusive,
        StopReason = cancelled ? Solver.StopReason.Cancelled : null,
        Summary = (cancelled ? "The job was cancelled" : "The job failed")
            + (best is null ? " before it had a point to keep." : ". The point is the best in its trace."),
        Point = best?.Point,
        Image = best?.Image?.Select(value => value!.Value).ToArray(),
        Residual = best?.Residual,
        Evaluations = evaluations,
    };
}

/// <summary>Evidence that the promise about f is false. Each can be checked by evaluating f again.</summary>
/// <param name="ContractionViolation">Two points that f moves further apart than promised; null if none was met.</param>
/// <param name="FeasibilityViolation">A point that f takes out of the domain; null if none was met.</param>
internal sealed record Certificates(ContractionViolation? ContractionViolation, FeasibilityViolation? FeasibilityViolation);
