using LpService.Solver.Problems.Maps;
using LpService.Solver.Search;

namespace LpService.Solver.Proofs;

/// <summary>
/// One more call of f, counted and traced like the rest, at the point that a proof has found. That becomes the answer unless f, as it is
/// rounded, does not bear it out.
/// </summary>
internal sealed class LastEvaluation
{
    private readonly SolveContext _context;
    private readonly Evaluation _earlier;

    public LastEvaluation(SolveContext context, double[] point)
    {
        _context = context;
        _earlier = new Evaluation(context.Dimension);
        _earlier.CopyFrom(context.Evaluator.Best);
        Point = point;
        if (context.Evaluator.Recall(point, PointSource.Newton) is { } repeat)
        {
            Choose(repeat);
        }
        else
        {
            IsAsking = context.Evaluator.Calls < context.Options.MaxEvaluations;
        }
    }

    public double[] Point { get; }

    public bool IsAsking { get; private set; }

    public void Tell(ReadOnlySpan<double> image)
    {
        IsAsking = false;
        var evaluation = _context.Evaluator.Record(Point, image, PointSource.Newton);
        Choose(evaluation);
        _context.Options.Observer?.OnEvaluation(new SolverStep
        {
            Number = _context.Evaluator.Calls,
            Source = evaluation.Source,
            Point = evaluation.Point,
            Image = evaluation.Image,
            Residual = evaluation.Size,
            BestResidual = Math.Min(evaluation.Size, _earlier.Size),
            Fraction = 1,
        });
    }

    private void Choose(Evaluation evaluation)
    {
        // However far out it is, a proved point has not run away.
        evaluation.HasRunAway = false;
        var isBetter = _context.Options.DistanceTolerance is not null
            ? evaluation.IsFinite
            : MeetsTolerance(evaluation) || (evaluation.Size <= _earlier.Size && !MeetsTolerance(_earlier));
        _context.Evaluator.Best.CopyFrom(isBetter ? evaluation : _earlier);
    }

    private bool MeetsTolerance(Evaluation evaluation) => evaluation.Size <= _context.Options.Tolerance
        || (_context.Options.RelativeTolerance is { } share && evaluation.IsWithin(_context.Options.Tolerance, share));
}
