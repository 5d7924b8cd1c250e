namespace LpService.Solver;

/// <summary>Runs a task: asks its search for a point, evaluates f there, and stops for the first reason that arises.</summary>
internal sealed class Driver(SolveContext context, ISolveTask task, Deadline deadline)
{
    /// <summary>A search that proposes this many known points in a row has nothing new to propose.</summary>
    private const int MostRepeats = 2000;

    /// <summary>
    /// Values in a row that are not finite. After the first number a search that ends has failed; after the second, plus 10d, any has.
    /// </summary>
    private const int ManyNonFinite = 50, MostNonFinite = 200;

    private readonly Evaluator _evaluator = context.Evaluator;
    private readonly double[] _point = new double[context.Dimension];
    private int _repeats, _nonFinite;
    private double _firstError = double.NaN, _fraction;

    public SolverResult Run()
    {
        var (reason, error) = (default(StopReason?), default(string));
        try
        {
            while (reason is null)
            {
                reason = Limit() ?? Step();
            }
        }
        catch (OperationCanceledException) when (deadline.Reason is not null)
        {
            reason = deadline.Reason;
        }
        catch (MapException failure)
        {
            (reason, error) = (StopReason.MapError, failure.Message);
        }

        return Report(reason.Value, error);
    }

    private StopReason? Limit() =>
        deadline.Reason ?? (_evaluator.Calls >= context.Options.MaxEvaluations ? StopReason.EvaluationLimit : null);

    private StopReason? Step()
    {
        var source = _repeats < MostRepeats ? task.Search.Propose(_point) : null;

        // A search that ends checks its support, and so may have met a violation.
        if (MustStopAtViolation())
        {
            return StopReason.Violation;
        }

        if (source is null)
        {
            return _evaluator.Best.IsFinite && _nonFinite < ManyNonFinite ? StopReason.Exhausted : throw NotFinite();
        }

        var evaluation = _evaluator.Evaluate(_point, source.Value);
        _repeats = evaluation.IsRepeat ? _repeats + 1 : 0;
        _nonFinite = evaluation.IsRepeat ? _nonFinite : evaluation.IsFinite ? 0 : _nonFinite + 1;
        StopReason? reason;
        try
        {
            reason = Assess(evaluation);
        }
        finally
        {
            Announce(evaluation);
        }

        if (reason is null)
        {
            task.Search.Observe(_nonFinite < MostNonFinite + (10 * context.Dimension) ? evaluation : throw NotFinite());
        }

        return reason;
    }

    private StopReason? Assess(Evaluation evaluation)
    {
        if (evaluation is { IsFinite: true, IsRepeat: false })
        {
            context.Violations.CheckLatest(_evaluator.History);
        }

        var reason = task.Assess(evaluation);
        return reason != StopReason.Converged && MustStopAtViolation() ? StopReason.Violation : reason;
    }

    private bool MustStopAtViolation() => context.Options.OnViolation == ViolationPolicy.Stop && context.Violations.HasAny;

    private void Announce(Evaluation evaluation)
    {
        if (evaluation.IsRepeat || context.Options.Observer is not { } observer)
        {
            return;
        }

        _firstError = double.IsFinite(_firstError) ? _firstError : task.Error;
        var fraction = task.Error <= task.Goal ? 1 : Math.Log(_firstError / task.Error) / (Math.Log(_firstError) - Math.Log(task.Goal));
        _fraction = fraction > _fraction ? Math.Min(1, fraction) : _fraction;
        observer.OnEvaluation(new SolverStep
        {
            Number = _evaluator.Calls,
            Source = evaluation.Source,
            Point = evaluation.Point,
            Image = evaluation.Image,
            Residual = evaluation.Size,
            BestResidual = _evaluator.Best.Size,
            Fraction = _fraction,
        });
    }

    private MapException NotFinite() =>
        new($"{Wording.NotFinite(context.Problem.Map, _evaluator.FirstNonFinitePoint ?? _point)} Backing away found no way on.");

    private SolverResult Report(StopReason reason, string? error)
    {
        var result = _evaluator.Best.IsFinite
            ? task.Conclude(reason)
            : new SolverResult { Outcome = Outcome.Inconclusive, StopReason = reason };
        if (_evaluator.FirstNonFinitePoint is { } point && error is null)
        {
            context.Warnings.Add($"{Wording.NotFinite(context.Problem.Map, point)} "
                + $"The solver backed away from {_evaluator.NonFiniteCalls} such point(s); a smaller domain would avoid them.");
        }

        return Summary.Explain(
            result with
            {
                Evaluations = _evaluator.Calls,
                Warnings = context.Warnings,
                ContractionViolation = context.Violations.Contraction,
                FeasibilityViolation = context.Violations.Feasibility,
                Error = error,
            },
            context);
    }
}
