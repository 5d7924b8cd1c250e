using LpService.Solver.Numerics;
using LpService.Solver.Problems;
using LpService.Solver.Problems.Spectra;
using LpService.Solver.Proofs;
using LpService.Solver.Reporting;
using LpService.Solver.Search;

namespace LpService.Solver;

/// <summary>
/// A solve that asks for values of f instead of calling it. Between calls it holds no thread, and its time limit stands still.
/// </summary>
/// <remarks>Any thread may call it, one at a time. Told the same values, it asks the same questions.</remarks>
public sealed class SolverSession : IDisposable
{
    private readonly Problem _problem;
    private readonly SolverOptions _options;
    private readonly Deadline _deadline;
    private readonly SecondCore _cores;
    private SolveContext? _context;
    private Driver? _driver;
    private Verification? _verification;
    private LastEvaluation? _last;
    private (StopReason Reason, string? Error)? _interruption;
    private SolverResult? _result;

    internal SolverSession(Problem problem, SolverOptions options)
    {
        _problem = problem;

        // With no factor to turn a residual into a distance, the search brings the point near enough for a proof to take over.
        _options = options.DistanceTolerance is { } distance && !(problem.Norm.Factor < 1)
            ? options with { Tolerance = Math.Min(options.Tolerance, distance) }
            : options;
        _deadline = new Deadline(options.TimeLimit, options.Clock);
        _cores = new SecondCore(options.CoreUse);
    }

    /// <summary>How many values of f it has been told.</summary>
    public int Evaluations => _context?.Evaluator.Calls ?? 0;

    internal SecondCore Cores => _cores;

    private bool IsInterrupted => _interruption is not null || _result is not null;

    private bool IsAsking => _driver is { IsAsking: true } || _last is { IsAsking: true };

    private ReadOnlySpan<double> Question => _last is null ? _driver!.Question : _last.Point;

    /// <summary>The point at which f is wanted, which stays the same until it is answered. Null once the search has ended.</summary>
    /// <param name="cancellationToken">Ends the search for good, as <see cref="StopReason.Cancelled"/>.</param>
    public double[]? Ask(CancellationToken cancellationToken = default)
    {
        Run(driver => Ask(driver), cancellationToken);
        return !IsInterrupted && IsAsking ? Question.ToArray() : null;
    }

    /// <summary>Answers the question with f at its point, which may hold NaN or infinity where f is undefined.</summary>
    /// <param name="image">f(x).</param>
    /// <param name="cancellationToken">Ends the search for good, as <see cref="StopReason.Cancelled"/>.</param>
    /// <exception cref="InvalidOperationException">No question is open.</exception>
    public void Tell(IReadOnlyList<double> image, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Count, _problem.Domain.Dimension);
        if (IsInterrupted || !IsAsking)
        {
            throw new InvalidOperationException("No question is open. Call Ask first.");
        }

        Run(driver => Tell(driver, image as double[] ?? [.. image]), cancellationToken);
    }

    /// <summary>The result. A search that has not ended is cancelled, and gives its best point so far.</summary>
    /// <param name="cancellationToken">Cuts short the work on certificates and proofs.</param>
    public SolverResult Finish(CancellationToken cancellationToken = default)
    {
        Resume(cancellationToken);
        try
        {
            return _result ??= Conclude();
        }
        finally
        {
            Pause();
        }
    }

    /// <inheritdoc/>
    public void Dispose() => _deadline.Dispose();

    /// <summary>Answers every question by calling the problem's own map.</summary>
    internal SolverResult Solve(CancellationToken cancellationToken)
    {
        Run(AnswerAll, cancellationToken);
        return Finish(cancellationToken);
    }

    private void AnswerAll(Driver driver)
    {
        var image = new double[_problem.Domain.Dimension];
        while (Ask(driver))
        {
            _problem.Map.Evaluate(Question, image, _deadline.Token);
            Tell(driver, image);
        }
    }

    // After the search comes the proof, which may show a better point at which to ask once more.
    private bool Ask(Driver driver)
    {
        if (!driver.Ask() && _verification is null && Verify(driver.Reason!.Value)?.BetterPoint() is { } point)
        {
            _last = new LastEvaluation(_context!, point);
        }

        return IsAsking;
    }

    private Verification? Verify(StopReason reason) => _verification ??=
        _problem is { Map: Expression expression, Operators: null } && _context is { Evaluator.Best.IsFinite: true }
            ? new Verification(_context, expression, reason)
            : null;

    private void Tell(Driver driver, double[] image)
    {
        if (_last is not null)
        {
            _last.Tell(image);
            return;
        }

        driver.Tell(image);
    }

    private void Run(Action<Driver> step, CancellationToken cancellationToken)
    {
        if (IsInterrupted)
        {
            return;
        }

        Resume(cancellationToken);
        try
        {
            step(_driver ??= Open());
        }
        catch (OperationCanceledException) when (_deadline.Reason is { } reason)
        {
            _interruption = (reason, null);
        }
        catch (MapException failure)
        {
            _interruption = (StopReason.MapError, failure.Message);
        }
        finally
        {
            Pause();
        }
    }

    private Driver Open()
    {
        var set = _problem.Domain.Open(_deadline.Token);
        if (_problem.Domain.IsOracle && _options.Start is { } start && Validation.Outside("start", start, set) is { } outside)
        {
            throw new MapException($"The oracle refuses the start: {outside.Message}");
        }

        var context = new SolveContext(_problem, _options, set, _cores, _deadline.Token);
        ISolveTask task = _problem.Operators is { } operators
            ? new ExpectedFixedPointTask(context, operators)
            : new FixedPointTask(context);
        _context = context;
        return new Driver(context, task, _deadline);
    }

    private SolverResult Conclude()
    {
        var (reason, error) = _interruption ?? (_driver?.Reason ?? StopReason.Cancelled, null);
        var verification = Verify(reason);
        var result = _driver?.Conclude(reason, error)
            ?? new SolverResult { Outcome = Outcome.Inconclusive, StopReason = reason, Error = error };
        ProofNotes? notes = null;
        if (verification is not null)
        {
            (result, notes) = verification.Conclude(result);
        }

        if (result.Outcome == Outcome.FixedPoint && _context is { Evaluator: var evaluator })
        {
            var stability = StabilityFromDerivatives(_context) ?? SecantStability.Estimate(evaluator.History, evaluator.Best, _context.Set);
            result = result with { Stability = stability };
        }

        return Summary.Explain(result, notes, _context);
    }

    // An estimate is not worth losing the answer for.
    private Stability? StabilityFromDerivatives(SolveContext context)
    {
        try
        {
            if (_verification is not null)
            {
                return _verification.EstimateStability();
            }

            return context.Derivative is { } derivative ? UnprovedStability.Of(derivative, context, doubt: 0) : null;
        }
        catch (Exception stop) when (stop is OperationCanceledException or MapException)
        {
            return null;
        }
    }

    private void Resume(CancellationToken cancellationToken)
    {
        _deadline.Resume(cancellationToken);
        _cores.Resume();
    }

    private void Pause()
    {
        _cores.Pause();
        _deadline.Pause();
    }
}
