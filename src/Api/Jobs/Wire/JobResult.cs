using LpService.Solver;

namespace LpService.Api.Jobs.Wire;

/// <summary>What a job found.</summary>
internal sealed record JobResult
{
    /// <summary>
    /// fixedPoint: the point meets the tolerance. contractionViolation or feasibilityViolation: no fixed point was found, and a
    /// certificate refutes the promise. expectedFixedPoint: the distribution's gap meets the tolerance. inconclusive: none of these.
    /// </summary>
    public required Outcome Outcome { get; init; }

    /// <summary>Why the search ended. Null if the job failed for a reason outside the search, which its error gives.</summary>
    public required StopReason? StopReason { get; init; }

    /// <summary>The answer in plain words, with what to try next.</summary>
    public required string Summary { get; init; }

    /// <summary>The best point, or the mean of an expected fixed point. Null if f never gave a finite value.</summary>
    public IReadOnlyList<double>? Point { get; init; }

    /// <summary>f of the point, or null if that is not known.</summary>
    public IReadOnlyList<double>? Image { get; init; }

    /// <summary>‖point − image‖, in the norm of the tolerance.</summary>
    public double? Residual { get; init; }

    /// <summary>How many times the search evaluated f, reused evaluations included.</summary>
    public int Evaluations { get; init; }

    /// <summary>How many of those were stored answers: from continueFrom or, for a remote map, from before a restart.</summary>
    public int ReusedEvaluations { get; init; }

    /// <summary>
    /// A bound on the distance from the point to the fixed point. Null unless the norm is fully known, the factor is below 1 and no
    /// violation was met.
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
