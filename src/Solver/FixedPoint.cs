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
        options ??= new SolverOptions();
        ThrowIfAny(Validate(problem, options));
        using var deadline = new Deadline(options, cancellationToken);
        using var cores = new SecondCore();
        try
        {
            var context = new SolveContext(problem, options, Open(problem.Domain, options, deadline.Token), cores, deadline.Token);
            ISolveTask task = problem.Operators is { } operators
                ? new ExpectedFixedPointTask(context, operators)
                : new FixedPointTask(context);
            return new Driver(context, task, deadline).Run();
        }
        catch (OperationCanceledException) when (deadline.Reason is { } reason)
        {
            return NeverBegan(reason, null);
        }
        catch (MapException failure)
        {
            return NeverBegan(StopReason.MapError, failure.Message);
        }
    }

    /// <summary>Everything that <see cref="Solve"/> would refuse. It calls neither the map nor an oracle.</summary>
    public static IReadOnlyList<Fault> Validate(Problem problem, SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options);
        return Validation.Faults(problem, options);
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

        var evaluator = new Evaluator(problem.Map, new Norm(problem.Norm, dimension), dimension, cancellationToken);
        var evaluation = evaluator.Evaluate([.. x], PointSource.Start);
        return evaluation.IsFinite
            ? (evaluation.Image, evaluation.Size)
            : throw new MapException(Wording.NotFinite(problem.Map, evaluation.Point));
    }

    private static ConvexSet Open(Domain domain, SolverOptions options, CancellationToken cancellation)
    {
        var set = domain.Open(cancellation);
        return domain.IsOracle && options.Start is { } start && Validation.Outside("start", start, set) is { } outside
            ? throw new MapException($"The oracle refuses the start: {outside.Message}")
            : set;
    }

    private static SolverResult NeverBegan(StopReason reason, string? error) =>
        Summary.Explain(new SolverResult { Outcome = Outcome.Inconclusive, StopReason = reason, Error = error }, null);

    private static void ThrowIfAny(IReadOnlyList<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw new InvalidProblemException(faults);
        }
    }
}
