using LpService.Solver.Problems.Maps;
using LpService.Solver.Problems.Norms;
using LpService.Solver.Proofs.Global;
using LpService.Solver.Reporting;
using LpService.Solver.Search;

namespace LpService.Solver;

/// <summary>
/// Solves x = f(x), by the method of Daskalakis, Farina and Zhang for maps that are nonexpansive in an even p-norm, with an
/// accelerator in front of it for easy maps.
/// </summary>
public static class FixedPoint
{
    /// <summary>Solves a problem on the calling thread. The same problem gives the same evaluations on the same machine.</summary>
    /// <returns>The answer or, after a limit, cancellation or a <see cref="MapException"/>, the best point so far and the reason.</returns>
    /// <exception cref="InvalidProblemException">The problem cannot be solved as stated.</exception>
    public static SolverResult Solve(Problem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var session = Begin(problem, options);
        return session.Solve(cancellationToken);
    }

    /// <summary>Solves x = f(x) in all of space, for the fixed point that iteration from a start is heading for.</summary>
    /// <inheritdoc cref="Solve"/>
    public static SolverResult SolveFrom(
        Func<double[], double[]> map,
        IReadOnlyList<double> start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(start);
        var domain = start.Count > 0
            ? Domain.Unbounded(start.Count)
            : throw new InvalidProblemException("start", "It needs at least one number.");
        return Solve(new Problem(map, domain), (options ?? new SolverOptions()) with { Start = start }, cancellationToken);
    }

    /// <summary>Begins a solve that asks its caller for each value of f, and never evaluates the problem's map.</summary>
    /// <remarks>If that map has a derivative or a formula, the solve uses it, so the values must be that map's.</remarks>
    /// <exception cref="InvalidProblemException">The problem cannot be solved as stated.</exception>
    public static SolverSession Begin(Problem problem, SolverOptions? options = null)
    {
        options ??= new SolverOptions();
        ThrowIfAny(Validate(problem, options));
        return new SolverSession(problem, options);
    }

    /// <summary>Everything that <see cref="Solve"/> would refuse. It calls neither the map nor an oracle.</summary>
    public static IReadOnlyList<Fault> Validate(Problem problem, SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options);
        return Validation.Faults(problem, options);
    }

    /// <summary>Encloses every fixed point of an expression in a bounded box, and proves that the rest of the box holds none.</summary>
    /// <remarks>
    /// An evaluation is a batch of boxes examined, at first of one box, and the observer is told of f at the centre of the first. Of the
    /// options, only the observer and the limits on evaluations and time apply.
    /// </remarks>
    /// <returns>What was found and what is undecided, also after a limit or cancellation.</returns>
    /// <exception cref="InvalidProblemException">The problem cannot be solved as stated.</exception>
    public static SolverResult FindAll(Problem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new SolverOptions();
        ThrowIfAny(ValidateFindAll(problem, options));
        using var deadline = new Deadline(options.TimeLimit, options.Clock);
        deadline.Resume(cancellationToken);
        try
        {
            var (result, notes) = new AllFixedPointsTask(problem, options, deadline).Run();
            return AllFixedPointsSummary.Explain(result, notes);
        }
        finally
        {
            deadline.Pause();
        }
    }

    /// <summary>Everything that <see cref="FindAll"/> would refuse.</summary>
    public static IReadOnlyList<Fault> ValidateFindAll(Problem problem, SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options);
        var ordinary = Validation.Faults(
            problem with { Operators = null }, options with { Method = SolverMethod.Auto, DistanceTolerance = null });
        return [.. FindAllFaults.Of(problem, options), .. ordinary];
    }

    /// <summary>f(x), and ‖x − f(x)‖ in the norm that a solve measures in.</summary>
    /// <exception cref="InvalidProblemException">The norm is malformed, or x is not a point of the domain.</exception>
    /// <exception cref="MapException">f has no finite value at x.</exception>
    public static (IReadOnlyList<double> Image, double Residual) Evaluate(
        Problem problem, IReadOnlyList<double> x, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(x);
        var dimension = problem.Domain.Dimension;
        ThrowIfAny([.. NormValidation.Faults(problem.Norm, dimension), .. Validation.PointFaults("x", x, problem.Domain)]);
        if (problem.Domain.IsOracle && Validation.Outside("x", x, problem.Domain.Open(cancellationToken)) is { } outside)
        {
            ThrowIfAny([outside]);
        }

        var evaluation = new Evaluation(dimension);
        x.ToArray().CopyTo(evaluation.Point, 0);
        problem.Map.Evaluate(evaluation.Point, evaluation.Image, cancellationToken);
        evaluation.Measure(new Norm(problem.Norm, dimension));
        return evaluation.IsFinite
            ? (evaluation.Image, evaluation.Size)
            : throw new MapException(MapWording.NotFinite(problem.Map, evaluation.Point));
    }

    private static void ThrowIfAny(IReadOnlyList<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw new InvalidProblemException(faults);
        }
    }
}
