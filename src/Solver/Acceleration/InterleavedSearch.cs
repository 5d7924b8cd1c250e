namespace LpService.Solver;

/// <summary>
/// The default method. The accelerator runs for as long as it keeps halving the residual. Every evaluation that it then wastes is
/// owed to the cuts, twice over for each earlier turn that failed, so a solve costs at most a constant times cuts alone.
/// </summary>
internal sealed class InterleavedSearch : ISearch
{
    private static readonly double Gl = Knob.Of("GLE", 1);
    private readonly SolveContext _context;
    private readonly ICutSearch? _cuts;
    private readonly ScaledSpace _space;
    private readonly Accelerator _accelerator;
    private readonly IEnumerator<PointSource> _schedule;
    private Patience _progress = new(double.PositiveInfinity);
    private bool _isCutting, _hasCuts;

    /// <param name="context">The solve.</param>
    /// <param name="cuts">Null to run the accelerator alone.</param>
    public InterleavedSearch(SolveContext context, ICutSearch? cuts)
    {
        (_context, _cuts, _hasCuts, _space) = (context, cuts, cuts is not null, new ScaledSpace(context.Set));
        _accelerator = new Accelerator(context, _space);
        _schedule = Schedule().GetEnumerator();
    }

    // Then the cuts are a heuristic like any other, with no bound to protect.
    private bool IsGuaranteeGone => !_hasCuts || _cuts!.IsDeclaredSearchOver || _context.Violations.HasAny;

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
            _cuts!.Observe(evaluation);
        }
    }

    private IEnumerable<PointSource> Schedule()
    {
        var (turn, backOff) = (_accelerator.Open(), 1L);
        while (_cuts is not null || _progress.Waited < 300L * (_context.Dimension + 1))
        {
            var wasted = 0;
            foreach (var source in turn)
            {
                yield return source;
                wasted = Math.Min(wasted + 1, _progress.Waited);
            }

            var owed = Math.Max(wasted, _space.Freedom + 1L);
            for (var (paid, since) = (0L, 0); _hasCuts && paid < owed * (IsGuaranteeGone ? 1 : backOff); paid++, since++)
            {
                if (Gl > 0 && since >= Gl * (_space.Freedom + 8) && !IsGuaranteeGone)
                {
                    foreach (var source in _accelerator.Glimpse())
                    {
                        yield return source;
                    }

                    since = 0;
                }

                if (_cuts!.Propose(_space.Target) is { } cut)
                {
                    _isCutting = true;
                    yield return cut;
                    _isCutting = false;
                }
                else
                {
                    _hasCuts = false;
                }
            }

            (turn, backOff) = (_accelerator.Turn(mayRestart: IsGuaranteeGone), Math.Min(2 * backOff, 1 << 20));
        }
    }
}
