using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>
/// Runs a task: takes a point from its search, is told f there, and stops for the first reason that arises. It never calls f itself,
/// so whoever drives it may take as long as they like over an answer.
/// </summary>
internal sealed class Driver(SolveContext context, ISolveTask task, Deadline deadline)
{
    /// <summary>A search that proposes this many known points in a row has nothing new to propose.</summary>
    private const int MostRepeats = 2000;

    /// <summary>
    /// Values in a row that are not finite. After the first number a search that ends has failed; after the second, plus 10d, any has.
    /// </summary>
    private const int ManyNonFinite = 50, MostNonFinite = 200;

    /// <summary>Points tried in search of a first finite value. In many dimensions, more would be no likelier to find one.</summary>
    private const int MostStarts = 60;

    private readonly Evaluator _evaluator = context.Evaluator;
    private readonly double[] _point = new double[context.Dimension];
    private PointSource? _asked;
    private int _repeats, _nonFinite, _jacobians;
    private double _firstError = double.NaN, _fraction;

    /// <summary>Why the search has ended, or null while it goes on.</summary>
    public StopReason? Reason { get; private set; }

    /// <summary>The point at which f is wanted, after <see cref="Ask"/> has said that there is one.</summary>
    public ReadOnlySpan<double> Question => _point;

    public bool IsAsking => _asked is not null && Reason is null;

    /// <summary>Searches until f is wanted at a new point. False once the search has ended.</summary>
    public bool Ask()
    {
        while (_asked is null && Reason is null)
        {
            Reason = Limit() ?? Propose();
        }

        return IsAsking;
    }

    public void Tell(ReadOnlySpan<double> image)
    {
        var source = _asked!.Value;
        _asked = null;
        Reason = Take(_evaluator.Record(_point, image, source));
    }

    /// <summary>The result, as yet without its summary.</summary>
    public SolverResult Conclude(StopReason reason, string? error)
    {
        var result = _evaluator.Best.IsFinite
            ? task.Conclude(reason)
            : new SolverResult { Outcome = Outcome.Inconclusive, StopReason = reason };
        if (_evaluator.FirstNonFinitePoint is { } point && error is null)
        {
            context.Warnings.Add($"{MapWording.NotFinite(context.Problem.Map, point)} "
                + $"The solver backed away from {_evaluator.NonFiniteCalls} such point(s); a smaller domain would avoid them.");
        }

        return result with
        {
            Evaluations = _evaluator.Calls,
            Jacobians = _jacobians,
            Warnings = context.Warnings,
            ContractionViolation = context.Violations.Contraction,
            FeasibilityViolation = context.Violations.Feasibility,
            Error = error,
        };
    }

    private StopReason? Limit() =>
        deadline.Reason ?? (_evaluator.Calls >= context.Options.MaxEvaluations ? StopReason.EvaluationLimit : null);

    private StopReason? Propose()
    {
        var source = _repeats < MostRepeats ? task.Search.Propose(_point) : null;

        // Those that a proof takes later are not the search's.
        _jacobians = context.Derivative?.Count ?? 0;

        // A search that ends checks its support, and so may have met a violation.
        if (MustStopAtViolation())
        {
            return StopReason.Violation;
        }

        if (source is null)
        {
            return _evaluator.Best.IsFinite && _nonFinite < ManyNonFinite ? StopReason.Exhausted : throw NotFinite();
        }

        if (_evaluator.Recall(_point, source.Value) is { } repeat)
        {
            return Take(repeat);
        }

        _asked = source;
        return null;
    }

    private StopReason? Take(Evaluation evaluation)
    {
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
            var most = _evaluator.Best.IsFinite ? MostNonFinite + (10 * context.AwaitedCoordinates) : MostStarts;
            task.Search.Observe(_nonFinite < most ? evaluation : throw NotFinite());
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

    private MapException NotFinite()
    {
        var sequel = (_evaluator.Best.IsFinite, context.Options.Start) switch
        {
            (true, _) => "Backing away found no way on.",
            (_, null) => "So it is at every other point tried. Give a start at which f is finite.",
            _ => "So it is at every other point tried. Give another start, at which f is finite.",
        };
        return new($"{MapWording.NotFinite(context.Problem.Map, _evaluator.FirstNonFinitePoint ?? _point)} {sequel}");
    }
}
