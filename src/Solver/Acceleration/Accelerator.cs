namespace LpService.Solver;

/// <summary>Decides where each turn of the accelerator starts, and which methods it tries. A turn ends when they have all stalled.</summary>
internal sealed class Accelerator
{
    private static readonly double Pa = Knob.Of("PA", 1), Pa0 = Knob.Of("PA0", 5), Pn = Knob.Of("PN", 2), Pn0 = Knob.Of("PN0", 10), Seed = Knob.Of("SEED", 1), Flow = Knob.Of("FLOW", 0), Glance = Knob.Of("GL", 3);

    private readonly SolveContext _context;
    private readonly ScaledSpace _space;
    private readonly Anderson _anderson;
    private readonly Sample _start;
    private readonly Scatter _scatter = new();
    private Newton? _newton;
    private double _startedFrom = double.PositiveInfinity;
    private int _turns;

    public Accelerator(SolveContext context, ScaledSpace space) =>
        (_context, _space, _anderson, _start) = (context, space, new Anderson(space), new Sample(space.Dimension));

    private Evaluation Best => _context.Evaluator.Best;

    /// <summary>From the user's start, or else the first point found where f is finite.</summary>
    public IEnumerable<PointSource> Open()
    {
        (_context.Options.Start?.ToArray() ?? _context.Set.Centre).CopyTo(_space.Target, 0);
        _context.Set.Project(_space.Target);
        yield return PointSource.Start;
        for (var tries = 0; !Best.IsFinite; tries++)
        {
            // A start on the boundary, as in log(0), is the usual cause, so look just inside it first.
            _scatter.PointOf(_context.Set, _start.Point);
            System.Numerics.Tensors.TensorPrimitives.Lerp<double>(_space.Target, _start.Point, tries == 0 ? 0.01 : 1, _space.Target);
            _context.Set.Project(_space.Target);
            yield return PointSource.Retreat;
        }

        foreach (var source in Turn(mayRestart: false))
        {
            yield return source;
        }
    }

    /// <summary>A few steps from the latest evaluation, in case the cuts have reached a piece of f that is linear.</summary>
    public IEnumerable<PointSource> Glimpse()
    {
        _start.CopyFrom(_space.Latest);
        if (!_start.IsFinite)
        {
            return [];
        }

        if (Seed >= 2)
        {
            RememberHistory();
        }

        return _anderson.Run(_start, (int)Glance);
    }

    public IEnumerable<PointSource> Turn(bool mayRestart)
    {
        var turn = _turns++;
        var isNews = Best.Size < _startedFrom / 2;
        if (!isNews && mayRestart && (turn % 3 != 0))
        {
            _scatter.PointOf(_context.Set, _space.Target);
            yield return PointSource.Restart;
        }

        var isFromBest = isNews || !_space.Latest.IsFinite || (mayRestart && turn % 3 == 0);
        if (isFromBest)
        {
            StartFromBest();
        }
        else
        {
            _start.CopyFrom(_space.Latest);
        }

        if (Seed == 1 && turn > 0 && !mayRestart)
        {
            RememberHistory();
        }

        var (freedom, stretch) = (_space.Freedom, mayRestart ? 1 + (turn / 2) : 1);
        var quick = _space.Dimension == 1 && turn % 2 == 0
            ? new Bracketing(_space, _context.Set).Run(_start)
            : _anderson.Run(_start, (int)((Pa * Math.Min(freedom, 200)) + Pa0) * (isFromBest ? stretch : 1));
        var before = Best.Size;
        foreach (var source in quick)
        {
            yield return source;
        }

        if (isFromBest || Best.Size < before)
        {
            StartFromBest();
        }

        _newton ??= new Newton(_space, _context.Cancellation);
        foreach (var source in _newton.Run(_start, (int)((Pn * freedom) + Pn0) * Math.Min(stretch, 4), followsFlow: (turn + Flow) % 2 == 0))
        {
            yield return source;
        }

        _startedFrom = Best.Size;
    }

    private void StartFromBest() => _space.Read(Best.Point, Best.Image, _start);

    private void RememberHistory()
    {
        var (history, sample) = (_context.Evaluator.History, new Sample(_space.Dimension));
        for (var k = Math.Max(history.Oldest, history.Count - _anderson.Memory); k < history.Count; k++)
        {
            _space.Read(history.Point(k), history.Image(k), sample);
            if (sample.IsFinite && !sample.Point.AsSpan().SequenceEqual(_start.Point))
            {
                _anderson.Remember(sample);
            }
        }
    }
}
