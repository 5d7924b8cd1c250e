using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;
using LpService.Solver.Problems.Norms;
using LpService.Solver.Proofs.Local;
using LpService.Solver.Search;

namespace LpService.Solver.Proofs.Global;

/// <summary>Runs a subdivision of the domain within the caller's limits, and reports it.</summary>
internal sealed class AllFixedPointsTask(Problem problem, SolverOptions options, Deadline deadline)
{
    /// <summary>
    /// f is evaluated, for the observer, at the centre of one box of each batch. A batch grows by one box after so many evaluations, so
    /// that a short search is traced whole and the default limit allows five million boxes.
    /// </summary>
    private const int EvaluationsPerBatchSize = 1000;

    private readonly Expression _expression = (Expression)problem.Map;
    private readonly ConvexSet _set = problem.Domain.Open(CancellationToken.None);
    private readonly Norm _norm = new(problem.Norm, problem.Domain.Dimension);
    private readonly Evaluation _latest = new(problem.Domain.Dimension);
    private Subdivision? _search;
    private Obstacle? _obstacle;
    private double _leastResidual = double.PositiveInfinity;
    private int _evaluations;

    private IntervalArray Domain => new(_set.Lower, _set.Upper);

    /// <summary>The result, as yet without its summary.</summary>
    public (SolverResult Result, ProofNotes Notes) Run()
    {
        var reason = SearchWithinLimits();
        var found = _search?.Found ?? [];
        var undecided = UndecidedBoxes.Covering(_search?.Open ?? [new Cell(Domain, 0, 0)]);
        var result = new SolverResult
        {
            Outcome = undecided.Count == 0 ? Outcome.AllFixedPoints : Outcome.Inconclusive,
            StopReason = undecided.Count == 0 ? StopReason.Converged : reason,
            Evaluations = _evaluations,
            FixedPoints = Describe(found),
            Undecided = undecided,
        };
        return (result, new ProofNotes { Obstacle = _obstacle, CrossesEdge = found.Any(proof => !Domain.Contains(proof.Box)) });
    }

    private static int Compare(IReadOnlyList<double> a, IReadOnlyList<double> b) =>
        a.Zip(b, (one, other) => one.CompareTo(other)).FirstOrDefault(order => order != 0);

    private StopReason SearchWithinLimits()
    {
        try
        {
            return Search();
        }
        catch (OperationCanceledException) when (deadline.Reason is { } reason)
        {
            return reason;
        }
        catch (EffortSpentException)
        {
            _obstacle = new(ObstacleKind.TooLarge);
            return StopReason.Exhausted;
        }
    }

    private StopReason Search()
    {
        var effort = new Effort(double.PositiveInfinity, deadline.Token);
        var formula = new IntervalFormula(_expression.Graph, effort);
        if ((_obstacle = Diagnosis.OfFormula(formula)) is not null)
        {
            return StopReason.Exhausted;
        }

        var system = new NewtonSystem(Derivative.Of(_expression, _set.Dimension, deadline.Token)!, _set.Dimension, effort);
        _search = new Subdivision(formula, new Prover(formula, system, Domain), Domain);
        while (_search.Next is { } box)
        {
            if ((deadline.Reason ?? (_evaluations >= options.MaxEvaluations ? StopReason.EvaluationLimit : null)) is { } limit)
            {
                return limit;
            }

            for (var left = _evaluations / EvaluationsPerBatchSize; left >= 0 && _search.Next is not null; left--)
            {
                _search.Step();
            }

            Announce(box);
        }

        _search.EncloseClusters();
        _obstacle = _search.HasMetContinuum ? new(ObstacleKind.Line) : ObstacleIn(_search.Open.FirstOrDefault()?.Box, formula);
        return StopReason.Exhausted;
    }

    private static Obstacle? ObstacleIn(IntervalArray? box, IntervalFormula formula) => (box is null ? null : formula.Over(box)) switch
    {
        null => null,
        { IsDefined: false } ranges => Diagnosis.OfUndefined(ranges),
        var ranges => Diagnosis.OfJacobian(new IntervalJacobian(ranges), ranges),
    };

    private void Announce(IntervalArray box)
    {
        if (options.Observer is not { } observer)
        {
            _evaluations++;
            return;
        }

        box.Middle().CopyTo(_latest.Point, 0);
        _expression.Evaluate(_latest.Point, _latest.Image, deadline.Token);
        _latest.Measure(_norm);
        _leastResidual = Math.Min(_leastResidual, _latest.Size);
        observer.OnEvaluation(new SolverStep
        {
            Number = ++_evaluations,
            Source = PointSource.Subdivision,
            Point = _latest.Point,
            Image = _latest.Image,
            Residual = _latest.Size,
            BestResidual = _leastResidual,
            Fraction = _search!.Next is null ? 1 : Math.Min(1, _search.Settled),
        });
    }

    // What was found is described even after a limit, at a cost that is small beside that of finding it.
    private List<ProvedFixedPoint> Describe(IReadOnlyList<Proof> found)
    {
        var stability = new ProvedStability(Derivative.Of(_expression, _set.Dimension, CancellationToken.None)!, _set);
        var described = found.Select(proof =>
        {
            double[] point = [.. proof.Point];
            _set.Project(point);
            return new ProvedFixedPoint(point, proof.ToEnclosure(proof.Shown(Domain)), stability.Of(proof, point));
        }).ToList();
        described.Sort((a, b) => Compare(a.Point, b.Point));
        return described;
    }
}
