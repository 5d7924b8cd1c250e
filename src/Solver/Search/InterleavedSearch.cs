using LpService.Solver.Acceleration;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>
/// The default method. The accelerator runs for as long as it keeps halving the residual. The evaluations that it then wastes are
/// owed to the cuts, doubled for each turn that has stalled, so a solve costs at most a constant times what cuts alone do.
/// </summary>
internal sealed class InterleavedSearch : ISearch
{
    private readonly SolveContext _context;
    private readonly ScaledSpace _space;
    private readonly Accelerator _accelerator;
    private readonly IEnumerator<PointSource> _schedule;
    private readonly bool _isAlone;
    private ICutSearch? _cuts;
    private Progress _progress = new(double.PositiveInfinity);
    private bool _isCutting;

    /// <param name="context">The solve.</param>
    /// <param name="cuts">Null to run the accelerator alone.</param>
    public InterleavedSearch(SolveContext context, ICutSearch? cuts)
    {
        (_context, _cuts, _isAlone, _space) = (context, cuts, cuts is null, new ScaledSpace(context.Set));
        _accelerator = new Accelerator(_space, context.Set, context.Evaluator, context.Norm.EvenExponent is not null, context.Cancellation);
        _schedule = Schedule().GetEnumerator();
    }

    // Once it is gone the cuts are a heuristic like any other. They get an even share, and new starts are allowed.
    private bool HasGuarantee => _cuts is { IsDeclaredSearchOver: false } && !_context.Violations.HasAny;

    public PointSource? Propose(Span<double> point)
    {
        if (!_schedule.MoveNext())
        {
            return null;
        }

        _space.Target.CopyTo(point);
        return _schedule.Current;
    }

    public void Observe(Evaluation evaluation)
    {
        _space.Read(evaluation.Point, evaluation.Image, _space.Latest);
        _space.Latest.IsRepeat = evaluation.IsRepeat;
        _progress.Note(evaluation.Size);
        if (_isCutting)
        {
            _isCutting = false;
            _cuts!.Observe(evaluation);
        }
    }

    private IEnumerable<PointSource> Schedule()
    {
        var (turn, backOff) = (_accelerator.FirstTurn(_context.Options.Start), 2L);

        // The task ends a search whose cuts are spent. With none to spend, the same budget is kept here.
        while (!_isAlone || _progress.Waited < 300L * (_context.Dimension + 1))
        {
            var wasted = 0;
            foreach (var source in turn)
            {
                yield return source;
                wasted = Math.Min(wasted + 1, _progress.Waited);
            }

            foreach (var source in Repay(Math.Max(wasted, _space.Freedom + 1), backOff))
            {
                yield return source;
            }

            (turn, backOff) = (_accelerator.Turn(mayRestart: !HasGuarantee), Math.Min(2 * backOff, int.MaxValue));
        }
    }

    private IEnumerable<PointSource> Repay(int owed, long backOff)
    {
        var untilGlimpse = _space.Freedom + 8;
        for (var paid = 0L; _cuts is not null && paid < owed * (HasGuarantee ? backOff : 1); paid++)
        {
            if (untilGlimpse-- == 0 && HasGuarantee)
            {
                untilGlimpse = _space.Freedom + 8;
                foreach (var source in _accelerator.Glimpse())
                {
                    yield return source;
                    untilGlimpse++;
                }
            }

            if (_cuts.Propose(_space.Target) is { } cut)
            {
                _isCutting = true;
                yield return cut;
            }
            else
            {
                _cuts = null;
            }
        }
    }
}
